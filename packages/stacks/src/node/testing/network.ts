import {
  type Abi,
  type AbiType,
  defineContract,
  defineDeploy,
  type HttpOptions,
  type NoArgs,
  type Result,
} from '@quoin/core'
import { type ChainTypes, createProvider, privateKeySigner } from '../../index.js'
import { StacksLedger } from '../../ledger/ledger.js'
import { Mempool } from '../../ledger/mempool.js'
import { createNodeHandler } from '../index.js'

const SOURCE = `(define-fungible-token coin)
(define-non-fungible-token badge (string-ascii 8))
(define-data-var count uint u0)
(define-map holders principal uint)
(define-read-only (share (parts uint)) (/ (var-get count) parts))
(define-private (tick (item bool))
  (begin (var-set count (+ (var-get count) u1)) (print { topic: "tick", n: (var-get count) })))
(define-public (ticks (items (list 300 bool))) (ok (len (map tick items))))
(define-public (divide (parts uint)) (ok (share parts)))
(define-public (claim (name (string-ascii 8)))
  (begin (map-set holders tx-sender u100) (try! (ft-mint? coin u100 tx-sender)) (nft-mint? badge name tx-sender)))
(define-public (give (name (string-ascii 8)) (to principal))
  (begin (try! (ft-transfer? coin u40 tx-sender to)) (try! (stx-burn? u7 tx-sender)) (nft-transfer? badge name tx-sender to)))
`

const uint: AbiType = { kind: 'int', signed: false, bits: 128 }
const bool: AbiType = { kind: 'bool' }
const address: AbiType = { kind: 'address' }
const text: AbiType = { kind: 'string', encoding: 'ascii', maxLength: 8 }
const fields = (types: Record<string, AbiType>) => Object.entries(types).map(([name, type]) => ({ name, type }))
const write = (name: string, inputs: Record<string, AbiType>, ok: AbiType) =>
  ({ name, access: 'write', inputs: fields(inputs), output: { kind: 'result', ok, error: uint } }) as const

const abi: Abi = {
  chain: 'stacks',
  kind: 'contract',
  name: 'sample',
  functions: [
    { name: 'share', access: 'read', inputs: fields({ parts: uint }), output: uint },
    write('ticks', { items: { kind: 'list', item: bool, maxLength: 300 } }, uint),
    write('divide', { parts: uint }, uint),
    write('claim', { name: text }, bool),
    write('give', { name: text, to: address }, bool),
  ],
  events: [
    { name: 'tick', tag: { field: 'topic', value: 'tick' }, type: { kind: 'struct', fields: fields({ n: uint }) } },
  ],
  state: [
    { name: 'count', type: uint },
    { name: 'holders', key: address, type: uint },
  ],
  assets: [{ name: 'coin' }, { name: 'badge', id: text }],
  errors: [],
  constants: [],
  fields: [],
}

interface SampleSpec {
  readonly chain: ChainTypes
  readonly read: { share: { args: { parts: bigint }; returns: bigint } }
  readonly write: {
    ticks: { args: { items: boolean[] }; returns: Result<bigint, bigint> }
    divide: { args: { parts: bigint }; returns: Result<bigint, bigint> }
    claim: { args: { name: string }; returns: Result<boolean, bigint> }
    give: { args: { name: string; to: string }; returns: Result<boolean, bigint> }
  }
  readonly private: NoArgs
  readonly events: { tick: { n: bigint } }
  readonly calleeEvents: never
  readonly state: { count: { value: bigint }; holders: { key: string; value: bigint } }
  readonly errors: NoArgs
  readonly constants: NoArgs
  readonly assets: { coin: string; badge: string }
  readonly fields: NoArgs
}

export const Sample = defineContract<SampleSpec>(abi)
export const deploySample = defineDeploy(Sample, { abi, code: { source: SOURCE, version: 4 } })

export const ticks = (count: number) => ({ items: new Array<boolean>(count).fill(true) })
export const keyOf = (seed: number) => `${seed.toString(16).padStart(64, '0')}01`

/** Stands between a provider and the node: `pass` hands the request on. */
export type Interference = (path: string, pass: () => Promise<Response>, init: RequestInit) => Promise<Response>

/** A node with no socket, a provider for it, and two funded signers. */
export function startNetwork(options: Partial<HttpOptions> = {}) {
  const ledger = new StacksLedger()
  const mempool = new Mempool(ledger)
  const fund = (account: string) => ledger.chain.accounts.mint(account, 1_000_000_000n)
  const handler = createNodeHandler({ ledger, mempool, fund })
  const link: { interfere: Interference } = { interfere: (_, pass) => pass() }
  const fetch = (url: string, init: RequestInit) =>
    link.interfere(new URL(url).pathname, () => handler(new Request(url, init)), init)
  const provider = createProvider({ url: 'http://node.test', fetch, retryDelay: 0, pollingInterval: 1, ...options })
  const signerOf = (seed: number) => {
    const signer = privateKeySigner({ provider, network: 'testnet', privateKey: keyOf(seed) })
    fund(signer.address)
    return signer
  }
  return { ledger, mempool, handler, link, provider, alice: signerOf(1), bob: signerOf(2) }
}

/** Spoils three requests in ten, in a fixed pattern: refused, lost on the way there or back, cut short or late. */
export function unreliable(): Interference {
  let state = 1
  return async (_, pass) => {
    state = (state * 48_271) % 2_147_483_647
    const fault = state % 20
    if (fault === 0) return new Response('slow down', { status: 429, headers: { 'retry-after': '0' } })
    if (fault === 1) throw new TypeError('fetch failed')
    const response = await pass()
    if (fault === 2) throw new TypeError('fetch failed')
    if (fault === 3) return new Response('bad gateway', { status: 500 })
    if (fault === 4) return new Response((await response.text()).slice(0, 9), { status: 200 })
    if (fault === 5) await new Promise((resolve) => setTimeout(resolve, 3))
    return response
  }
}
