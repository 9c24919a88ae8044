import { quote } from '@quoin/serialization'
import { isGtvArray, isGtvDict, Revealed, readProof } from '@quoin/serialization/gtv'
import { hex } from '@scure/base'
import { type Attribute, type EntityType, type Field, type Type, virtualPart } from '../language/types.js'
import { isSince } from '../language/version.js'
import type { Context } from './context.js'
import { checkBounds } from './invoke.js'
import { compactJson } from './library/json.js'
import { checkBigInteger, formatDecimal, ONE, parseDecimal } from './numbers.js'
import { checkSize, Dictionary, fail, type Gtv, GtvValue, type Value } from './values.js'

const fieldsOf = (type: Type): readonly (Field | Attribute)[] =>
  type.kind === 'tuple' ? type.fields : type.kind === 'struct' ? type.attributes() : []

function partsToGtv(type: Type, parts: readonly Value[], pretty: boolean): Gtv {
  if (type.kind === 'list') return parts.map((item) => toGtv(type.item, item, pretty))
  const entries = fieldsOf(type).map(
    (field, index) => [field.name ?? '', toGtv(field.type, parts[index], pretty)] as const,
  )
  return pretty && entries.every(([name]) => name) ? new Map(entries) : entries.map(([, gtv]) => gtv)
}

/** In the `pretty` form, which queries return, structs and named tuples are dicts and enums are names. */
export function toGtv(type: Type, value: Value, pretty = false): Gtv {
  if (value === null || value === undefined) return null
  if (type.kind === 'nullable') return toGtv(type.value, value, pretty)
  if (typeof value === 'boolean') return value ? 1n : 0n
  if (typeof value === 'bigint') {
    if (type.kind === 'enum' && pretty) return type.values[Number(value)] ?? null
    return type.kind === 'decimal' ? formatDecimal(value) : type.kind === 'big_integer' ? { bigInteger: value } : value
  }
  if (typeof value === 'string' || value instanceof Uint8Array) return value
  if (value instanceof GtvValue) return value.gtv
  if (Array.isArray(value)) return partsToGtv(type, value, pretty)
  if (value instanceof Dictionary && type.kind === 'set')
    return value.keys().map((item) => toGtv(type.item, item, pretty))
  if (!(value instanceof Dictionary) || type.kind !== 'map') return fail(`${type.name} has no GTV form`)
  const entries = value
    .entries()
    .map(([key, item]) => [toGtv(type.key, key, pretty), toGtv(type.value, item, pretty)] as const)
  return type.key.kind === 'text' ? new Map(entries.map(([key, item]) => [String(key), item])) : entries
}

export interface Decoding {
  readonly context: Context
  readonly pretty: boolean
  /** An operation's arguments must have the very kind of GTV that their types encode to. */
  readonly strict?: boolean
  /** A struct's attributes take their defaults, as they otherwise do only since Rell 0.14.12. */
  readonly defaults?: boolean
}

function kindOf(gtv: Gtv): string {
  if (gtv === null || typeof gtv !== 'object') return typeof gtv === 'string' ? `the text ${quote(gtv)}` : String(gtv)
  if (gtv instanceof Uint8Array) return 'bytes'
  if (isGtvArray(gtv)) return `an array of ${gtv.length}`
  return isGtvDict(gtv) ? 'a dict' : 'a big integer'
}

const refuse = (type: Type, found: string): never => fail(`Decoding type '${type.name}': ${found}`, 'InvalidArgument')

function entityFrom(type: EntityType, rowid: bigint, { context }: Decoding): bigint {
  return context.environment.database.table(type).has(rowid) ? rowid : refuse(type, `there is no row ${rowid}`)
}

function isExact({ kind }: Type, gtv: Gtv): boolean {
  if (kind === 'integer') return typeof gtv === 'bigint'
  if (kind === 'decimal') return typeof gtv === 'string'
  return kind !== 'byte_array' || gtv instanceof Uint8Array
}

/** Gives `undefined` where the GTV is of the wrong kind. */
function scalarFrom(type: Type, gtv: Gtv, decoding: Decoding): Value {
  const big = typeof gtv === 'object' && gtv !== null && 'bigInteger' in gtv ? gtv.bigInteger : undefined
  const integer = typeof gtv === 'bigint' ? gtv : undefined
  const text = typeof gtv === 'string' ? gtv : undefined
  const whole = integer ?? big
  if (decoding.strict && !isExact(type, gtv)) return undefined
  switch (type.kind) {
    case 'boolean':
      return integer === 0n || integer === 1n ? integer === 1n : undefined
    case 'integer':
      return whole !== undefined && BigInt.asIntN(64, whole) === whole ? whole : undefined
    case 'big_integer':
      return big === undefined ? (decoding.pretty ? integer : undefined) : checkBigInteger(big)
    case 'decimal':
      return whole === undefined ? parseDecimal(text ?? '') : whole * ONE
    case 'rowid':
      return integer !== undefined && integer >= 0n ? integer : undefined
    case 'entity':
      return integer === undefined ? undefined : entityFrom(type, integer, decoding)
    case 'text':
      return text
    case 'json':
      return text === undefined ? undefined : compactJson(text)
    case 'byte_array':
      if (text !== undefined && text.length % 2 === 0 && !/[^\da-f]/i.test(text)) return hex.decode(text)
      return gtv instanceof Uint8Array ? gtv : undefined
    case 'enum': {
      const position = text !== undefined && decoding.pretty ? BigInt(type.values.indexOf(text)) : (integer ?? -1n)
      return position >= 0n && position < type.values.length ? position : undefined
    }
    default:
      return undefined
  }
}

