import { type Epoch, LATEST_EPOCH } from './epoch.js'
import { ClarityError } from './errors.js'
import {
  type CallableType,
  type ClarityType,
  type ListType,
  listType,
  noType,
  optionalType,
  principalType,
  responseType,
  sortedTupleType,
  type TupleType,
  unionType,
} from './types.js'

function pairwise<Item>(left: readonly Item[], right: readonly Item[], test: (a: Item, b: Item) => boolean): boolean {
  if (left.length !== right.length) return false
  for (let index = 0; index < left.length; index++) {
    const [a, b] = [left[index], right[index]]
    if (a === undefined || b === undefined || !test(a, b)) return false
  }
  return true
}

/** Whether two tuple types have the same field names. */
export function sameNames(left: TupleType, right: TupleType): boolean {
  return left.names === right.names || pairwise(left.names, right.names, Object.is)
}

/** Structural equality. */
export function equalTypes(a: ClarityType, b: ClarityType): boolean {
  if (a === b) return true
  if (a.kind !== b.kind || a.size !== b.size) return false
  switch (a.kind) {
    case 'list':
      return b.kind === 'list' && a.length === b.length && equalTypes(a.item, b.item)
    case 'optional':
      return b.kind === 'optional' && equalTypes(a.item, b.item)
    case 'response':
      return b.kind === 'response' && equalTypes(a.ok, b.ok) && equalTypes(a.err, b.err)
    case 'tuple':
      return b.kind === 'tuple' && sameNames(a, b) && pairwise(a.fields, b.fields, equalTypes)
    case 'trait':
    case 'contract':
      return b.kind === a.kind && a.id === b.id
    case 'union':
      return b.kind === 'union' && pairwise(a.members, b.members, equalTypes)
    default:
      // The size of a buffer or a string follows from its length.
      return true
  }
}

/** A literal contract, or a union of them, as `principal`. A union that holds a trait has no concrete type. */
export function concretize(type: ClarityType): ClarityType | undefined {
  if (type.kind === 'contract') return principalType
  if (type.kind !== 'union') return type
  return type.members.every((member) => member.kind === 'contract') ? principalType : undefined
}

/**
 * Whether every value of type `actual` may stand where `expected` is declared.
 * Throws `UNDETERMINED_TYPE` where the answer depends on a `noType` in `expected`, as the chain does.
 */
export function admitsType(expected: ClarityType, actual: ClarityType, epoch: Epoch = LATEST_EPOCH): boolean {
  switch (expected.kind) {
    case 'int':
    case 'uint':
    case 'bool':
      return actual === expected
    case 'principal':
      return actual === expected || (epoch >= 2.1 && concretize(actual) === expected)
    case 'buffer':
    case 'ascii':
    case 'utf8':
      return actual.kind === expected.kind && actual.size <= expected.size
    case 'list':
      if (actual.kind !== 'list' || actual.length > expected.length) return false
      return actual.length === 0 || admitsType(expected.item, actual.item, epoch)
    case 'optional':
      return actual.kind === 'optional' && (actual.item === noType || admitsType(expected.item, actual.item, epoch))
    case 'response':
      if (actual.kind !== 'response') return false
      if (actual.ok === noType) return admitsType(expected.err, actual.err, epoch)
      return (
        (actual.err === noType || admitsType(expected.err, actual.err, epoch)) &&
        admitsType(expected.ok, actual.ok, epoch)
      )
    case 'tuple':
      return actual.kind === 'tuple' && admitsFields(expected, actual, epoch)
    case 'trait':
      return actual.kind === 'trait' && actual.id === expected.id
    case 'contract':
    case 'union':
      // The chain turns `actual` into `principal` before it compares, so these admit not even themselves.
      return false
    case 'noType':
      if (!concretize(actual)) return false
      throw new ClarityError('UNDETERMINED_TYPE', 'the expected type could not be determined')
  }
}

function admitsFields(expected: TupleType, actual: TupleType, epoch: Epoch): boolean {
  return sameNames(expected, actual) && pairwise(expected.fields, actual.fields, (a, b) => admitsType(a, b, epoch))
}

function bounded<Type>(build: () => Type): Type {
  try {
    return build()
  } catch {
    throw new ClarityError('SUPERTYPE_TOO_LARGE', 'the common type of these values is too large')
  }
}

/** Only the fields of `a` count: the chain lets `b` have more, which is why values are sanitised. */
function tupleSupertype(a: TupleType, b: TupleType, epoch: Epoch): TupleType | undefined {
  const aligned = sameNames(a, b)
  let fields: ClarityType[] | undefined
  for (let index = 0; index < a.fields.length; index++) {
    const own = a.fields[index]
    const other = b.fields[aligned ? index : b.names.indexOf(a.names[index] ?? '')]
    const joined = own && other && leastSupertype(own, other, epoch)
    if (!joined) return undefined
    if (joined === own) continue
    fields ??= [...a.fields]
    fields[index] = joined
  }
  const widened = fields
  return widened ? bounded(() => sortedTupleType(a.names, widened)) : a
}

function listSupertype(a: ListType, b: ListType, epoch: Epoch): ListType | undefined {
  if (a.length === 0) return b
  if (b.length === 0) return a
  const item = leastSupertype(a.item, b.item, epoch)
  if (item === a.item && a.length >= b.length) return a
  return item && bounded(() => listType(item, Math.max(a.length, b.length)))
}

function callables(type: ClarityType): readonly CallableType[] | undefined {
  if (type.kind === 'union') return type.members
  return type.kind === 'trait' || type.kind === 'contract' ? [type] : undefined
}

function callableSupertype(a: ClarityType, b: ClarityType): ClarityType | undefined {
  const [left, right] = [callables(a), callables(b)]
  if (left && right) return unionType([...left, ...right])
  return concretize(a) === principalType && concretize(b) === principalType ? principalType : undefined
}

/**
 * The narrowest type that admits both, with `noType` factored out at every level; `undefined` where there is none.
 * It is `a` itself whenever `a` is wide enough. Throws where that type would be too large.
 */
export function leastSupertype(a: ClarityType, b: ClarityType, epoch: Epoch = LATEST_EPOCH): ClarityType | undefined {
  if (a === b || b === noType) return a
  switch (a.kind) {
    case 'noType':
      return b
    case 'buffer':
    case 'ascii':
    case 'utf8':
      if (b.kind !== a.kind) return undefined
      return a.size >= b.size ? a : b
    case 'list':
      return b.kind === 'list' ? listSupertype(a, b, epoch) : undefined
    case 'tuple':
      return b.kind === 'tuple' ? tupleSupertype(a, b, epoch) : undefined
    case 'optional': {
      const item = b.kind === 'optional' ? leastSupertype(a.item, b.item, epoch) : undefined
      return item && optionalType(item)
    }
    case 'response': {
      if (b.kind !== 'response') return undefined
      const ok = leastSupertype(a.ok, b.ok, epoch)
      const err = ok && leastSupertype(a.err, b.err, epoch)
      return ok === a.ok && err === a.err ? a : ok && err && responseType(ok, err)
    }
    default:
      if (equalTypes(a, b)) return a
      return epoch >= 2.1 ? callableSupertype(a, b) : undefined
  }
}
