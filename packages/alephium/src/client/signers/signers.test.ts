import { NodeProvider } from '@alephium/web3'
import { deriveHDWalletPrivateKey, deriveHDWalletPrivateKeyForGroup, PrivateKeyWallet } from '@alephium/web3-wallet'
import { type ContractSpec, defineContract, defineDeploy, type SignedTransaction, transfer } from '@quoin/core'
import { fromHex, toHex } from '@quoin/serialization'
import { describe, expect, it } from 'vitest'
import {
  type ChainTypes,
  groupOfAddress,
  mnemonicSigner,
  ONE_ALPH,
  privateKeySigner,
  walletSigner,
} from '../../index.js'
import { lockupOf } from '../addresses.js'
import { compile, deployTicker, GENESIS_KEY, type Meddler, startNode } from '../testing/node.js'
import { createTransaction, decodeTransaction, withBytecode } from '../transaction/codec.js'
import { entryScript } from '../transaction/scripts.js'
import type { TransactionFields } from '../transaction/types.js'

const MNEMONIC = `${'abandon '.repeat(11)}about`
const BOB = '14UAjZ3qcmEVKdTo84Kwf4RprTQi86w2TefnnGFjov9xF'
const THIEF = lockupOf('15jjExDyS8q3Wqk9v29PCQ21jDqubDrD8WQdgn6VW2oi4')
const payment = { to: BOB, amount: ONE_ALPH }

/** The official wallet wants a node, which signing never asks. */
const official = (privateKey: string, keyType: ConstructorParameters<typeof PrivateKeyWallet>[0]['keyType']) =>
  new PrivateKeyWallet({ privateKey, keyType, nodeProvider: new NodeProvider('http://127.0.0.1:1') })

describe('keys', () => {
  it.each(['default', 'bip340-schnorr', 'gl-secp256k1'] as const)(
    'of type %s have the official addresses',
    (keyType) => {
      const { provider } = startNode()
      const key = deriveHDWalletPrivateKey(MNEMONIC, keyType, 2, 'secret')
      expect(mnemonicSigner({ provider, keyType, mnemonic: MNEMONIC, account: 2, passphrase: 'secret' }).address).toBe(
        official(key, keyType).address,
      )
      const [inGroup] = deriveHDWalletPrivateKeyForGroup(MNEMONIC, 3, keyType)
      expect(mnemonicSigner({ provider, keyType, mnemonic: ` ${MNEMONIC}\n`, group: 3 }).address).toBe(
        official(inGroup, keyType).address,
      )
    },
  )

  it('are refused without being shown', () => {
    const { provider } = startNode()
    const hidden = expect.objectContaining({ code: 'INVALID_KEY', message: expect.not.stringMatching(/a642|abandon/) })
    for (const privateKey of [`${GENESIS_KEY}0`, `${GENESIS_KEY.slice(0, -1)}z`, '00'.repeat(32)]) {
      expect(() => privateKeySigner({ provider, privateKey })).toThrow(hidden)
    }
    expect(() => mnemonicSigner({ provider, mnemonic: 'abandon '.repeat(12) })).toThrow(hidden)
  })
})

