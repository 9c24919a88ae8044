import { type FunctionType, isFunction, isIntKind, isOpen, isScalar, type Type } from './model.js'

type Relation = (left: Type, right: Type) => boolean

function pairwise(left: readonly Type[], right: readonly Type[], holds: Relation): boolean {
  return left.length === right.length && left.every((type, index) => holds(type, right[index] ?? type))
}

/** Whether two types have one constructor, whatever their parts. */
export function sameHead(left: Type, right: Type): boolean {
  return left.kind === right.kind && (!('name' in left) || ('name' in right && left.name === right.name))
}

function sameSignature(left: FunctionType, right: FunctionType): boolean {
  // A lone `any[]` stands for any parameters, which is how callbacks are declared.
  const variadic = ({ parameters: [only, other] }: FunctionType): boolean =>
    !other && only?.kind === 'array' && only.parts[0].kind === 'any'
  const returns =
    left.returns && right.returns ? resembles(left.returns, right.returns) : left.returns === right.returns
  return returns && (variadic(left) || variadic(right) || pairwise(left.parameters, right.parameters, resembles))
}

export function sameType(left: Type, right: Type): boolean {
  if (!sameHead(left, right)) return false
  if (left.kind === 'generic' && right.kind === 'generic') return left.index === right.index
  if (isFunction(left) && isFunction(right)) return sameSignature(left, right)
  return !('parts' in left && 'parts' in right) || pairwise(left.parts, right.parts, sameType)
}

/** Silex's loosest relation: open types match anything, and `T` matches an `optional<T>` on the right. */
export function resembles(left: Type, right: Type): boolean {
  if (isOpen(left) || isOpen(right) || left.kind === 'reply' || right.kind === 'reply') return true
  if (right.kind === 'optional' && left.kind !== 'optional') return resembles(right.parts[0], left)
  if (isFunction(left) && isFunction(right)) return sameSignature(left, right)
  if (!sameHead(left, right)) return false
  if (!('parts' in left && 'parts' in right)) return true
  if (left.kind !== 'opaque') return pairwise(left.parts, right.parts, resembles)
  return left.parts.length === 0 || right.parts.length === 0 || pairwise(left.parts, right.parts, yieldsAlike)
}

/** Among an iterator's items, an array or a range does for an iterator. */
function yieldsAlike(left: Type, right: Type): boolean {
  if (resembles(left, right)) return true
  const sequence = right.kind === 'array' || right.kind === 'range'
  return sequence && left.kind === 'opaque' && left.name === 'Iterator' && pairwise(right.parts, left.parts, resembles)
}

/** Whether a value of type `given` may stand where `wanted` is declared. */
export function accepts(wanted: Type, given: Type): boolean {
  if (wanted.kind === 'optional' && given.kind !== 'optional') return accepts(wanted.parts[0], given)
  if (!('parts' in wanted) || wanted.kind === 'opaque') return resembles(given, wanted)
  if (!('parts' in given) || given.kind !== wanted.kind) return resembles(wanted, given)
  // The reference compiler checks a tuple's items the other way round, and programs rely on that.
  if (wanted.kind === 'tuple') return pairwise(given.parts, wanted.parts, accepts)
  return pairwise(wanted.parts, given.parts, accepts)
}

/** Whether `as` converts between two different types. */
export function converts(from: Type, to: Type): boolean {
  if ((from.kind === 'range' || from.kind === 'optional') && to.kind === from.kind) {
    return converts(from.parts[0], to.parts[0])
  }
  return (isIntKind(from.kind) || from.kind === 'bool') && isScalar(to) && to.kind !== 'bool' && to.kind !== from.kind
}
