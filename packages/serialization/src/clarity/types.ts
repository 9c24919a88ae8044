import { quote } from '../errors.js'
import { ClarityError } from './errors.js'

export const MAX_VALUE_SIZE = 1_048_576
export const MAX_TYPE_DEPTH = 32

interface Measured<Kind extends string> {
  readonly kind: Kind
  /** The size that costs and limits use for a value of this type. It is not the length of its bytes. */
  readonly size: number
  /** The size of the signature itself. */
  readonly typeSize: number
  readonly depth: number
}

/** `noType` is the side that a value leaves open: the item of `none`, the error of `(ok 1)`. */
export type AtomType = Measured<'noType' | 'int' | 'uint' | 'bool' | 'principal'>

export interface BytesType<Kind extends 'buffer' | 'ascii' | 'utf8' = 'buffer' | 'ascii' | 'utf8'>
  extends Measured<Kind> {
  /** The greatest length: in code points for `utf8`, else in bytes. */
  readonly length: number
}

export interface ListType extends Measured<'list'> {
  readonly length: number
  readonly item: ClarityType
}

export interface OptionalType extends Measured<'optional'> {
  readonly item: ClarityType
}

export interface ResponseType extends Measured<'response'> {
  readonly ok: ClarityType
  readonly err: ClarityType
}

export interface TupleType extends Measured<'tuple'> {
  /** Sorted, as on the wire. */
  readonly names: readonly string[]
  /** In the order of `names`. */
  readonly fields: readonly ClarityType[]
}

/** A `trait` argument (`id` is `ADDRESS.contract.trait`), or a literal `contract` (`id` is `ADDRESS.contract`). */
export interface CallableType extends Measured<'trait' | 'contract'> {
  readonly id: string
}

/** Different callables that met in a list or in two branches. */
export interface UnionType extends Measured<'union'> {
  readonly members: readonly CallableType[]
}

/** A type signature. Build it with the functions of this module, which refuse one too large or too deep. */
export type ClarityType =
  AtomType | BytesType | ListType | OptionalType | ResponseType | TupleType | CallableType | UnionType

/** Every type is an instance of this one class, so that reading `size` or `kind` in a hot loop stays monomorphic. */
class Signature {
  readonly kind: ClarityType['kind']
  readonly size: number
  readonly typeSize: number
  readonly depth: number
  length = 0
  item: ClarityType | undefined
  ok: ClarityType | undefined
  err: ClarityType | undefined
  names: readonly string[] | undefined
  fields: readonly ClarityType[] | undefined
  id: string | undefined
  members: readonly CallableType[] | undefined
  #inSome: OptionalType | undefined
  #inOk: ResponseType | undefined
  #inErr: ResponseType | undefined

  constructor(kind: ClarityType['kind'], size: number, typeSize: number, depth: number, maxSize = MAX_VALUE_SIZE) {
    if (depth > MAX_TYPE_DEPTH)
      throw new ClarityError('TYPE_TOO_DEEP', `a type may nest ${MAX_TYPE_DEPTH} deep at most`)
    if (size > maxSize) {
      throw new ClarityError(
        'VALUE_TOO_LARGE',
        `a value may take ${MAX_VALUE_SIZE} bytes, and this ${kind} takes ${size}`,
      )
    }
    this.kind = kind
    this.size = size
    this.typeSize = typeSize
    this.depth = depth
  }