describe('a transaction that the node built', () => {
  const rebuilding =
    (change: (fields: TransactionFields) => Partial<TransactionFields>): Meddler =>
    async (path, answer) => {
      if (!/build$|execute-script$/.test(path)) return answer()
      const built = await (await answer()).json()
      const fields = decodeTransaction(fromHex(built.unsignedTx))
      return Response.json({ ...built, unsignedTx: toHex(createTransaction({ ...fields, ...change(fields) }).bytes) })
    }
  const outputs = (index: number, change: object) => (fields: TransactionFields) => ({
    fixedOutputs: fields.fixedOutputs.map((output) =>
      output === fields.fixedOutputs.at(index) ? { ...output, ...change } : output,
    ),
  })
  const otherScript = () => ({ script: withBytecode(entryScript([], true)) })

  it.each([
    ['it pays 15jj', outputs(-1, { lockupScript: THIEF })],
    ['it locks', outputs(-1, { lockTime: 2n ** 60n })],
    ['network 0', () => ({ networkId: 0 })],
    ['gas price', () => ({ gasPrice: 10n ** 12n })],
    ['script', otherScript],
    [
      "not the signer's",
      ({ inputs }: TransactionFields) => ({
        inputs: inputs.map((input) => ({ ...input, ref: { ...input.ref, hint: 1 } })),
      }),
    ],
  ])('is not signed if %s', async (problem, change) => {
    const { node, signer } = startNode()
    const ticker = await deployTicker(signer)
    Object.assign(node, { meddle: rebuilding(change), paths: [] })
    const refusal = { code: 'UNEXPECTED_TRANSACTION', message: expect.stringContaining(problem) }
    await expect(transfer(signer, payment)).rejects.toMatchObject(refusal)
    await expect(ticker.write.tick({ first: 0, count: 1 })).rejects.toMatchObject(refusal)
    expect(node.paths).not.toContain('/transactions/submit')
  })

  it.each([{ amount: 2n * ONE_ALPH }, { lockupScript: THIEF }, { tokens: [{ id: 'ab'.repeat(32), amount: 1n }] }])(
    'is not signed if its payment differs (%#)',
    async (change) => {
      const { node, signer } = startNode()
      node.meddle = rebuilding(outputs(0, change))
      await expect(transfer(signer, payment)).rejects.toThrow('its payment differs')
    },
  )

  it('gives back what the node hands to a call beyond its plan', async () => {
    const { node, provider, signer } = startNode()
    const ticker = await deployTicker(signer)
    const before = await provider.balance(signer.address, 'ALPH', {})
    node.meddle = rebuilding(({ fixedOutputs: change }) => {
      expect(change).toHaveLength(1)
      return { fixedOutputs: [] }
    })
    const { fee } = await ticker.write.tick({ first: 0, count: 1 })
    expect(await provider.balance(signer.address, 'ALPH', {})).toBe(before - fee)
  })

  it('is not signed if its fee is above maxFee', async () => {
    const { provider } = startNode()
    await expect(
      transfer(privateKeySigner({ provider, privateKey: GENESIS_KEY, maxFee: 1000 }), payment),
    ).rejects.toMatchObject({ code: 'FEE_TOO_HIGH' })
  })
})

describe('sending', () => {
  const received = async ({ provider }: ReturnType<typeof startNode>) =>
    (await provider.balance(BOB, 'ALPH', {})) - 10n ** 24n
  const taken = async () => Response.json({})

  it('pays once when the answer to a submission is lost', async () => {
    const started = startNode()
    let lost = 0
    started.node.meddle = async (path, answer) => {
      const response = await answer()
      if (path === '/transactions/submit' && lost++ < 2) throw new TypeError('fetch failed')
      return response
    }
    await transfer(started.signer, payment)
    expect([lost, await received(started)]).toEqual([3, ONE_ALPH])
  })

  it('sends the same bytes again when the node has forgotten them', async () => {
    const started = startNode()
    let submissions = 0
    started.node.meddle = (path, answer) =>
      path === '/transactions/submit' && submissions++ === 0 ? taken() : answer()
    await transfer(started.signer, payment)
    expect(started.node.paths.filter((path) => path.endsWith('build'))).toHaveLength(1)
    expect(await received(started)).toBe(ONE_ALPH)
  })

  it('names a transaction that times out, and later finds it replaced', async () => {
    const { node, signer } = startNode()
    const { meddle } = node
    const signed: SignedTransaction[] = []
    node.meddle = (path, answer) => (path === '/transactions/submit' ? taken() : answer())
    const error = await transfer(signer, payment, { timeout: 500, onSigned: (each) => void signed.push(each) }).catch(
      (caught) => caught,
    )
    const [first = expect.unreachable()] = signed
    expect(error).toMatchObject({ code: 'TRANSACTION_TIMEOUT', txId: first.txId })

    node.meddle = meddle
    await transfer(signer, { ...payment, amount: 2n * ONE_ALPH })
    let submissions = 0
    node.meddle = (path, answer) => (path === '/transactions/submit' && submissions++ === 0 ? taken() : answer())
    await expect(signer.submit(first, {})).rejects.toMatchObject({ code: 'TRANSACTION_REPLACED', txId: first.txId })
  })

  it('can be repeated from what onSigned stored', async () => {
    const started = startNode()
    const stored: string[] = []
    const { txId } = await transfer(started.signer, payment, {
      onSigned: (signed) => void stored.push(JSON.stringify(signed)),
    })
    expect(await started.signer.submit(JSON.parse(stored.join()), {})).toMatchObject({ txId })
    expect(await received(started)).toBe(ONE_ALPH)
  })

  it('has a wallet sign', async () => {
    const started = startNode()
    const wallet = official('33'.repeat(32), 'gl-secp256k1')
    const signer = await walletSigner({ provider: started.provider, wallet })
    started.node.fund(signer.address)
    await transfer(signer, payment)
    expect([signer.address, await received(started)]).toEqual([wallet.address, ONE_ALPH])
  })
})

