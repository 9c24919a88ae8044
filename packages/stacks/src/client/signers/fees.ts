import { toHex } from '@quoin/serialization'
import type { Api } from '../network/api.js'
import { offer } from '../network/node.js'
import { encodePayload, encodeTransaction } from '../transaction/encode.js'
import type { Transaction } from '../transaction/types.js'

/** One STX. A node's estimate follows recent fees, so a few extravagant ones can drive it far up. */
export const DEFAULT_MAX_FEE = 1_000_000n

/** The node's middle estimate, up to `maxFee`, and never below the floor of one micro-STX a byte. */
export async function estimateFee(
  api: Api,
  transaction: Transaction,
  maxFee: bigint,
  signal: AbortSignal | undefined,
): Promise<bigint> {
  const size = encodeTransaction(transaction).length
  const request = { transaction_payload: toHex(encodePayload(transaction.payload)), estimated_len: size }
  // A node answers 400 where it has seen no such call, or has estimation turned off.
  const { body } = await offer(api, { path: '/v2/fees/transaction', body: request, signal })
  const middle: unknown = Object(body).estimations?.[1]?.fee
  const estimate = typeof middle === 'number' ? BigInt(Math.ceil(middle)) : 0n
  const capped = estimate < maxFee ? estimate : maxFee
  return capped > size ? capped : BigInt(size)
}