  inSome(): OptionalType {
    if (this.#inSome) return this.#inSome
    const type = new Signature('optional', this.size + 1, this.typeSize + 1, this.depth + 1)
    type.item = seal(this)
    this.#inSome = seal<OptionalType>(type)
    return this.#inSome
  }

  inOk(): ResponseType {
    this.#inOk ??= newResponse(seal(this), noType)
    return this.#inOk
  }

  inErr(): ResponseType {
    this.#inErr ??= newResponse(noType, seal(this))
    return this.#inErr
  }
}

// The two casts between the one runtime class and the tagged union that callers see.
const seal = <Type extends ClarityType>(signature: Signature) => signature as unknown as Type
const open = (type: ClarityType) => type as Signature

const atom = (kind: AtomType['kind'], size: number) => seal<AtomType>(new Signature(kind, size, 1, 1))

export const noType = /* @__PURE__ */ atom('noType', 1)
export const intType = /* @__PURE__ */ atom('int', 16)
export const uintType = /* @__PURE__ */ atom('uint', 16)
export const boolType = /* @__PURE__ */ atom('bool', 1)
export const principalType = /* @__PURE__ */ atom('principal', 148)

function checkLength(length: number): number {
  if (Number.isInteger(length) && length >= 0) return length
  throw new ClarityError('VALUE_OUT_OF_BOUNDS', `a length is a whole number of at least 0, not ${length}`)
}

const SHARED_LENGTHS = 1024

/** Short types are shared, so that building a buffer or a string allocates no type. */
function bytesTypes<Kind extends BytesType['kind']>(kind: Kind, unit: number): (length: number) => BytesType<Kind> {
  const shared = new Array<BytesType<Kind> | undefined>(SHARED_LENGTHS + 1)
  return (length) => {
    const known = shared[length]
    if (known) return known
    // The chain bounds the content alone, so the largest of these types is 4 bytes over the limit of the others.
    const signature = Object.assign(new Signature(kind, checkLength(length) * unit, 5, 1), {
      length,
      size: 4 + length * unit,
    })
    const type = seal<BytesType<Kind>>(signature)
    if (length <= SHARED_LENGTHS) shared[length] = type
    return type
  }
}

/** `(buff length)` */
export const bufferType = /* @__PURE__ */ bytesTypes('buffer', 1)
/** `(string-ascii length)` */
export const asciiType = /* @__PURE__ */ bytesTypes('ascii', 1)
/** `(string-utf8 length)` */
export const utf8Type = /* @__PURE__ */ bytesTypes('utf8', 4)

/** `(list length item)` */
export function listType(item: ClarityType, length: number): ListType {
  const typeSize = item.typeSize + 5
  const type = new Signature('list', item.size * checkLength(length) + typeSize, typeSize, item.depth + 1)
  type.length = length
  type.item = item
  return seal(type)
}

/** `(optional item)` */
export function optionalType(item: ClarityType): OptionalType {
  return open(item).inSome()
}

/** `(optional item)` of any size. The chain's type checker builds the result of `as-max-len?` without its limit. */
export function unboundedOptionalType(item: ClarityType): OptionalType {
  const type = new Signature('optional', item.size + 1, item.typeSize + 1, item.depth + 1, Number.POSITIVE_INFINITY)
  type.item = item
  return seal(type)
}

function newResponse(ok: ClarityType, err: ClarityType): ResponseType {
  const size = Math.max(ok.size, err.size) + 1
  const type = new Signature('response', size, ok.typeSize + err.typeSize + 1, Math.max(ok.depth, err.depth) + 1)
  type.ok = ok
  type.err = err
  return seal(type)
}

/** `(response ok err)` */
export function responseType(ok: ClarityType, err: ClarityType): ResponseType {
  if (err === noType) return open(ok).inOk()
  return ok === noType ? open(err).inErr() : newResponse(ok, err)
}

export function checkNotEmpty(names: readonly string[]): void {
  if (names.length === 0) throw new ClarityError('EMPTY_TUPLE', 'a tuple needs at least one field')
}

/**
 * A tuple type from `names` that are already sorted and distinct. The arrays are kept, not copied.
 * `maxSize` is for `merge`, whose result had no limit before epoch 4.0.
 */
export function sortedTupleType(names: readonly string[], fields: readonly ClarityType[], maxSize?: number): TupleType {
  checkNotEmpty(names)
  let labels = 0
  for (const name of names) labels += name.length + 2
  let size = labels
  let typeSize = labels
  let depth = 0
  for (const field of fields) {
    size += field.size
    typeSize += field.typeSize
    if (field.depth > depth) depth = field.depth
  }
  const type = new Signature('tuple', size + typeSize, typeSize, depth + 1, maxSize)
  type.names = names
  type.fields = fields
  return seal(type)
}

/** Fields by name, in any order. */
export type Fields<Field> = Iterable<readonly [string, Field]> | Readonly<Record<string, Field>>

/** Puts fields in the chain's order, and refuses a repeated name. */
export function sortFields<Field>(fields: Fields<Field>): [names: string[], fields: Field[]] {
  const entries = Symbol.iterator in fields ? [...fields] : Object.entries(fields)
  entries.sort(([left], [right]) => (left < right ? -1 : 1))
  const names = entries.map(([name]) => name)
  const repeated = names.find((name, index) => name === names[index + 1])
  if (repeated !== undefined)
    throw new ClarityError('DUPLICATE_FIELD', `the tuple has two fields named ${quote(repeated)}`)
  return [names, entries.map(([, field]) => field)]
}

/** `{ name: type, … }` */
export function tupleType(fields: Fields<ClarityType>): TupleType {
  return sortedTupleType(...sortFields(fields))
}

/** The type of a tuple's field, if it has one of that name. */
export function fieldType(type: TupleType, name: string): ClarityType | undefined {
  return type.fields[type.names.indexOf(name)]
}

/** `<trait>`, by its full id: `ADDRESS.contract.trait`. */
export function traitType(id: string): CallableType {
  return seal(Object.assign(new Signature('trait', 276, 1, 1), { id }))
}

/** The type of the literal `'ADDRESS.contract`, which can stand for a principal or for a trait. */
export function contractType(id: string): CallableType {
  return seal(Object.assign(new Signature('contract', 148, 1, 1), { id }))
}

/** The distinct `members`, in a fixed order. */
export function unionType(members: readonly CallableType[]): UnionType {
  const [, sorted] = sortFields(new Map(members.map((member) => [`${member.kind} ${member.id}`, member])))
  return seal(Object.assign(new Signature('union', 148, 1, 1), { members: sorted }))
}
