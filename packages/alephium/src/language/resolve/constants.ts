import type { Value } from '@quoin/serialization/ralph/internal'
import { MAX_TYPE_SIZE } from '../limits.js'
import { reject } from '../report.js'
import type { Expression, Name } from '../syntax/tree.js'
import { binaryType, foldUnary, operatorOf, unaryType } from './operators.js'
import { SCALARS } from './types.js'

/** Gives a constant's value, or rejects its name. */
export type ConstantLookup = (name: Name) => Value

const RULE = 'invalid-constant'

/** Works out an expression of literals, constants and operators. */
export function evaluate(expression: Expression, lookup: ConstantLookup): Value {
  switch (expression.kind) {
    case 'literal':
      return expression.value
    case 'variable':
    case 'member':
      return lookup(expression.name)
    case 'group':
      return evaluate(expression.inner, lookup)
    case 'unary': {
      const operand = evaluate(expression.operand, lookup)
      unaryType(expression, SCALARS[operand.type])
      return foldUnary(operand) ?? reject(RULE, 'The result does not fit into I256', expression)
    }
    case 'binary': {
      const left = evaluate(expression.left, lookup)
      const right = evaluate(expression.right, lookup)
      const { operator: symbol } = expression
      const operator = operatorOf(symbol)
      binaryType(symbol, SCALARS[left.type], SCALARS[right.type], expression)
      const result = operator.fold(left, right)
      if (result?.type === 'ByteVec' && result.value.length > MAX_TYPE_SIZE) {
        reject('limit', `A joined constant may hold at most ${MAX_TYPE_SIZE} bytes`, expression)
      }
      if (result) return result
      if (!operator.ops[left.type]) reject('type-mismatch', `\`${symbol}\` does not apply to ${left.type}`, expression)
      return reject(RULE, whyNoResult(left, right), expression)
    }
    default:
      return reject(RULE, 'A constant is made only of literals, other constants and operators', expression)
  }
}

export function whyNoResult(left: Value, right: Value): string {
  return right.value === 0n ? 'This divides by zero' : `The result does not fit into ${left.type}`
}

export function evaluateSize(expression: Expression, lookup: ConstantLookup): number {
  const size = evaluate(expression, lookup)
  return size.type === 'U256'
    ? Number(size.value)
    : reject(RULE, `An array's size is U256, not ${size.type}`, expression)
}
