import { nullable, present, type Type, tupleOf } from './types.js'

/** Only the item of an empty literal gives way: collections are otherwise invariant. */
function sameOrOpen(target: Type, source: Type): boolean {
  if (target.name === source.name || source.kind === 'nothing') return true
  if (target.kind === 'map' && source.kind === 'map')
    return sameOrOpen(target.key, source.key) && sameOrOpen(target.value, source.value)
  return target.kind === source.kind && 'item' in target && 'item' in source && sameOrOpen(target.item, source.item)
}

function pairwise<T>(left: readonly T[], right: readonly T[], test: (left: T, right: T) => boolean): boolean {
  return (
    left.length === right.length && left.every((item, index) => right[index] !== undefined && test(item, right[index]))
  )
}

/** Whether a value of `source` is one of `target` as it stands. */
export function isAssignable(target: Type, source: Type): boolean {
  if (sameOrOpen(target, source)) return true
  if (target.kind === 'nullable') return source.kind === 'null' || isAssignable(target.value, present(source))
  if (target.kind === 'tuple' && source.kind === 'tuple') {
    return pairwise(
      target.fields,
      source.fields,
      (to, from) => to.name === from.name && isAssignable(to.type, from.type),
    )
  }
  if (target.kind !== 'function' || source.kind !== 'function') return false
  const results = target.result.kind === 'unit' || isAssignable(target.result, source.result)
  return results && pairwise(source.parameters, target.parameters, isAssignable)
}

const rank = (type: Type): number => ['integer', 'big_integer', 'decimal'].indexOf(present(type).kind)

/** Whether `source` is a number that widens to `target`. */
export function isPromotable(target: Type, source: Type): boolean {
  return rank(source) >= 0 && rank(target) > rank(source) && (target.kind === 'nullable' || source.kind !== 'nullable')
}

/** The narrowest type that holds both, if there is one. With `promote`, numbers widen. */
export function commonType(left: Type, right: Type, promote = true): Type | undefined {
  if (isAssignable(left, right) || (promote && isPromotable(left, right))) return left
  if (isAssignable(right, left) || (promote && isPromotable(right, left))) return right
  if (left.kind === 'unit' || right.kind === 'unit') return undefined
  if (left.kind === 'null' || right.kind === 'null') return nullable(left.kind === 'null' ? right : left)
  if (left.kind === 'nullable' || right.kind === 'nullable') {
    const value = commonType(present(left), present(right), promote)
    return value && nullable(value)
  }
  if (
    left.kind !== 'tuple' ||
    right.kind !== 'tuple' ||
    !pairwise(left.fields, right.fields, (a, b) => a.name === b.name)
  )
    return undefined
  const fields = left.fields.flatMap(({ name, type: own }, index) => {
    const type = commonType(own, right.fields[index]?.type ?? own, false)
    return type ? { name, type } : []
  })
  return fields.length === left.fields.length ? tupleOf(fields) : undefined
}

/** Whether `<` applies. */
export const isOrdered = ({ kind }: Type): boolean =>
  /^(boolean|integer|big_integer|decimal|text|byte_array|rowid|enum|entity)$/.test(kind)

export function isSortable(type: Type): boolean {
  if (type.kind === 'tuple') return type.fields.every((field) => isSortable(field.type))
  if (type.kind === 'list') return isSortable(type.item)
  return type.kind === 'nullable'
    ? isSortable(type.value)
    : isOrdered(type) || type.kind === 'range' || type.kind === 'null'
}
