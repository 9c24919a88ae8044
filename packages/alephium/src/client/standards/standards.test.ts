import { type Abi, type Artifact, type ContractSpec, defineContract, defineDeploy } from '@quoin/core'
import { describe, expect, it } from 'vitest'
import {
  contractAddressOf,
  contractIdOf,
  FungibleToken,
  Nft,
  NftCollection,
  NftCollectionWithRoyalty,
  nftInfo,
  parseCollectionMetadata,
  parseNftMetadata,
  standardOf,
  walkCollection,
} from '../../index.js'
import { standardSources } from '../../project/standards.js'
import { nativeOf } from '../convert.js'
import { compile, startNode } from '../testing/node.js'

it('has clients whose functions are those that the compiler gives the standard interfaces', () => {
  const interfaces = [...standardSources()].filter(([path]) => path.endsWith('interface.ral'))
  const compiled = compile(interfaces.map(([, text]) => text.replace(/^import .*/, '')).join('\n'))
  const shapeOf = ({ functions, native }: Abi) => [
    native,
    functions.map((fn) => [fn.name, fn.inputs, fn.output, nativeOf(fn)]),
  ]
  for (const { abi } of [FungibleToken, Nft, NftCollection, NftCollectionWithRoyalty]) {
    expect(shapeOf(abi)).toEqual(
      shapeOf(compiled.find((each) => each.abi.name === abi.name)?.abi ?? expect.unreachable()),
    )
  }
})

it('walks a collection with gaps, and tells a copy from the real NFT', async () => {
  const { provider, signer } = startNode()
  const artifacts = compile(`import "std/nft_collection_interface"
    Contract Plain(@unused n: U256) { pub fn f() -> () {} }
    Contract Item(collection: ByteVec) implements INFT {
      pub fn getTokenUri() -> ByteVec { return b\`é\` }
      pub fn getCollectionIndex() -> (ByteVec, U256) { return collection, 21 }
    }
    Contract Sparse(item: INFT) implements INFTCollection {
      pub fn getCollectionUri() -> ByteVec { return # }
      pub fn totalSupply() -> U256 { return 45 }
      pub fn nftByIndex(index: U256) -> INFT {
        assert!(index % 21 == 0, 0)
        return item
      }
      pub fn validateNFT(nftId: ByteVec, @unused nftIndex: U256) -> () { assert!(nftId == contractId!(item), 1) }
    }`)
  const deploy = (name: string, fields: object) => {
    const artifact: Artifact = artifacts.find(({ abi }) => abi.name === name) ?? expect.unreachable()
    return defineDeploy(defineContract<ContractSpec>(artifact.abi), artifact)(signer, { fields })
  }
  const item = await deploy('Item', { collection: `0x${'00'.repeat(32)}` })
  const collection = await deploy('Sparse', { item })
  const copy = await deploy('Item', { collection: `0x${contractIdOf(collection)}` })
  const plain = await deploy('Plain', { n: 1n })

  const walked = []
  for await (const { index, uri } of walkCollection(provider, collection, { from: 1 })) walked.push([index, uri])
  expect(walked).toEqual([
    [21n, 'é'],
    [42n, 'é'],
  ])
  expect(await nftInfo(provider, copy)).toMatchObject({ collection: collection.address, genuine: false })
  expect(await nftInfo(provider, item)).toMatchObject({ genuine: false })
  const stray = await deploy('Item', { collection: `0x${contractIdOf(plain)}` })
  expect(await nftInfo(provider, stray)).toMatchObject({ genuine: false })
  const emptied = await deploy('Sparse', { item: contractAddressOf('00'.repeat(32)) })
  expect(await walkCollection(provider, emptied).next()).toEqual({ done: true, value: undefined })
  expect(await Promise.all([item, collection, plain].map((each) => standardOf(provider, each)))).toEqual([
    'nft',
    'nft-collection',
    undefined,
  ])
})

describe('metadata', () => {
  const named = { name: 'Dawn', image: 'ipfs://dawn' }

  it('keeps the fields of the standard, and takes null for an absent one', () => {
    const attributes = [{ trait_type: 'rare', value: false }]
    expect(parseNftMetadata({ ...named, description: null, attributes, extra: 1 })).toEqual({ ...named, attributes })
    expect(parseCollectionMetadata({ ...named, description: '' })).toEqual({ ...named, description: '' })
    expect(() => parseCollectionMetadata(named)).toThrow('metadata.description: expected a string')
  })

  it.each([
    [[], 'metadata'],
    [{ ...named, name: '' }, 'metadata.name'],
    [{ name: 'Dawn' }, 'metadata.image'],
    [{ ...named, attributes: {} }, 'metadata.attributes'],
    [{ ...named, attributes: [{ trait_type: 'a', value: null }] }, 'metadata.attributes[0].value'],
  ])('is refused with the place (%#)', (json, path) => {
    expect(() => parseNftMetadata(json)).toThrow(
      expect.objectContaining({ code: 'INVALID_METADATA', details: { path } }),
    )
  })
})
