import { constantInstruction, type PlainOp } from '@quoin/serialization/ralph/internal'
import { didYouMean, reject } from '../report.js'
import { operatorOf } from '../resolve/operators.js'
import { isCompound, sameType, sameTypes, showTypes, type Type, tupleOf, VOID } from '../resolve/types.js'
import type { Assign, Emit, If, Let, Loop, Statement, Unpack, Update } from '../syntax/tree.js'
import { checkMutable, checkTarget, fieldStep } from './access.js'
import { checkCall } from './calls.js'
import { type Destination, type Node, sequence, typesOf } from './checked.js'
import type { Context } from './context.js'
import { checkAll, checkExpression, checkGuard, isBare, tuple } from './expressions.js'

const MISMATCH = 'type-mismatch'
/** By the number of fields. The event's index is the first value logged. */
const LOGS: readonly PlainOp[] = ['Log1', 'Log2', 'Log3', 'Log4', 'Log5', 'Log6', 'Log7', 'Log8', 'Log9']

type Of<Kind> = Statement & { readonly kind: Kind }

/** Checks each statement, even after one has been rejected. */
export function checkStatements(context: Context, statements: readonly Statement[]): Node[] {
  const nodes: Node[] = []
  for (const statement of statements) {
    const node = context.shared.report.guard(() => checkStatement(context, statement))
    if (node) nodes.push(node)
    else if (statement.kind === 'let' || statement.kind === 'unpack') {
      for (const binding of statement.bindings) if (binding) context.spoil(binding.name)
    }
  }
  return nodes
}

function checkStatement(context: Context, statement: Statement): Node {
  switch (statement.kind) {
    case 'let':
      return declaration(context, statement)
    case 'unpack':
      return unpack(context, statement)
    case 'assign':
      return assignment(context, statement)
    case 'update':
      return update(context, statement)
    case 'call':
      return checkCall(context, statement, true)
    case 'if':
      return conditional(context, statement)
    case 'loop':
      return context.inBlock(() => loop(context, statement))
    case 'return':
      return returning(context, statement)
    case 'emit':
      return emit(context, statement)
    case 'debug':
      return debug(context, statement)
  }
}

function declaration(context: Context, statement: Let): Node {
  const { bindings, at, end } = statement
  const value = checkExpression(context, statement.value)
  const spread = bindings.length > 1 && value.type.kind === 'struct' && value.type.isTuple
  const types = spread ? value.type.fields.map(({ type }) => type) : typesOf([value])
  if (types.length !== bindings.length) {
    const gives = types.length === 0 ? 'no value' : `${types.length} (${value.type.name})`
    reject(MISMATCH, `This \`let\` takes ${bindings.length}, but is given ${gives}`, statement)
  }
  const targets = types.map((type, index): Destination => {
    const binding = bindings[index]
    if (binding && type.kind === 'map') reject(MISMATCH, 'A map cannot be kept in a variable', binding.name)
    return { variable: binding && context.declare(binding, type), steps: [], type, range: statement }
  })
  return { kind: 'store', at, end, type: VOID, targets, value }
}

function unpack(context: Context, statement: Unpack): Node {
  const value = checkExpression(context, statement.value)
  const { type } = value
  if (type.kind !== 'struct' || type.name !== statement.struct.text) {
    reject(MISMATCH, `This is ${type.name}, not the struct ${statement.struct.text}`, statement.value)
  }
  const bindings = statement.bindings.map((binding) => {
    const step = fieldStep(type, binding.field.text, binding.field)
    return { step, variable: context.declare(binding, step.type) }
  })
  return { kind: 'unpack', at: statement.at, end: statement.end, type: VOID, value, bindings }
}

function checkAssigned(statement: Statement, value: Node, wanted: Type): void {
  if (!sameType(value.type, wanted))
    reject(MISMATCH, `${value.type.name} cannot be assigned to ${wanted.name}`, statement)
}

