import type { Arithmetic } from '../../release/opcodes.js'
import { refuse, spanning } from '../refusal.js'
import type { Expression, Operator } from '../tree.js'
import { ANY, BOOL, isIntKind, isOpen, isScalar, showType, type Type, U32 } from '../types/model.js'
import { accepts, sameType } from '../types/relations.js'
import { convert } from './constants.js'
import { mismatch, typeOf } from './context.js'

export type Infix = { readonly precedence: number; readonly rightFirst?: boolean } & (
  | { readonly assigns?: undefined; readonly operator: Operator }
  | { readonly assigns: true; readonly operator: Arithmetic | undefined }
)

const ARITHMETIC: Readonly<Record<string, readonly [Arithmetic, number]>> = {
  '**': ['Pow', 11],
  '*': ['Mul', 10],
  '/': ['Div', 10],
  '%': ['Mod', 10],
  '+': ['Add', 9],
  '-': ['Sub', 9],
  '<<': ['BitwiseShl', 8],
  '>>': ['BitwiseShr', 8],
  '&': ['BitwiseAnd', 7],
  '^': ['BitwiseXor', 6],
  '|': ['BitwiseOr', 5],
}
const COMPARISONS: Readonly<Record<string, Operator>> = {
  '==': 'Eq',
  '!=': 'Neq',
  '>': 'Gt',
  '<': 'Lt',
  '>=': 'Gte',
  '<=': 'Lte',
}

/** The infix operator that a symbol spells, if any. */
export function infixOf(symbol: string): Infix | undefined {
  const [arithmetic, comparison] = [ARITHMETIC[symbol], COMPARISONS[symbol]]
  if (arithmetic) return { operator: arithmetic[0], precedence: arithmetic[1], rightFirst: symbol === '**' }
  if (comparison) return { operator: comparison, precedence: 4, rightFirst: true }
  if (symbol === '&&') return { operator: 'And', precedence: 3 }
  if (symbol === '||') return { operator: 'Or', precedence: 2 }
  if (!symbol.endsWith('=')) return undefined
  return { assigns: true, operator: ARITHMETIC[symbol.slice(0, -1)]?.[0], precedence: 1, rightFirst: true }
}

type Operands = readonly [Expression, Expression]

const operandType = (expression: Expression): Type => (expression.type?.kind === 'reply' ? ANY : typeOf(expression))

/** Makes two types one by converting a constant: the left one if it is one, or else the right one. */
function unify([left, right]: Operands): Operands {
  const [leftType, rightType] = [typeOf(left), typeOf(right)]
  if (isOpen(rightType)) return [left, right]
  if (left.kind === 'constant') return [convert(left, rightType), right]
  if (isOpen(leftType)) return [left, right]
  if (right.kind === 'constant') return [left, convert(right, leftType)]
  const message = `The two sides must have one type, not ${showType(leftType)} and ${showType(rightType)}`
  return refuse('type-mismatch', message, spanning(left.span, right.span), 'Convert one with `as`')
}

function checkOperands(operator: Operator | undefined, operands: Operands): Operands {
  const [left, right] = operands
  const [leftType, rightType] = [operandType(left), operandType(right)]
  if (operator === undefined) return accepts(leftType, rightType) ? operands : unify(operands)
  if (operator === 'And' || operator === 'Or') {
    for (const side of operands) if (typeOf(side).kind !== 'bool') mismatch(BOOL, side)
    return operands
  }
  if (operator === 'Pow') {
    for (const side of operands) if (!isIntKind(typeOf(side).kind)) mismatch('an integer', side)
    if (rightType.kind === 'u32') return operands
    return right.kind === 'constant' ? [left, convert(right, U32)] : mismatch(U32, right)
  }
  const hasText = leftType.kind === 'string' || rightType.kind === 'string'
  const joins = operator === 'Add' && hasText && isScalar(leftType) && isScalar(rightType)
  return joins || sameType(leftType, rightType) ? operands : unify(operands)
}

function resultType(operator: Operator, left: Type, right: Type): Type | undefined {
  if (/^(Eq|Neq|[GL]te?|And|Or)$/.test(operator)) return BOOL
  if (operator === 'Add') return right.kind === 'string' ? right : left
  return isIntKind(left.kind) && (operator === 'Pow' || left.kind === right.kind) ? left : undefined
}

export function applyInfix(infix: Infix, ...operands: Operands): Expression {
  const [left, right] = checkOperands(infix.operator, operands)
  const span = spanning(left.span, right.span)
  if (!infix.assigns) {
    const { operator } = infix
    return { kind: 'binary', operator, left, right, span, type: resultType(operator, typeOf(left), typeOf(right)) }
  }
  if (left.kind === 'variable') left.variable.initial = undefined
  return { kind: 'assign', operator: infix.operator, left, right, span, type: undefined }
}
