import { refuse } from '../problems.js'
import { type Expression, partsOf } from '../syntax/tree.js'
import { checkAs, checkExpression, fieldOf } from './expressions.js'
import type { Local, Step, Value } from './program.js'
import type { Scope } from './scope.js'
import { formatType, isStorage, NUMBER, type Type } from './types.js'
import { interop, restore, text } from './values.js'

/** Something that can be assigned to. */
export interface Place {
  readonly type: Type
  store(value: Value): Step[]
}

export function write(scope: Scope, name: string, args: readonly Value[]): Step {
  scope.uses.add(name)
  return { kind: 'evaluate', value: interop(name, args, false) }
}

function variablePlace(scope: Scope, target: Extract<Expression, { text: string }>): Place {
  const { type } = checkExpression(scope, target)
  const variable = scope.variables.get(target.text)
  if (variable) return { type, store: (value) => [{ kind: 'assign', local: variable.local, value }] }
  if (!scope.module.globals.has(target.text) || isStorage(type))
    refuse('not-assignable', `${target.text} cannot be assigned to`, target.span)
  scope.uses.add(`assigns ${target.text}`)
  // Arithmetic makes a number of a timestamp, whose bytes may be too few to read one from.
  const stored = (value: Value): Value =>
    type.kind === 'timestamp' && value.kind === 'op' ? restore(type, value) : value
  return { type, store: (value) => [write(scope, 'Data.Set', [text(target.text), stored(value)])] }
}

export function placeOf(scope: Scope, target: Expression): Place {
  if (target.kind === 'name') return variablePlace(scope, target)
  if (target.kind !== 'member' && target.kind !== 'index')
    refuse('not-assignable', 'This cannot be assigned to', target.span)
  const outer = checkExpression(scope, target.target)
  let type: Type
  let key: Value
  if (target.kind === 'member') [type, key] = [fieldOf(outer, target.name), text(target.name.text)]
  else if (outer.type.kind === 'array') [type, key] = [outer.type.item, checkAs(scope, target.index, NUMBER)]
  else if (outer.type.kind === 'storage_map') {
    const entry = checkAs(scope, target.index, outer.type.key)
    return { type: outer.type.item, store: (value) => [write(scope, 'Map.Set', [outer.value, entry, value])] }
  } else refuse('type-mismatch', `${formatType(outer.type)} cannot be indexed`, outer.span)

  const whole = outer.value
  if (whole.kind === 'local') return { type, store: (value) => [{ kind: 'put', local: whole.local, key, value }] }
  // A part of a global, or of a part: change a copy of the whole, and store that. The new value comes first, since
  // working it out may itself change the whole.
  const container = placeOf(scope, target.target)
  const [item, copy]: [Local, Local] = [{ name: 'item' }, { name: 'copy' }]
  const store = (value: Value): Step[] => [
    { kind: 'declare', local: item, value },
    { kind: 'declare', local: copy, value: whole },
    { kind: 'put', local: copy, key, value: { kind: 'local', local: item } },
    ...container.store({ kind: 'local', local: copy }),
  ]
  return { type, store: (value) => [{ kind: 'block', body: store(value) }] }
}

/** `a[f()] += 1` and `a[f()].b = 1` read their target and write it, and so would call `f` twice. */
export function refuseCallsIn(target: Expression): void {
  const hasCall = (node: Expression): boolean =>
    (node.kind === 'call' &&
      node.target.kind === 'name' &&
      /^(this|Call|Contract|UID|Random)$/.test(node.target.text)) ||
    partsOf(node).some(hasCall)
  if (hasCall(target))
    refuse(
      'unsupported',
      'A call is not supported in the target of this assignment',
      target.span,
      'Put its result in a local first',
    )
}
