import { sha256 } from '@noble/hashes/sha2.js'
import { addressParts, encodedSize } from '@quoin/serialization/clarity/internal'
import type { Intent } from '../client/request.js'
import { encodeTransaction } from '../client/transaction/encode.js'
import { blankSpender } from '../client/transaction/spender.js'
import type { PostCondition, SingleSpender, Transaction } from '../client/transaction/types.js'
import type { Chainstate } from '../ledger/chainstate.js'

const ADDRESS_BYTES = 21
const SPENDER_BYTES = 103
/** Network, chain id, kind of authorisation, both modes, and the count of post-conditions. */
const ENVELOPE_BYTES = 12

/** An address, then each name after it with a byte for its length: `ADDRESS.contract::asset`. */
function idSize(id: string): number {
  const dot = id.indexOf('.')
  return dot < 0 ? ADDRESS_BYTES : ADDRESS_BYTES + id.length - dot - (id.includes('::') ? 1 : 0)
}

function conditionSize(condition: PostCondition): number {
  const subject = condition.principal === 'origin' ? 1 : 1 + idSize(condition.principal)
  const asset = 'asset' in condition ? idSize(condition.asset) : 0
  const bound = condition.kind === 'nft' ? encodedSize(condition.id) : condition.kind === 'pox' ? 0 : 8
  return 2 + subject + asset + bound
}

/** The length of a transaction with single signatures. A call is measured without being encoded. */
function sizeOf(transaction: Transaction): number {
  const { payload, postConditions, sponsor } = transaction
  if (payload.kind !== 'call') return encodeTransaction(transaction).length
  let size =
    ENVELOPE_BYTES + (sponsor ? 2 : 1) * SPENDER_BYTES + 6 + idSize(payload.contract) + payload.functionName.length
  for (const condition of postConditions) size += conditionSize(condition)
  for (const argument of payload.args) size += encodedSize(argument)
  return size
}

/** Builds the transactions of the process, which are what a signer would send but for their blank signatures. */
export class UnsignedTransactions {
  readonly #chain: Chainstate
  readonly #spenders = new Map<string, SingleSpender>()

  constructor(chain: Chainstate) {
    this.#chain = chain
  }

  /** Unless the intent says otherwise, it has the next nonce and the lowest fee that a node takes. */
  build(sender: string, intent: Intent): { readonly transaction: Transaction; readonly size: number } {
    const origin = this.#spender(sender, intent.nonce)
    const sponsor = intent.sponsor === undefined ? undefined : this.#spender(intent.sponsor, undefined)
    const { postConditionMode, postConditions, payload } = intent
    const { network } = this.#chain
    const transaction: Transaction = {
      network,
      origin,
      sponsor,
      anchorMode: 'any',
      postConditionMode,
      postConditions,
      payload,
    }
    const size = sizeOf(transaction)
    ;(sponsor ?? origin).fee = intent.fee ?? BigInt(size)
    return { transaction, size }
  }

  #spender(principal: string, nonce = this.#chain.accounts.get(principal).nonce): SingleSpender & { fee: bigint } {
    let blank = this.#spenders.get(principal)
    if (!blank) {
      // An impersonated contract gets a hash of its own, or its transactions could share ids with its deployer's.
      const isContract = principal.includes('.')
      blank = blankSpender(
        isContract ? sha256(new TextEncoder().encode(principal)).slice(0, 20) : addressParts(principal).hash,
      )
      this.#spenders.set(principal, blank)
    }
    return { hashMode: 'p2pkh', signer: blank.signer, nonce, fee: 0n, compressed: true, signature: blank.signature }
  }
}
