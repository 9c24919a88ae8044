import { QuoinError } from '../errors.js'
import { toHex } from '../hex.js'
import { Cl } from './checked.js'
import { ClarityError, notAValue } from './errors.js'
import { clarityName } from './names.js'
import { MAX_TYPE_DEPTH } from './types.js'
import { type ClarityValue, entriesOf } from './values.js'

/** A value as JSON: an object whose one key is its kind. Integers are decimal strings, and buffers `0x` hex. */
export type ClarityJson =
  | { readonly int: string }
  | { readonly uint: string }
  | { readonly bool: boolean }
  | { readonly principal: string }
  | { readonly buffer: string }
  | { readonly ascii: string }
  | { readonly utf8: string }
  | { readonly none: null }
  | { readonly some: ClarityJson }
  | { readonly ok: ClarityJson }
  | { readonly err: ClarityJson }
  | { readonly list: readonly ClarityJson[] }
  | { readonly tuple: { readonly [name: string]: ClarityJson } }

/** The canonical JSON form: two values give the same `JSON.stringify` text exactly when their consensus bytes are equal. */
export function toJson(value: ClarityValue): ClarityJson {
  switch (value.kind) {
    case 'int':
      return { int: String(value.value) }
    case 'uint':
      return { uint: String(value.value) }
    case 'bool':
      return { bool: value.value }
    case 'principal':
    case 'callable':
      return { principal: value.value }
    case 'buffer':
      return { buffer: `0x${toHex(value.value)}` }
    case 'ascii':
      return { ascii: value.value }
    case 'utf8':
      return { utf8: value.value }
    case 'none':
      return { none: null }
    case 'some':
      return { some: toJson(value.value) }
    case 'ok':
      return { ok: toJson(value.value) }
    case 'err':
      return { err: toJson(value.value) }
    case 'list':
      return { list: value.value.map(toJson) }
    case 'tuple':
      return { tuple: Object.fromEntries(entriesOf(value).map(([name, field]) => [name, toJson(field)])) }
    default:
      throw notAValue()
  }
}

type Inner = (json: unknown, step: string) => ClarityValue
type Reader = (content: unknown, inner: Inner) => ClarityValue | false

const isObject = (json: unknown): json is object => typeof json === 'object' && json !== null && !Array.isArray(json)
const isDecimal = (json: unknown): json is string => typeof json === 'string' && /^(?:0|-?[1-9]\d{0,63})$/.test(json)

const READERS: Readonly<Record<string, readonly [wanted: string, read: Reader]>> = {
  int: ['a decimal string', (content) => isDecimal(content) && Cl.int(BigInt(content))],
  uint: ['a decimal string', (content) => isDecimal(content) && Cl.uint(BigInt(content))],
  bool: ['true or false', (content) => typeof content === 'boolean' && Cl.bool(content)],
  principal: ['a string', (content) => typeof content === 'string' && Cl.principal(content)],
  buffer: ['0x hex', (content) => typeof content === 'string' && content.startsWith('0x') && Cl.buffer(content)],
  ascii: ['a string', (content) => typeof content === 'string' && Cl.ascii(content)],
  utf8: ['a string', (content) => typeof content === 'string' && Cl.utf8(content)],
  none: ['null', (content) => content === null && Cl.none()],
  some: ['a value', (content, inner) => Cl.some(inner(content, '.some'))],
  ok: ['a value', (content, inner) => Cl.ok(inner(content, '.ok'))],
  err: ['a value', (content, inner) => Cl.err(inner(content, '.err'))],
  list: [
    'an array',
    (content, inner) => Array.isArray(content) && Cl.list(content.map((item, index) => inner(item, `[${index}]`))),
  ],
  tuple: [
    'an object',
    (content, inner) =>
      isObject(content) &&
      Cl.tuple(Object.entries(content).map(([name, field]) => [name, inner(field, `.${clarityName(name)}`)] as const)),
  ],
}

/** Reads what `toJson` wrote. Throws `INVALID_JSON`, with the path of the field. */
export function fromJson(json: unknown): ClarityValue {
  const path: string[] = []
  const inner: Inner = (node, step) => {
    if (path.push(step) > MAX_TYPE_DEPTH)
      throw new ClarityError('TYPE_TOO_DEEP', `values nest ${MAX_TYPE_DEPTH} deep at most`)
    const [entry, extra] = isObject(node) ? Object.entries(node) : []
    const reader = entry && !extra && Object.hasOwn(READERS, entry[0]) ? READERS[entry[0]] : undefined
    if (!entry || !reader)
      throw new ClarityError('INVALID_JSON', `expected an object with one key of ${Object.keys(READERS).join(', ')}`)
    const value = reader[1](entry[1], inner)
    if (!value) throw new ClarityError('INVALID_JSON', `expected ${reader[0]} under "${entry[0]}"`)
    path.pop()
    return value
  }
  try {
    return inner(json, 'value')
  } catch (error) {
    throw error instanceof QuoinError ? new ClarityError('INVALID_JSON', `${path.join('')}: ${error.message}`) : error
  }
}
