import { createQueue } from '@quoin/core/adapter'
import type { Api } from '../network/api.js'
import { noncesOf } from '../network/submit.js'

/** A nonce that no other write of this provider will take. */
export interface Reservation {
  readonly nonce: bigint
  /** Lets the account's next write choose its nonce. Until then it waits, so that a refusal leaves no gap. */
  passTurn(): void
  /** Ends the reservation. From here on the indexer tells whether the nonce was used. */
  release(): void
}

/** Hands out one account's nonces to concurrent writes. */
class Account {
  readonly #lock = createQueue(1)
  /** The indexer lags behind the node, so it cannot be relied on to count these. */
  readonly #inFlight = new Set<{ readonly nonce: bigint }>()

  #takeTurn(signal: AbortSignal | undefined): Promise<() => void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      const abort = () => reject(signal?.reason)
      signal?.addEventListener('abort', abort, { once: true })
      this.#lock(async () => {
        signal?.removeEventListener('abort', abort)
        if (!signal?.aborted) await new Promise<void>((passTurn) => resolve(passTurn))
      })
    })
  }

  async #lowestFree(api: Api, address: string, signal: AbortSignal | undefined): Promise<bigint> {
    // Noted before asking, since a write that ends meanwhile is in neither the answer nor the set.
    const taken = new Set([...this.#inFlight].map(({ nonce }) => nonce))
    const { next_nonce: next, mempool } = await noncesOf(api, address, signal)
    // A gap comes first: nothing after it can be mined.
    const gap = mempool.missing_nonces.toSorted((a, b) => a - b).find((missing) => !taken.has(BigInt(missing)))
    let nonce = BigInt(gap ?? next)
    while (taken.has(nonce)) nonce++
    return nonce
  }

  async reserve(
    api: Api,
    address: string,
    chosen: bigint | undefined,
    signal: AbortSignal | undefined,
  ): Promise<Reservation> {
    // A chosen nonce does not queue: it may be the replacement that the waiting writes need.
    const passTurn = chosen === undefined ? await this.#takeTurn(signal) : () => {}
    try {
      const entry = { nonce: chosen ?? (await this.#lowestFree(api, address, signal)) }
      this.#inFlight.add(entry)
      const release = () => {
        this.#inFlight.delete(entry)
        passTurn()
      }
      return { nonce: entry.nonce, passTurn, release }
    } catch (error) {
      passTurn()
      throw error
    }
  }
}

const accounts = /* @__PURE__ */ new WeakMap<Api, Map<string, Account>>()

/** Reserves the `chosen` nonce of an account, or its lowest free one. Signers that share a provider share the count. */
export function reserveNonce(
  api: Api,
  address: string,
  chosen: bigint | undefined,
  signal: AbortSignal | undefined,
): Promise<Reservation> {
  const known = accounts.get(api) ?? new Map<string, Account>()
  const account = known.get(address) ?? new Account()
  accounts.set(api, known.set(address, account))
  return account.reserve(api, address, chosen, signal)
}
