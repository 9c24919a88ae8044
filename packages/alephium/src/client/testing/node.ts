import { type Artifact, type Contract, type ContractSpec, defineContract, defineDeploy } from '@quoin/core'
import { memoryFiles } from '@quoin/core/engine'
import { BlockFlow, setBalance } from '../../ledger/index.js'
import { createNodeHandler } from '../../node/index.js'
import { loadProject } from '../../project/index.js'
import { lockupOf } from '../addresses.js'
import { ALPH_ID, ONE_ALPH } from '../amounts.js'
import type { ChainTypes } from '../chain-types.js'
import { createProvider } from '../network/provider.js'
import { privateKeySigner } from '../signers/key.js'

/** The official devnet's funded key of group 0. */
export const GENESIS_KEY = 'a642942e67258589cd2b1822c631506632db5a12aabcf413604e785300d762a5'

/** Stands between a provider and the node. `answer` asks the node. */
export type Meddler = (path: string, answer: () => Promise<Response>, query: URLSearchParams) => Promise<Response>

/** A node in this process, and a signer that reaches it without a socket. */
export function startNode() {
  const flow = new BlockFlow()
  const handle = createNodeHandler(flow)
  const node = {
    flow,
    paths: [] as string[],
    meddle: ((_, answer) => answer()) as Meddler,
    fund: (address: string) => setBalance(flow, lockupOf(address), ALPH_ID, 100n * ONE_ALPH),
  }
  const fetch = (url: string, init: RequestInit): Promise<Response> => {
    const { pathname, searchParams } = new URL(url)
    node.paths.push(pathname)
    return node.meddle(pathname, () => handle(new Request(url, init)), searchParams)
  }
  const provider = createProvider({ url: 'http://127.0.0.1', fetch, retryDelay: 0, pollingInterval: 1 })
  return { node, provider, signer: privateKeySigner({ provider, privateKey: GENESIS_KEY }) }
}

export function compile(source: string): readonly Artifact[] {
  const { contracts, diagnostics } = loadProject(memoryFiles({ 'main.ral': source }), ['.'])
  const error = diagnostics.find(({ severity }) => severity === 'error')
  if (error) throw new Error(error.message)
  return contracts.map(({ abi, code = null }) => ({ abi, code }))
}

export interface TickerSpec extends ContractSpec {
  readonly chain: ChainTypes
  readonly write: {
    readonly tick: { readonly args: { readonly first: number; readonly count: number }; readonly returns: undefined }
  }
  readonly events: { readonly tick: { readonly n: bigint } }
}

/** `tick` emits `count` numbered events, after a Debug message. */
export function deployTicker(signer: ReturnType<typeof privateKeySigner>): Promise<Contract<TickerSpec>> {
  const [artifact] = compile(`Contract Ticker() {
    event Tick(n: U256)
    pub fn tick(first: U256, count: U256) -> () {
      emit Debug(\`ticking\`)
      for (let mut n = first; n < first + count; n += 1) { emit Tick(n) }
    }
  }`)
  if (!artifact) throw new Error('Ticker did not compile')
  return defineDeploy(defineContract<TickerSpec>(artifact.abi), artifact)(signer)
}