function assignment(context: Context, statement: Assign): Node {
  const targets = statement.targets.map((target) => checkTarget(context, target))
  const value = checkExpression(context, statement.value)
  const types = targets.map(({ type }) => type)
  checkAssigned(statement, value, (types.length === 1 && types[0]) || tupleOf(types, statement))
  for (const target of targets) checkMutable(context, target, statement)
  return { kind: 'store', at: statement.at, end: statement.end, type: VOID, targets, value }
}

function update(context: Context, statement: Update): Node {
  const { at, end, operator } = statement
  const target = checkTarget(context, statement.target, true)
  const value = checkExpression(context, statement.value)
  checkAssigned(statement, value, target.type)
  checkMutable(context, target, statement)
  // Unlike `/`, `/=` on I256 is the bare instruction, and so rounds towards zero.
  const op = operatorOf(operator).ops[target.type.kind]
  if (!op) {
    context.late(MISMATCH, `\`${operator}=\` does not apply to ${target.type.name}`, statement)
    return value
  }
  const saved = statement.target.selectors.map((selector) => selector.kind === 'index' && !isBare(selector.index))
  return { kind: 'update', at, end, type: VOID, target, saved, operation: op, value }
}

function conditional(context: Context, { at, end, branches, otherwise }: If): Node {
  const block = (body: readonly Statement[]): Node[] => context.inBlock(() => checkStatements(context, body))
  const guards = branches.map(({ condition }) => context.shared.report.guard(() => checkGuard(context, condition)))
  const arms = branches.flatMap((branch, index) => {
    const body = block(branch.body)
    const guard = guards[index]
    return guard ? { ...guard, body } : []
  })
  return { kind: 'branch', at, end, type: VOID, arms, otherwise: otherwise && block(otherwise) }
}

function loop(context: Context, statement: Loop): Node {
  const { at, end } = statement
  const part = (written: Statement | undefined): Node | undefined => written && checkStatements(context, [written])[0]
  const start = part(statement.start)
  const guard = context.shared.report.guard(() => checkGuard(context, statement.condition, statement))
  const step = part(statement.step)
  const body = checkStatements(context, statement.body)
  return guard ? { kind: 'loop', at, end, type: VOID, start, ...guard, step, body } : sequence(statement, VOID, body)
}

function returning(context: Context, statement: Of<'return'>): Node {
  if (context.test) reject('test-only', 'A test cannot `return`', statement)
  const values = checkAll(context, statement.values)
  const type = values.length > 1 ? tuple(statement, values).type : (values[0]?.type ?? VOID)
  const wanted = context.result()
  if (!sameType(type, wanted)) {
    reject(MISMATCH, `This function returns ${wanted.name}, not ${type.name}`, statement)
  }
  return sequence(statement, VOID, [...values, 'Return'])
}

function emit(context: Context, statement: Emit): Node {
  const { unit, events, program } = context.shared
  const name = statement.event.text
  const index = events.get(name) ?? -1
  const event = unit.events[index]
  if (!event) {
    const hint = didYouMean(name, () => events.keys())
    reject('unknown-name', `\`${unit.name}\` has no event \`${name}\``, statement.event, hint)
  }
  const args = checkAll(context, statement.args)
  const given = typesOf(args)
  if (given.some(isCompound)) reject(MISMATCH, 'An event cannot carry an array, a struct or a tuple', statement)
  const wanted = event.fields.map(({ type }) => program.globals.type(type, context.constant))
  const log = LOGS[args.length]
  if (!log || !sameTypes(given, wanted)) {
    reject(MISMATCH, `\`${name}\` takes ${showTypes(wanted)}, not ${showTypes(given)}`, statement.args[0] ?? statement)
  }
  return sequence(statement, VOID, [constantInstruction({ type: 'I256', value: BigInt(index) }), ...args, log])
}

function debug(context: Context, { at, end, texts, values }: Of<'debug'>): Node {
  const parts = texts.map((text) => new TextEncoder().encode(text))
  const { unit, late } = context.shared
  const lateBefore = late.length
  const nodes = checkAll(context, values)
  // An asset script has no debug code, and so none of the errors that come up with it.
  if (unit.kind === 'asset-script') late.length = lateBefore
  return { kind: 'debug', at, end, type: VOID, parts: [...nodes, { op: 'DEBUG', parts }] }
}