/** The values of some attributes or parameters. Those that are not given take their defaults. */
export function attributesFrom(
  owner: string,
  fields: readonly (Field | Attribute)[],
  given: readonly Gtv[] | ReadonlyMap<string, Gtv>,
  decoding: Decoding,
): Value[] {
  const invalid = (message: string) => fail(`${owner}: ${message}`, 'InvalidArgument')
  if (isGtvArray(given)) {
    if (given.length > fields.length) invalid(`expected at most ${fields.length} values, found ${given.length}`)
  } else
    for (const key of given.keys())
      if (!fields.some(({ name }) => name === key)) invalid(`${quote(key)} is not expected`)
  return fields.map((field, index) => {
    const gtv = isGtvArray(given) ? given[index] : given.get(field.name ?? '')
    const attribute = 'mutable' in field ? field : undefined
    if (gtv !== undefined) return checkBounds(attribute, fromGtv(field.type, gtv, decoding))
    const initial = attribute?.initial?.() ?? invalid(`'${field.name ?? index}' is missing`)
    return initial({ context: decoding.context, slots: [], result: undefined })
  })
}

function distinct(type: Type, entries: readonly Value[][]): Dictionary {
  const dictionary = new Dictionary(entries)
  return dictionary.size === entries.length ? dictionary : refuse(type, 'an item is there twice')
}

function compoundFrom(type: Type, gtv: readonly Gtv[] | ReadonlyMap<string, Gtv>, decoding: Decoding): Value {
  if (type.kind === 'struct' || type.kind === 'tuple') {
    const whole = !decoding.defaults && !isSince(decoding.context.environment.app.version, '0.14.12')
    const fields = whole ? fieldsOf(type).map((field) => ({ ...field, initial: undefined })) : fieldsOf(type)
    return isGtvArray(gtv) || (decoding.pretty && fields.every(({ name }) => name))
      ? attributesFrom(`Decoding type '${type.name}'`, fields, gtv, decoding)
      : undefined
  }
  if (type.kind === 'map' && (isGtvArray(gtv) || type.key.kind === 'text')) {
    const pairs = isGtvArray(gtv) ? gtv : [...gtv].sort(([left], [right]) => (left < right ? -1 : 1))
    return distinct(
      type,
      pairs.map((pair) => {
        const [key = null, item = null] =
          isGtvArray(pair) && pair.length === 2 ? pair : refuse(type, `expected a pair, found ${kindOf(pair)}`)
        return [fromGtv(type.key, key, decoding), fromGtv(type.value, item, decoding)]
      }),
    )
  }
  if ((type.kind !== 'list' && type.kind !== 'set') || !isGtvArray(gtv)) return undefined
  const items = gtv.map((item) => fromGtv(type.item, item, decoding))
  return type.kind === 'list'
    ? items
    : distinct(
        type,
        items.map((item) => [item, item]),
      )
}

export function fromGtv(type: Type, gtv: Gtv, decoding: Decoding): Value {
  if (type.kind === 'nullable') return gtv === null ? null : fromGtv(type.value, gtv, decoding)
  if (type.kind === 'gtv') return new GtvValue(gtv)
  if (type.kind === 'virtual') return virtualFrom(type.full, readProof(gtv), decoding)
  const value = isGtvArray(gtv) || isGtvDict(gtv) ? compoundFrom(type, gtv, decoding) : scalarFrom(type, gtv, decoding)
  return value ?? refuse(type, `found ${kindOf(gtv)}`)
}

/** What each virtual value was read from: a proof, or the whole value where an outer proof shows all of it. */
export const origins = new WeakMap<object, Gtv | Revealed>()

/** A virtual value is laid out like its full type, with `undefined` for the parts that the proof hides. */
function virtualFrom(full: Type, origin: Gtv | Revealed, decoding: Decoding): Value {
  const whole = origin instanceof Revealed ? origin.parts : origin
  if (!(whole instanceof Map) && !Array.isArray(whole)) return refuse(full, 'expected an array or a dict')
  const given: [number | string, Gtv | Revealed][] = [...whole.entries()]
  const parts = given.map(([position, part]) => {
    const inner = full.kind === 'map' ? full.value : 'item' in full ? full.item : fieldsOf(full)[Number(position)]?.type
    if (!inner || (typeof position === 'string') !== (full.kind === 'map'))
      return refuse(full, 'the proof has another shape')
    const type = part === null ? inner : virtualPart(inner.kind === 'nullable' ? inner.value : inner)
    if (type.kind === 'virtual') return [position, virtualFrom(type.full, part, decoding)] as const
    return [
      position,
      part instanceof Revealed ? refuse(inner, 'found a proof') : fromGtv(type, part, decoding),
    ] as const
  })
  const size = origin instanceof Revealed ? origin.size : given.length
  checkSize(size)
  const items = new Array<Value>(full.kind === 'list' ? size : 0)
  for (const [position, part] of parts) if (typeof position === 'number') items[position] = part
  const value =
    full.kind === 'map'
      ? new Dictionary(parts.map(([key, part]) => [String(key), part]))
      : full.kind === 'set'
        ? Dictionary.setOf(parts.map(([, part]) => part))
        : items
  origins.set(value, origin)
  return value
}
