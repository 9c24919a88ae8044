import { quote } from '@quoin/serialization'
import { type ExactJson, formatJson, gtvFromJson, gtvToJson, parseJson, toUtf8 } from '@quoin/serialization/gtv'
import { MAX_DIGITS } from '../numbers.js'
import { compare, Dictionary, fail, GtvValue, type Value } from '../values.js'
import type { Library } from './entry.js'

const isWhole = (number: string): boolean => /^-?\d+$/.test(number)

/** A number with a point or an exponent becomes a double, spelled as the JVM spells it. */
function respell(number: string): ExactJson {
  if (isWhole(number)) return { number: number === '-0' ? '0' : number }
  const value = Number(number)
  if (!Number.isFinite(value)) return String(value)
  const size = Math.abs(value)
  const plain = size === 0 || (size >= 1e-3 && size < 1e7)
  const [mantissa = '', exponent] = (plain ? String(size) : size.toExponential()).split('e')
  const digits = mantissa.includes('.') ? mantissa : `${mantissa}.0`
  return { number: `${number.startsWith('-') ? '-' : ''}${digits}${exponent ? `E${Number(exponent)}` : ''}` }
}

function normalize(json: ExactJson): ExactJson {
  if (Array.isArray(json)) return json.map(normalize)
  if (json instanceof Map) return new Map(Array.from(json, ([key, item]) => [key, normalize(item)]))
  return typeof json === 'object' && json !== null ? respell(json.number) : json
}

/** The value of Rell's `json` for a text. Throws `INVALID_JSON`. */
export const compactJson = (text: string): string => formatJson(normalize(parseJson(text)))

const byStoredKey = ([left]: [string, unknown], [right]: [string, unknown]): number => {
  const [a, b] = [toUtf8(left), toUtf8(right)]
  return a.length - b.length || compare(a, b)
}

function reorder(json: ExactJson): ExactJson {
  if (Array.isArray(json)) return json.map(reorder)
  return json instanceof Map ? new Map([...json].sort(byStoredKey).map(([key, item]) => [key, reorder(item)])) : json
}

/** A value as it comes back from a table: PostgreSQL's `jsonb` keeps keys by length, and then by their bytes. */
export const storedJson = (text: string): string => formatJson(reorder(parseJson(text)))

function part(text: string, at: bigint | string): string | null {
  const json = parseJson(text)
  let found: ExactJson | undefined
  if (typeof at === 'string' && json instanceof Map) found = json.get(at)
  if (typeof at === 'bigint' && Array.isArray(json)) found = json[Number(at)]
  return found === undefined ? null : formatJson(found)
}

const get = (json: string, at: bigint | string): string =>
  part(json, at) ?? fail(`The JSON value ${quote(json)} has nothing at ${typeof at === 'string' ? quote(at) : at}`)

const bigIntegerOf = (json: string): bigint | null =>
  isWhole(json) && json.replace('-', '').length <= MAX_DIGITS ? BigInt(json) : null

function integerOf(json: string): bigint | null {
  const value = bigIntegerOf(json)
  return value !== null && BigInt.asIntN(64, value) === value ? value : null
}

/** The three members that test for a type and read it. */
function readers(type: string, read: (json: string) => Value): Library {
  return {
    [`json#is_${type}(): boolean`]: (json: string) => read(json) !== null,
    [`json#as_${type}(): ${type}`]: (json: string) => read(json) ?? fail(`The JSON value ${quote(json)} is no ${type}`),
    [`json#as_${type}_or_null(): ${type}?`]: read,
  }
}

const toGtv = (text: string): GtvValue => new GtvValue(text.trim() === '' ? null : gtvFromJson(text))

export const jsonLibrary: Library = {
  'json(value: text): json': compactJson,
  'json#to_text|str(): text': (json: string) => json,
  'json#get(index: integer): json': get,
  'json#get(key: text): json': get,
  'json#get_or_null(index: integer): json?': part,
  'json#get_or_null(key: text): json?': part,
  'json#is_object(): boolean': (json: string) => json.startsWith('{'),
  'json#is_array(): boolean': (json: string) => json.startsWith('['),
  'json#is_null(): boolean': (json: string) => json === 'null',
  ...readers('integer', integerOf),
  ...readers('big_integer', bigIntegerOf),
  ...readers('boolean', (json) => (json === 'true' || json === 'false' ? json === 'true' : null)),
  ...readers('text', (json) => (json.startsWith('"') ? JSON.parse(json) : null)),
  'json#size(): integer': (text: string) => {
    const json = parseJson(text)
    if (json instanceof Map) return BigInt(json.size)
    return Array.isArray(json) ? BigInt(json.length) : fail(`The JSON value ${quote(text)} has no size`)
  },
  'json#keys(): set<text>': (text: string) => {
    const json = parseJson(text)
    return json instanceof Map ? Dictionary.setOf(json.keys()) : fail(`The JSON value ${quote(text)} is no object`)
  },
  'gtv.from_json(json: text): gtv': toGtv,
  'gtv.from_json(json: json): gtv': toGtv,
  'gtv#to_json(): json': ({ gtv }: GtvValue) => gtvToJson(gtv),
}
