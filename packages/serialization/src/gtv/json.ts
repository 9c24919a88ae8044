import { QuoinError, quote } from '../errors.js'
import { toHex } from '../hex.js'
import { deeper, type Gtv, invalid, isGtvArray, isGtvDict, sortedEntries } from './value.js'

/** JSON whose numbers keep their digits and whose keys keep their order, which `JSON.parse` does not give. */
export type ExactJson = null | boolean | string | { readonly number: string } | ExactJson[] | Map<string, ExactJson>

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y
const WORD = /true|false|null/y

class JsonReader {
  readonly #text: string
  #at = 0

  constructor(text: string) {
    this.#text = text
  }

  #fail(expected: string): never {
    const offset = this.#at
    throw new QuoinError('INVALID_JSON', `Expected ${expected} at character ${offset + 1} of ${quote(this.#text)}`, {
      offset,
    })
  }

  #peek(): string {
    while (/[ \t\r\n]/.test(this.#text.charAt(this.#at))) this.#at++
    return this.#text.charAt(this.#at)
  }

  #skip(mark: string): boolean {
    const found = this.#peek() === mark
    if (found) this.#at++
    return found
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at
    const found = pattern.exec(this.#text)?.[0]
    this.#at += found?.length ?? 0
    return found
  }

  #string(): string {
    if (this.#peek() !== '"') this.#fail('a string')
    let end = this.#at + 1
    while (end < this.#text.length && this.#text[end] !== '"') end += this.#text[end] === '\\' ? 2 : 1
    try {
      const text: string = JSON.parse(this.#text.slice(this.#at, end + 1))
      this.#at = end + 1
      return text
    } catch {
      return this.#fail('a valid string')
    }
  }

  #list<Item>(closer: string, readItem: () => Item): Item[] {
    const items: Item[] = []
    while (!this.#skip(closer)) {
      if (items.length > 0 && !this.#skip(',')) this.#fail(`"," or "${closer}"`)
      items.push(readItem())
    }
    return items
  }

  #value(depth: number): ExactJson {
    if (this.#skip('[')) return this.#list(']', () => this.#value(deeper(depth)))
    if (this.#skip('{')) {
      return new Map(
        this.#list(
          '}',
          () => [this.#string(), this.#skip(':') ? this.#value(deeper(depth)) : this.#fail('":"')] as const,
        ),
      )
    }
    if (this.#peek() === '"') return this.#string()
    const word = this.#match(WORD)
    if (word) return word === 'null' ? null : word === 'true'
    return { number: this.#match(NUMBER) ?? this.#fail('a value') }
  }

  document(): ExactJson {
    const value = this.#value(0)
    return this.#peek() === '' ? value : this.#fail('the end')
  }
}

export const parseJson = (text: string): ExactJson => new JsonReader(text).document()

/** Compact text. */
export function formatJson(json: ExactJson): string {
  if (Array.isArray(json)) return `[${json.map(formatJson).join()}]`
  if (json instanceof Map)
    return `{${Array.from(json, ([key, item]) => `${JSON.stringify(key)}:${formatJson(item)}`).join()}}`
  return typeof json === 'object' && json !== null ? json.number : JSON.stringify(json)
}

/** A node takes any spelling of a whole number, such as `1.0` or `1e3`. */
function integerOf(number: string): bigint {
  const [, sign, whole = '', fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(number) ?? []
  const digits = (whole + fraction).replace(/^0+/, '')
  const length = digits.length + Number(exponent) - fraction.length
  if (digits === '') return 0n
  if (length > 0 && length <= 19 && !/[1-9]/.test(digits.slice(length))) {
    const value = BigInt(sign + digits.slice(0, length).padEnd(length, '0'))
    if (BigInt.asIntN(64, value) === value) return value
  }
  throw invalid(`The number ${quote(number)} is not an integer of 64 bits`)
}

function fromExact(json: ExactJson): Gtv {
  if (json === null || typeof json === 'string') return json
  if (typeof json === 'boolean') return BigInt(json)
  if (Array.isArray(json)) return json.map(fromExact)
  if (json instanceof Map) return new Map(sortedEntries(json).map(([key, item]) => [key, fromExact(item)]))
  return integerOf(json.number)
}

function toExact(value: Gtv, depth: number): ExactJson {
  if (value === null || typeof value === 'string') return value
  if (value instanceof Uint8Array) return toHex(value).toUpperCase()
  if (isGtvArray(value)) return value.map((item) => toExact(item, deeper(depth)))
  if (isGtvDict(value)) return new Map(sortedEntries(value).map(([key, item]) => [key, toExact(item, deeper(depth))]))
  return { number: String(typeof value === 'bigint' ? value : value.bigInteger) }
}

/** Reads JSON text. Booleans become 0 and 1, and hex stays text. */
export const gtvFromJson = (text: string): Gtv => fromExact(parseJson(text))

/** Compact JSON text. Bytes become hex in upper case, and integers keep all their digits. */
export const gtvToJson = (value: Gtv): string => formatJson(toExact(value, 0))
