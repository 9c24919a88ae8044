import {
  createTransport,
  EventReader,
  type Feed,
  type FeedItem,
  type HttpOptions,
  type Options,
  type Provider,
  type RawEvent,
  type RawReceipt,
  type SignedTransaction,
  type Signer,
  type Transport,
} from '@quoin/core/adapter'
import type { Project, RemoteDevnet } from '@quoin/core/engine'
import { fromHex, QuoinError, toHex } from '@quoin/serialization'
import { decodeGtv, encodeGtv, gtvToJson } from '@quoin/serialization/gtv'
import { parseAddress } from '../client/addresses.js'
import { dialect } from '../client/dialect.js'
import { connections, createProvider } from '../client/provider.js'
import { isNotFound, query } from '../client/rest.js'
import { privateKeySigner } from '../client/signer.js'
import { moduleArgsOf, ridOf } from '../ledger/deployment.js'
import type { DeployRequest, EventReply, EventsReply, ReceiptReply } from '../node/extensions.js'
import { Structure } from '../project/abi.js'
import { keyOfName } from './accounts.js'

const eventOf = ({ type, data, ...place }: EventReply): RawEvent => ({
  ...place,
  payload: { type, data: decodeGtv(fromHex(data)) },
})

// The casts in this file are of replies from routes that only Quoin serves.
function receiptOf(txId: string, body: unknown): RawReceipt {
  const { block, steps, events, failure } = body as ReceiptReply
  return { txId, block, cost: { steps }, events: events.map(eventOf), failure, fee: 0n, movements: [] }
}

/** A position is the number of the blockchain's events up to there. */
function createFeed(transport: Transport, rid: string): Feed {
  const page = async (after: number | 'latest', signal: AbortSignal): Promise<FeedItem[]> => {
    const { start, height, events } = (await transport({ path: `/quoin/events/${rid}/${after}`, signal }))
      .body as EventsReply
    return events.map((event, index) => ({
      event: eventOf(event),
      position: start + index + 1,
      confirmations: height - event.block.height + 1,
    }))
  }
  return {
    next: (after, signal) => page(Number(after), signal),
    async latest(signal) {
      const items = await page('latest', signal)
      return { items, complete: (items[0]?.position ?? 1) === 1 }
    },
    isCanonical: async ({ id, height }, signal) =>
      (await transport({ path: `/quoin/blocks/${height}`, signal })).body === id,
  }
}

/** A provider that also uses what a Quoin devnet serves beyond a node's API: events, and for its signers deploys and costs. */
function devnetProvider(options: HttpOptions): Provider<'chromia'> {
  const transport = createTransport(options)
  const node = createProvider(options)
  const provider: Provider<'chromia'> = {
    ...node,
    capabilities: { ...node.capabilities, events: true, history: true },
    network: async () => ({ id: 'devnet', mainnet: false }),
    follow: async (request) => new EventReader(createFeed(transport, request.address), dialect, request),
  }
  connections.set(provider, { transport, pollingInterval: options.pollingInterval })
  return provider
}

/** A real node gets a plain provider, so that what only a devnet can do says so. */
async function connect(options: HttpOptions): Promise<Provider<'chromia'>> {
  const reply = await createTransport(options)({ path: '/quoin', accept: isNotFound })
  return Object(reply.body).devnet === 1 ? devnetProvider(options) : createProvider(options)
}

function signerOn(provider: Provider<'chromia'>, privateKey: Uint8Array | string): Signer {
  const signer = privateKeySigner({ provider, privateKey })
  const { send, submit } = signer
  const transport = provider.capabilities.events && connections.get(provider)?.transport
  if (!transport) return signer
  return Object.assign(signer, {
    async submit(transaction: SignedTransaction, given: Options) {
      const { txId, address, payload } = transaction
      const { signal } = given
      if (address !== undefined) {
        const { body } = await transport({ path: '/quoin/blockchains', body: payload, signal })
        given.onSubmit?.(txId)
        return { ...receiptOf(txId, body), address }
      }
      const receipt = await submit(transaction, given)
      if (receipt.failure) return receipt
      return receiptOf(txId, (await transport({ path: `/quoin/receipts/${txId}`, signal })).body)
    },
    async send(request: Parameters<Signer['send']>[0], given: Options) {
      if (request.kind !== 'deploy') return send(request, given)
      const { abi, code } = request.artifact
      const [moduleArgs, salt] = [moduleArgsOf(given.moduleArgs), crypto.getRandomValues(new Uint8Array(32))]
      const address = ridOf({ name: abi.name, code, moduleArgs, salt })
      const payload: DeployRequest = {
        version: 1,
        name: abi.name,
        code,
        settings: toHex(encodeGtv([moduleArgs, salt])),
      }
      const signed: SignedTransaction = { txId: address, address, payload }
      await given.onSigned?.(signed)
      return { receipt: await signer.submit(signed, given) }
    },
  })
}

/** A `quoin devnet` that runs elsewhere. Chromia has no fees, so its accounts need no funds. */
export async function connectDevnet(options: HttpOptions): Promise<RemoteDevnet> {
  const provider = await connect(options)
  return { provider, account: (name) => signerOn(provider, keyOfName(name)) }
}

export async function createSigner({ secret, ...http }: HttpOptions & { readonly secret: string }): Promise<Signer> {
  return signerOn(await connect(http), secret.trim())
}

/** A running blockchain as a project of one. A node does not tell its name. */
export async function fetchContract(id: string, options: HttpOptions): Promise<Project> {
  const address = parseAddress(id, true)
  const answer = await query(createTransport(options), address, ['rell.get_app_structure', new Map()])
  if (!('gtv' in answer))
    throw new QuoinError('INVALID_RESPONSE', `The blockchain ${address} gives no Rell app structure`, answer)
  const native = JSON.parse(gtvToJson(answer.gtv))
  const name = 'dapp'
  const contract = { name, file: address, abi: new Structure(native).abi(name), native, dependsOn: [], address }
  return { chain: 'chromia', root: '.', contracts: [contract], diagnostics: [] }
}
