import {
  createTransport,
  type HttpOptions,
  type Invocation,
  type Options,
  orMissing,
  type Provider,
  type ReadResult,
  type Transport,
} from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import { parseAddress } from './addresses.js'
import { dialect, noAssets } from './dialect.js'
import { mountOf, queryArguments, refuseEarlierBlock } from './requests.js'
import { isNotFound, nextHeight, query, readBytes } from './rest.js'
import { fromWire } from './values.js'

/** The RID of the mainnet's directory chain. */
const MAINNET = '7E5BE539EF62E48DDA7035867E67734A70833A69D2F162C457282C319AA58AE4'
const ATTEMPTS = 5

/** What a signer needs of a provider. */
export const connections = /* @__PURE__ */ new WeakMap<
  Provider,
  { readonly transport: Transport; readonly pollingInterval: number | undefined }
>()

async function read(transport: Transport, call: Invocation, options: Options): Promise<ReadResult> {
  refuseEarlierBlock(options)
  const answer = await query(transport, call.address, [mountOf(call.fn), queryArguments(call)], options.signal)
  return 'gtv' in answer ? { value: fromWire(call.fn.output, answer.gtv) } : answer
}

/** A query cannot name a block, so the answers count only if no blockchain that gave one has grown meanwhile. */
async function readMany(transport: Transport, calls: readonly Invocation[], options: Options): Promise<ReadResult[]> {
  const rids = [...new Set(calls.map(({ address }) => address))]
  const heights = async () => String(await Promise.all(rids.map((rid) => nextHeight(transport, rid, options.signal))))
  let before = await heights()
  for (let left = ATTEMPTS; left > 0; left--) {
    const results = await Promise.all(calls.map((call) => read(transport, call, options).catch(orMissing)))
    const after = await heights()
    if (after === before) return results
    before = after
  }
  throw new QuoinError(
    'NETWORK_ERROR',
    `The blockchain grew during each of ${ATTEMPTS} attempts to read at one block`,
    {},
  )
}

/** A provider for the REST API of a node that runs the blockchains that will be called. */
export function createProvider(options: HttpOptions): Provider<'chromia'> {
  const transport = createTransport(options)
  const { pollingInterval } = options
  const provider: Provider<'chromia'> = {
    chain: 'chromia',
    dialect,
    capabilities: { state: false, events: false, history: false, simulate: false, traces: false, batch: true },
    async network(given) {
      // A network is known by its first blockchain. A node that is run alone may have none of that number.
      const { body } = await transport({
        path: '/brid/iid_0',
        read: readBytes,
        accept: isNotFound,
        signal: given?.signal,
      })
      const id = body instanceof Uint8Array ? parseAddress(new TextDecoder().decode(body).trim(), true) : 'local'
      return { id, mainnet: id === MAINNET }
    },
    balance: () => Promise.reject(noAssets()),
    hasContract: async (rid, { signal }) => (await nextHeight(transport, rid, signal)) !== undefined,
    read: (call, given) => read(transport, call, given),
    readMany: (calls, given) => readMany(transport, calls, given),
    readState: () => Promise.reject(unsupported('Reading state on Chromia', 'write a query')),
    follow() {
      throw unsupported('Following events on a Chromia node', 'it has no feed; poll a query')
    },
  }
  connections.set(provider, { transport, pollingInterval })
  return provider
}
