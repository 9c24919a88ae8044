import { TransactionError } from '@quoin/core'
import { confirm, type Movement, type Options, type RawReceipt, type SignedTransaction } from '@quoin/core/adapter'
import { fromHex, QuoinError } from '@quoin/serialization'
import { contractAddress, decodeObject } from '@quoin/serialization/phantasma/internal'
import { decodeTokenEvent, KINDS, kindNumber } from '../event-kinds.js'
import { type Intent, returnedBy } from '../requests.js'
import { decodeTransaction } from '../transaction.js'
import { eventsOf } from './feed.js'
import { type Rpc, type TransactionReply, unlessAbsent } from './rpc.js'

/** A transfer is a send and then a receipt. To or from the contract that is running, it is one stake or one claim. */
async function movementsOf(rpc: Rpc, { events }: TransactionReply, signal: AbortSignal): Promise<Movement[]> {
  const movements: Movement[] = []
  const fungible = new Map<string, boolean>()
  let from: string | null = null
  for (const { kind: name, address, contract, data } of events ?? []) {
    const kind = kindNumber(name)
    if (!(kind >= KINDS.TokenSend && kind <= KINDS.TokenClaim) || contract === 'gas') continue
    if (kind === KINDS.TokenSend) {
      from = address
      continue
    }
    const { symbol: asset, value } = decodeTokenEvent(fromHex(data))
    if (!fungible.has(asset))
      fungible.set(asset, /\bFungible\b/.test((await rpc('getToken', [asset, false], signal)).flags))
    const other = kind === KINDS.TokenStake || kind === KINDS.TokenClaim ? contractAddress(contract) : null
    const ends =
      kind === KINDS.TokenBurn || kind === KINDS.TokenStake
        ? { from: address, to: other }
        : { from: kind === KINDS.TokenReceive ? from : other, to: address }
    movements.push({ asset, ...ends, ...(fungible.get(asset) ? { amount: value } : { amount: 1n, id: value }) })
  }
  return movements
}

async function receiptOf(
  rpc: Rpc,
  reply: TransactionReply,
  output: Intent['output'],
  signal: AbortSignal,
): Promise<RawReceipt> {
  const block = { id: reply.blockHash, height: reply.blockHeight }
  const [fee, price] = [BigInt(reply.fee || 0), BigInt(reply.gasPrice || 0)]
  const receipt = {
    txId: reply.hash,
    block,
    fee,
    cost: { gas: price > 0n ? Number(fee / price) : 0 },
    events: eventsOf(reply, block),
  }
  // A node gives only a text, and does not say whether the contract threw it.
  if (reply.state !== 'Halt')
    return { ...receipt, movements: [], failure: { kind: 'revert', error: reply.debugComment ?? reply.state } }
  return {
    ...receipt,
    movements: await movementsOf(rpc, reply, signal),
    // A node keeps only the last result. It is decoded when read, so that one of another shape loses no receipt.
    get value() {
      return reply.result && !output?.multiple
        ? returnedBy({ output }, [decodeObject(fromHex(reply.result))])
        : undefined
    },
  }
}

/** A transaction that is not found this many times in a row is offered again. */
const MISSES = 5
/** Seconds after its expiration in which a transaction may still show, since clocks differ. */
const GRACE = 120

/** Broadcasts a transaction and follows it. It has no nonce: its hash is what keeps it from landing twice. */
export async function submit(
  rpc: Rpc,
  { txId, payload, address }: SignedTransaction,
  options: Options & { readonly pollingInterval?: number | undefined },
  output?: Intent['output'],
): Promise<RawReceipt> {
  const { version, hex } = Object(payload)
  if (version !== 1)
    throw new QuoinError(
      'INVALID_TRANSACTION',
      'Expected a signed Phantasma transaction of format 1, as onSigned gives',
      {},
    )
  const { expiration } = decodeTransaction(fromHex(hex))
  let accepted = false
  let polls = 0
  const accept = (): void => {
    if (!accepted) options.onSubmit?.(txId)
    accepted = true
  }
  const check = async (signal: AbortSignal): Promise<RawReceipt | undefined> => {
    let refusal: string | undefined
    if (!accepted || ++polls % MISSES === 0) {
      await rpc('sendRawTransaction', [hex], signal).then(accept, (error: unknown) => {
        if (!(error instanceof QuoinError) || error.code !== 'RPC_ERROR') throw error
        // An earlier attempt may have reached the node.
        if (/already|duplicate/i.test(error.message)) accept()
        else refusal = error.message
      })
    }
    const reply = await unlessAbsent(rpc('getTransaction', [txId], signal))
    if (reply && reply.state !== 'Running') {
      accept()
      return Object.assign(await receiptOf(rpc, reply, output, signal), { address })
    }
    if (!reply && refusal && !accepted)
      throw new TransactionError('TRANSACTION_REJECTED', txId, `was refused: ${refusal}`)
    if (!reply && Date.now() / 1000 > expiration + GRACE)
      throw new TransactionError('TRANSACTION_DROPPED', txId, 'has expired')
    return undefined
  }
  return confirm(txId, check, options)
}
