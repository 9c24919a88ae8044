import type { HttpHandler } from '@quoin/core/engine'

/** A request to the reference node, and its answer. */
export interface Exchange {
  /** What the request is about. */
  readonly topic: string
  readonly method: string
  readonly path: string
  readonly body?: unknown
  readonly status: number
  readonly answer: unknown
  /** Set where the text comes from a library of the node's, so that only the status has to match. */
  readonly statusOnly?: true
}

export interface Difference {
  readonly exchange: Exchange
  /** The place in the answer, and both values there. */
  readonly problem: string
}

/** These come from the clock or from proof of work. */
const UNPREDICTABLE = new Set(['timestamp', 'nonce', 'depStateHash'])
const BLOCK_HASHES = new Set(['hash', 'blockHash', 'deps', 'headers'])
/** The node lists these in the order of a hash map. */
const UNORDERED = new Set(['tokenBalances', 'lockedTokenBalances', 'utxos'])

const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 600) ?? 'nothing'
const sortKey = (item: unknown): string => Object(item).id ?? Object(item).ref.key

/** A block's coinbase goes to a random miner, and an output's lock time is raised to the time of its block. */
function predictable(value: object): Map<string, unknown> {
  const fields = new Map(Object.entries(value).filter(([key]) => !UNPREDICTABLE.has(key)))
  const transactions = fields.get('transactions')
  if (Array.isArray(transactions) && Number(fields.get('height')) > 0) {
    fields.set('transactions', transactions.slice(0, -1)).delete('txsHash')
  }
  if (fields.has('additionalData') && Number(fields.get('lockTime')) < 4e12) fields.delete('lockTime')
  return fields
}

/** Sends recorded requests to another node and compares the answers, pairing the two nodes' block hashes as it goes. */
export class Replay {
  readonly #handler: HttpHandler
  readonly #ours = new Map<string, string>()

  constructor(handler: HttpHandler) {
    this.#handler = handler
  }

  #translate(text: string): string {
    return text.replace(/\b[0-9a-f]{64}\b/g, (hash) => this.#ours.get(hash) ?? hash)
  }

  #compare(expected: unknown, actual: unknown, place: string, key: string): string | undefined {
    if (typeof expected === 'string' && typeof actual === 'string') {
      if (BLOCK_HASHES.has(key) && !this.#ours.has(expected)) this.#ours.set(expected, actual)
      if (this.#translate(expected) === actual) return undefined
    } else if (Array.isArray(expected) && Array.isArray(actual) && expected.length === actual.length) {
      const [left = [], right = []] = [expected, actual].map((items) =>
        UNORDERED.has(key) ? items.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1)) : items,
      )
      return left.map((item, index) => this.#compare(item, right[index], `${place}[${index}]`, key)).find(Boolean)
    } else if (expected && actual && typeof expected === 'object' && !Array.isArray(expected)) {
      const [left, right] = [predictable(expected), predictable(actual)]
      return [...new Set([...left.keys(), ...right.keys()])]
        .map((name) => this.#compare(left.get(name), right.get(name), `${place}.${name}`, name))
        .find(Boolean)
    }
    return expected === actual ? undefined : `${place}: expected ${show(expected)}, got ${show(actual)}`
  }

  async check(exchange: Exchange): Promise<Difference | undefined> {
    const { method, path, status, statusOnly } = exchange
    const body = exchange.body === undefined ? null : this.#translate(JSON.stringify(exchange.body))
    const response = await this.#handler(new Request(`http://127.0.0.1${this.#translate(path)}`, { method, body }))
    const answer: unknown = await response.json()
    const problem =
      response.status === status
        ? !statusOnly && this.#compare(exchange.answer, answer, 'answer', '')
        : `expected ${status} ${show(exchange.answer)}, got ${response.status} ${show(answer)}`
    return problem ? { exchange, problem } : undefined
  }
}
