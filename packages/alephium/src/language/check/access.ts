import type { Value } from '@quoin/serialization/ralph/internal'
import { MAX_SLOTS } from '../limits.js'
import { didYouMean, type Range, reject } from '../report.js'
import { operatorOf } from '../resolve/operators.js'
import { type ArrayType, isAssignable, SCALARS, type StructType, type Type } from '../resolve/types.js'
import type { Expression, Select, Selector, Target } from '../syntax/tree.js'
import type { Destination, Node, Step, Variable } from './checked.js'
import type { Context } from './context.js'
import { checkExpression, checkTyped } from './expressions.js'

const BAD_INDEX = 'invalid-index'

export function fieldStep(struct: StructType, name: string, range: Range): Step {
  const position = struct.fields.findIndex((field) => field.name === name)
  const field = struct.fields[position]
  if (field) return { kind: 'field', position, type: field.type }
  const hint = didYouMean(name, () => struct.fields.map((one) => one.name))
  return reject('unknown-name', `\`${struct.name}\` has no field \`${name}\``, range, hint)
}

/** The node takes an index as constant only if it is literals and operators: no names, and no parentheses. */
function literalValue(context: Context, index: Expression, whole: Range): Value | undefined {
  if (index.kind === 'literal') return index.value
  if (index.kind !== 'binary') return undefined
  const left = literalValue(context, index.left, whole)
  const right = literalValue(context, index.right, whole)
  const value = left && right && operatorOf(index.operator).fold(left, right)
  if (left && right && !value) context.late(BAD_INDEX, 'This index overflows or divides by zero', whole)
  return value
}

function constantIndex(context: Context, array: ArrayType, index: Expression): number | undefined {
  const value = literalValue(context, index, index)?.value
  if (typeof value !== 'bigint') return undefined
  if (value >= array.length) context.late(BAD_INDEX, `${array.name} has no item ${value}`, index)
  else if (value >= MAX_SLOTS) context.late(BAD_INDEX, `A constant index must be below ${MAX_SLOTS}`, index)
  return Number(value)
}

/** With `saving`, an index that is more than a literal is kept in a variable, and so is never constant. */
function checkSteps(
  context: Context,
  root: Type,
  selectors: readonly Selector[],
  blame: Range,
  saving = false,
): Step[] {
  let type = root
  return selectors.map((selector) => {
    let step: Step
    if (selector.kind === 'field') {
      if (type.kind !== 'struct') {
        const hint = type.kind === 'contract' ? "Another contract's fields are read through its functions" : undefined
        reject('type-mismatch', `${type.name} has no fields`, blame, hint)
      }
      step = fieldStep(type, selector.text, selector)
    } else if (type.kind === 'map') {
      step = { kind: 'index', index: checkTyped(context, selector.index, type.key, "This map's key"), type: type.value }
    } else if (type.kind === 'array') {
      const index = checkTyped(context, selector.index, SCALARS.U256, 'An index')
      const constant =
        saving && selector.index.kind !== 'literal' ? undefined : constantIndex(context, type, selector.index)
      step = { kind: 'index', index, constant, type: type.item }
    } else reject('type-mismatch', `${type.name} is neither an array nor a map`, blame)
    type = step.type
    return step
  })
}

export function checkSelect(context: Context, select: Select): Node {
  const base = checkExpression(context, select.base)
  const steps = checkSteps(context, base.type, select.selectors, select)
  return { kind: 'select', at: select.at, end: select.end, type: steps.at(-1)?.type ?? base.type, base, steps }
}

export type Assigned = Destination & { readonly variable: Variable }

export function checkTarget(context: Context, target: Target, saving = false): Assigned {
  const variable = context.read(target.name)
  // Being assigned counts as being read.
  variable.read ||= context.branches === 0
  variable.written ||= !context.forgetful
  const steps = checkSteps(context, variable.type, target.selectors, target, saving)
  return { variable, steps, type: steps.at(-1)?.type ?? variable.type, range: target }
}

export function checkMutable(context: Context, { variable, steps, type }: Assigned, statement: Range): void {
  const refuse = (message: string, hint: string): never => reject('immutable', message, statement, hint)
  const { name, storage } = variable
  if (storage.kind === 'map' && steps.length === 0) refuse('A map cannot be assigned', 'Use `insert!` and `remove!`')
  if (context.test === 'thawed' && (storage.kind === 'field' || storage.kind === 'map')) return
  if (!variable.mutable) refuse(`\`${name}\` is immutable`, `Declare it as \`mut ${name}\``)
  if (storage.kind === 'map') context.effects.updatesMap = true
  let owner = variable.type
  for (const step of steps) {
    const field = step.kind === 'field' && owner.kind === 'struct' ? owner.fields[step.position] : undefined
    if (field && !field.mutable)
      refuse(`\`${owner.name}.${field.name}\` is immutable`, `Declare it as \`mut ${field.name}\``)
    owner = step.type
  }
  if (!isAssignable(type)) {
    refuse(`${type.name} has immutable fields, so it cannot be assigned whole`, 'Assign its mutable fields one by one')
  }
}
