import type { ChainIndex } from '../client/transaction/types.js'
import type { Block, BlockFlow } from '../ledger/index.js'
import type { Archive } from './archive.js'
import { badRequest, failed } from './errors.js'
import { isGroup } from './inputs.js'
import { int, Mismatch, mapped, mismatch, type Reader } from './readers.js'

/** What one handler keeps between requests. */
export interface Node {
  readonly flow: BlockFlow
  readonly archive: Archive
  /** Stands in for the random ids that a node gives to tests and calls. */
  freshHash(): Uint8Array
}

/** Answers with JSON, or throws. */
export type Route = (request: ApiRequest, node: Node) => unknown

/** By method and path, as in `GET /contracts/{address}/state`. */
export type Routes = Readonly<Record<string, Route>>

const PAGE_LIMIT = 100

function reading<T>(read: () => T, describe: (problem: string) => string): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof Mismatch ? badRequest(`Invalid value for: ${describe(error.message)}`) : error
  }
}

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body)
  } catch (error) {
    return mismatch(body.trim() === '' ? 'exhausted input' : String(Object(error).message))
  }
}

export const groupIndex = mapped(int, (value) => (isGroup(value) ? value : mismatch('Invalid group index')))

/** A parameter that the node reads as JSON. Whatever is wrong with one, it gives `$` as the cause. */
export function asJson<T>(reader: Reader<T>): Reader<T> {
  return (json) => {
    try {
      return reader(json)
    } catch (error) {
      throw error instanceof Mismatch ? new Mismatch('$') : error
    }
  }
}

export function invalidRange(problem: string, range: string) {
  return badRequest(`Invalid value (expected value to pass validation: ${problem}, but got: ${range})`)
}

/** The parts of a request, read with the node's own 400 answers. */
export class ApiRequest {
  readonly url: URL
  readonly #parameters: Readonly<Record<string, string>>
  readonly #body: string

  constructor(url: URL, parameters: Readonly<Record<string, string>>, body: string) {
    this.url = url
    this.#parameters = parameters
    this.#body = body
  }

  path<T>(name: string, reader: Reader<T>): T {
    const raw = this.#parameters[name]
    return reading(
      () => asJson(reader)(raw),
      (problem) => `path parameter ${name} (${problem}: ${raw})`,
    )
  }

  optionalQuery<T>(name: string, reader: Reader<T>): T | undefined {
    return this.url.searchParams.has(name) ? this.query(name, reader) : undefined
  }

  query<T>(name: string, reader: Reader<T>): T {
    const raw = this.url.searchParams.get(name)
    if (raw === null) throw badRequest(`Invalid value for: query parameter ${name}`)
    return reading(
      () => reader(raw),
      (problem) => `query parameter ${name} (${problem}: ${raw})`,
    )
  }

  body<T>(reader: Reader<T>): T {
    return reading(
      () => reader(parseJson(this.#body)),
      (problem) => `body (${problem}: decoding failure)`,
    )
  }

  chain(): ChainIndex {
    return { from: this.query('fromGroup', groupIndex), to: this.query('toGroup', groupIndex) }
  }

  /** Which pages of a contract's events or sub-contracts are wanted. */
  pages(): { readonly start: number; readonly limit: number } {
    const start = this.query('start', int)
    const limit = this.optionalQuery('limit', int)
    const range = `CounterRange(${start},${limit === undefined ? 'None' : `Some(${limit})`})`
    if (start < 0) throw invalidRange('`start` must not be negative', range)
    if (limit === undefined) return { start, limit: PAGE_LIMIT }
    if (limit <= 0) throw invalidRange('`limit` must be larger than 0', range)
    if (limit > PAGE_LIMIT) throw invalidRange(`\`limit\` must not be larger than ${PAGE_LIMIT}`, range)
    return { start, limit }
  }
}

export function requireBlock(flow: BlockFlow, blockHash: string): Block {
  const block = flow.history.block(blockHash)
  if (!block) throw failed(`The block ${blockHash} does not exist, please check if your full node synced`)
  return block
}

/** Runs `read` on the state at a block, or on the current one. */
export function atBlock<T>(flow: BlockFlow, blockHash: string | undefined, read: () => T): T {
  return blockHash === undefined ? read() : flow.at(requireBlock(flow, blockHash), read)
}
