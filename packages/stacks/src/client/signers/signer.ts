import type { Address, Provider, Signer } from '@quoin/core'
import { type Options, type Sent, type TransactionRequest, writer } from '@quoin/core/adapter'
import { QuoinError, toHex, unsupported } from '@quoin/serialization'
import { fullDialect } from '../full-dialect.js'
import type { Api } from '../network/api.js'
import { networkOf } from '../network/node.js'
import { apis } from '../network/provider.js'
import { type StoredTransaction, submit } from '../network/submit.js'
import { invalidOption } from '../options.js'
import { type Intent, intentOf } from '../request.js'
import { encodeTransaction, transactionId } from '../transaction/encode.js'
import type { Network, Transaction } from '../transaction/types.js'
import { type Reservation, reserveNonce } from './nonces.js'

interface Terms {
  readonly network: Network
  readonly nonce: bigint
  readonly signal: AbortSignal | undefined
}

/** What differs between a key and a wallet. */
export interface Authority {
  readonly address: string
  /** Builds the transaction and signs it as its origin. */
  sign(intent: Intent, terms: Terms): Promise<Transaction>
  /** Adds this account as the payer of a transaction that its origin has signed. */
  sponsor?(transaction: Transaction, fee: bigint | undefined, terms: Terms): Promise<Transaction>
}

const authorities = /* @__PURE__ */ new WeakMap<object, Authority>()

export function apiOf(provider: Provider): Api {
  const api = apis.get(provider)
  if (!api)
    throw invalidOption('provider', 'expected one from createProvider; a devnet in the process gives its own signers')
  return api
}

function checkNetwork(address: string, { mainnet }: Network): void {
  if (mainnet === /^S[PM]/.test(address)) return
  throw new QuoinError(
    'WRONG_NETWORK',
    `${address} is not an address of ${mainnet ? 'mainnet' : 'a test network'}, which the node serves`,
    { address },
  )
}

async function send(api: Api, origin: Authority, request: TransactionRequest, options: Options): Promise<Sent> {
  const { signal } = options
  const intent = intentOf(origin.address, request, options)
  const payer = intent.sponsor === undefined ? undefined : authorities.get(Object(options.sponsor))
  if (intent.sponsor !== undefined && !payer?.sponsor)
    throw invalidOption('sponsor', 'expected a signer that holds its key')
  const network = await networkOf(api, signal)

  const reserved = new Map<string, Reservation>()
  const termsOf = ({ address }: Authority) => ({ network, signal, nonce: reserved.get(address)?.nonce ?? 0n })
  try {
    // In one order, so that two accounts that sponsor each other cannot wait for each other.
    for (const address of [origin.address, ...(payer ? [payer.address] : [])].sort()) {
      checkNetwork(address, network)
      reserved.set(
        address,
        await reserveNonce(api, address, address === origin.address ? intent.nonce : undefined, signal),
      )
    }
    let transaction = await origin.sign(intent, termsOf(origin))
    if (payer?.sponsor) transaction = await payer.sponsor(transaction, intent.fee, termsOf(payer))

    const payload: StoredTransaction = {
      version: 1,
      hex: toHex(encodeTransaction(transaction)),
      origin: origin.address,
      nonce: Number(transaction.origin.nonce),
    }
    const signed = { txId: transactionId(transaction), payload, ...(intent.address && { address: intent.address }) }
    await options.onSigned?.(signed)
    const onAccepted = () => {
      for (const reservation of reserved.values()) reservation.passTurn()
    }
    return {
      receipt: await submit(api, signed, options, {
        output: request.kind === 'call' ? request.call.fn.output : undefined,
        onAccepted,
      }),
    }
  } finally {
    for (const reservation of reserved.values()) reservation.release()
  }
}

export function signerFor(provider: Provider<'stacks'>, authority: Authority): Signer<'stacks'> {
  const api = apiOf(provider)
  const signer: Signer<'stacks'> = {
    // An authority's address is derived from its key or has been parsed.
    address: authority.address as Address<'stacks'>,
    provider,
    dialect: fullDialect,
    writer,
    send: (request, options) => send(api, authority, request, options),
    simulate: () => Promise.reject(unsupported('Simulating a transaction on a Stacks node', 'simulate it on a devnet')),
    submit: (transaction, options) => submit(api, transaction, options),
  }
  authorities.set(signer, authority)
  return signer
}