describe('a groupless signer', () => {
  interface ClubSpec extends ContractSpec {
    readonly chain: ChainTypes
    readonly write: { readonly join: { readonly args: { readonly who: object }; readonly returns: undefined } }
    readonly state: { readonly members: { readonly key: string; readonly value: boolean } }
  }

  function funded() {
    const { node, provider, signer } = startNode()
    const groupless = privateKeySigner({ provider, privateKey: '33'.repeat(32), keyType: 'gl-secp256k1' })
    node.fund(groupless.address)
    return { node, provider, signer, groupless }
  }

  it('is, as an argument or a key, the caller that a contract of another group sees', async () => {
    const { provider, signer, groupless } = funded()
    const [artifact = expect.unreachable()] = compile(`Contract Club() {
      mapping[Address, Bool] members
      @using(assetsInContract = true, checkExternalCaller = false)
      pub fn join(who: Address) -> () {
        assert!(who == callerAddress!(), 1)
        members.insert!(who, true)
        transferTokenFromSelf!(who, selfTokenId!(), 2)
      }
    }`)
    const club = await defineDeploy(defineContract<ClubSpec>(artifact.abi), artifact)(signer, { issue: 5n })
    expect([groupOfAddress(club), groupOfAddress(groupless)]).toEqual([0, 1])
    await club.connect(groupless).write.join({ who: groupless })
    const members = (address: string) => club.state.members.get(address)
    expect([await members(groupless.address), await members(`${groupless.address}:1`)]).toEqual([true, null])
    expect(await provider.balance(groupless.address, club.address, {})).toBe(2n)
  })

  it('signs no funding whose fees together are above maxFee', async () => {
    const { node, groupless } = funded()
    node.meddle = async (path, answer) => {
      if (!path.endsWith('build')) return answer()
      const built = await (await answer()).json()
      const fields = decodeTransaction(fromHex(built.unsignedTx))
      const burning = createTransaction({ ...fields, gasAmount: 4_000_000, fixedOutputs: fields.fixedOutputs.slice(1) })
      return Response.json({ ...built, fundingTxs: Array(2).fill({ unsignedTx: toHex(burning.bytes) }) })
    }
    await expect(transfer(groupless, payment)).rejects.toMatchObject({ code: 'FEE_TOO_HIGH' })
    expect(node.paths).not.toContain('/transactions/submit')
  })

  it('pays with the gas that it was given', async () => {
    expect(await transfer(funded().groupless, payment, { gasAmount: 30_000 })).toMatchObject({ gasAmount: 30_000 })
  })
})
