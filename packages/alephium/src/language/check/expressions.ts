import { constantInstruction, type Value } from '@quoin/serialization/ralph/internal'
import { reject } from '../report.js'
import { evaluateSize, whyNoResult } from '../resolve/constants.js'
import { binaryType, foldUnary, operatorOf, unaryType } from '../resolve/operators.js'
import { arrayOf, SCALARS, sameType, sizeOf, type Type, tupleOf } from '../resolve/types.js'
import type { Binary, Branch, Choice, Expression, Name, StructLiteral, Unary } from '../syntax/tree.js'
import { checkSelect, fieldStep } from './access.js'
import { checkCall } from './calls.js'
import { type Guard, type Node, type Part, sequence, typesOf } from './checked.js'
import { type Context, unitNamed } from './context.js'
import { checkStatements } from './statements.js'

const MISMATCH = 'type-mismatch'

type Of<Kind> = Expression & { readonly kind: Kind }

export function checkExpression(context: Context, expression: Expression): Node {
  switch (expression.kind) {
    case 'literal':
      return constantNode(expression, expression.value)
    case 'alph':
      return sequence(expression, SCALARS.ByteVec, ['ALPHTokenId'])
    case 'variable':
    case 'member':
      return load(context, expression.name)
    case 'group':
      return checkExpression(context, expression.inner)
    case 'unary':
      return unary(expression, checkExpression(context, expression.operand))
    case 'binary':
      return binary(context, expression)
    case 'tuple':
      return tuple(expression, checkAll(context, expression.items))
    case 'array':
      return array(expression, checkAll(context, expression.items))
    case 'repeat':
      return repeat(context, expression)
    case 'struct':
      return struct(context, expression)
    case 'cast':
      return cast(context, expression)
    case 'call':
      return checkCall(context, expression, false)
    case 'select':
      return checkSelect(context, expression)
    case 'choice':
      return choice(context, expression)
  }
}

export function checkAll(context: Context, expressions: readonly Expression[]): Node[] {
  return expressions.map((expression) => checkExpression(context, expression))
}

/** A name or a literal, which can be evaluated again at no risk. An enum's member does not count. */
export function isBare({ kind }: Expression): boolean {
  return kind === 'variable' || kind === 'literal'
}

export function checkTyped(context: Context, expression: Expression, wanted: Type, what: string): Node {
  const node = checkExpression(context, expression)
  if (!sameType(node.type, wanted)) reject(MISMATCH, `${what} is ${wanted.name}, not ${node.type.name}`, expression)
  return node
}

/** A leading `!` is not evaluated: it turns the jump around. */
export function checkGuard(
  context: Context,
  expression: Expression,
  blame: Pick<Node, 'at' | 'end'> = expression,
): Guard {
  const negated = expression.kind === 'unary' && expression.operator === '!'
  const condition = checkExpression(context, negated ? expression.operand : expression)
  if (negated) unaryType(expression, condition.type)
  if (condition.type.kind !== 'Bool') reject(MISMATCH, `A condition is Bool, not ${condition.type.name}`, blame)
  return { condition, skip: negated ? 'IfTrue' : 'IfFalse' }
}

function constantNode(range: Expression, value: Value): Node {
  return sequence(range, SCALARS[value.type], [constantInstruction(value)], value)
}

function load(context: Context, name: Name): Node {
  const variable = context.read(name)
  const known = variable.storage.kind === 'constant' ? variable.storage.value : undefined
  return { kind: 'load', at: name.at, end: name.end, type: variable.type, known, variable }
}

function unary(expression: Unary, operand: Node): Node {
  const type = unaryType(expression, operand.type)
  const code: Part[] = expression.operator === '!' ? ['BoolNot'] : ['I256Const0', 'Swap', 'I256Sub']
  return sequence(expression, type, [operand, ...code], operand.known && foldUnary(operand.known))
}

/** `/` rounds down and `\` up, so which instruction divides depends on whether the signs differ, told by `a ^ b`. */
function signedDivision(left: Node, right: Node, up: boolean): Part[] {
  const [unlike, alike] = up
    ? (['I256Div', 'I256RoundInfinityDiv'] as const)
    : (['I256RoundInfinityDiv', 'I256Div'] as const)
  const signsAgree: Part[] = [left, 'Dup', 'Dup', right, 'NumericXor', 'Dup', 'I256Const0', 'I256Ge']
  // The second xor gives `b` back, so neither operand is evaluated twice.
  const divide: Part[] = ['NumericXor', unlike, { op: 'Jump', offset: 2 }, 'NumericXor', alike]
  return [...signsAgree, { op: 'IfTrue', offset: 3 }, ...divide]
}

function binary(context: Context, expression: Binary): Node {
  const { operator: symbol, at, end } = expression
  const left = checkExpression(context, expression.left)
  const right = checkExpression(context, expression.right)
  const type = binaryType(symbol, left.type, right.type, expression)
  if (symbol === '&&' || symbol === '||') {
    return { kind: 'logical', at, end, type, condition: left, skip: symbol === '&&' ? 'IfFalse' : 'IfTrue', right }
  }
  const operator = operatorOf(symbol)
  const known =
    left.known && right.known && type === left.type && symbol !== '++'
      ? operator.fold(left.known, right.known)
      : undefined
  // Division is the only operator that the node works out ahead inside a function.
  if (symbol === '/' || symbol === '\\') {
    if (known) return constantNode(expression, known)
    if (left.known && right.known) context.late('invalid-constant', whyNoResult(left.known, right.known), expression)
    if (type.kind === 'I256') return sequence(expression, type, signedDivision(left, right, symbol === '\\'))
  }
  const op = operator.ops[left.type.kind]
  if (!op) context.late(MISMATCH, `\`${symbol}\` does not apply to ${left.type.name}`, expression)
  return sequence(expression, type, op ? [left, right, op] : [], known)
}

export function tuple(range: Pick<Node, 'at' | 'end'>, items: readonly Node[]): Node {
  return sequence(range, tupleOf(typesOf(items), range), items)
}

function itemType(expression: Expression, item: Node | undefined): Type {
  return item && item.type.kind !== 'void' ? item.type : reject(MISMATCH, "An array's item must be a value", expression)
}

function array(expression: Expression, items: readonly Node[]): Node {
  const type = itemType(expression, items[0])
  const odd = items.find((item) => !sameType(item.type, type))
  if (odd) reject(MISMATCH, `This array mixes ${type.name} and ${odd.type.name}`, expression)
  return sequence(expression, arrayOf(type, items.length, expression), items)
}

function repeat(context: Context, expression: Of<'repeat'>): Node {
  const { calls } = context.effects
  const [callsBefore, lateBefore] = [calls.size, context.shared.late.length]
  const item = checkExpression(context, expression.item)
  const type = arrayOf(itemType(expression, item), evaluateSize(expression.size, context.constant), expression)
  if (sizeOf(type) === 0 && type.length === 0) {
    // No code is made of the item, so it calls nothing, and has none of the errors that come up with code.
    for (const name of [...calls].slice(callsBefore)) calls.delete(name)
    context.shared.late.length = lateBefore
  }
  return sequence(expression, type, new Array<Node>(type.length).fill(item))
}

function struct(context: Context, expression: StructLiteral): Node {
  const type = context.shared.program.globals.struct(expression.name)
  const given = expression.fields.map(({ name, value }) => ({
    name,
    node: value ? checkExpression(context, value) : load(context, name),
  }))
  for (const { name, node } of given) {
    const wanted = fieldStep(type, name.text, expression).type
    if (sameType(node.type, wanted)) continue
    reject(MISMATCH, `\`${type.name}.${name.text}\` is ${wanted.name}, not ${node.type.name}`, expression)
  }
  const byName = new Map(given.map(({ name, node }) => [name.text, node]))
  const missing = type.fields.filter(({ name }) => !byName.has(name)).map(({ name }) => `\`${name}\``)
  const message = missing.length > 0 ? `\`${type.name}\` also needs ${missing.join(', ')}` : 'A field is given twice'
  if (given.length !== type.fields.length) reject(MISMATCH, message, expression)
  if (missing.length > 0) context.late(MISMATCH, message, expression.name)
  // Fields are evaluated in the order of the struct's definition.
  const values = type.fields.flatMap(({ name }) => byName.get(name) ?? [])
  return sequence(expression, type, values)
}

function cast(context: Context, expression: Of<'cast'>): Node {
  const { contract } = expression
  const { kind, name } = unitNamed(context.shared.program, contract.text, contract)
  const id = checkTyped(context, expression.id, SCALARS.ByteVec, "A contract's id")
  if (kind !== 'contract' && kind !== 'interface') {
    reject(
      MISMATCH,
      `\`${name}\` is never deployed, so no id can stand for it`,
      expression,
      'Use an interface or an heir',
    )
  }
  return sequence(expression, { kind: 'contract', name, range: contract }, [id])
}

/** A branch has no scope of its own: its variables stay in that of the expression. */
function branch(context: Context, { statements, result }: Branch): { body: Node[]; type: Type } {
  context.branches++
  try {
    const body = checkStatements(context, statements)
    const last = checkExpression(context, result)
    return { body: [...body, last], type: last.type }
  } finally {
    context.branches--
  }
}

function choice(context: Context, expression: Choice): Node {
  // The `else` comes first, and so do its variables' slots.
  const { body: otherwise, type } = branch(context, expression.otherwise)
  const arms = expression.branches.map((written) => {
    const guard = checkGuard(context, written.condition)
    const arm = branch(context, written)
    if (!sameType(arm.type, type))
      reject(MISMATCH, `One branch gives ${arm.type.name}, another ${type.name}`, expression)
    return { ...guard, body: arm.body }
  })
  return { kind: 'branch', at: expression.at, end: expression.end, type, arms, otherwise }
}
