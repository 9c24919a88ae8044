import type { Expression } from './tree.js'

/** One operand of a run of operators, after its signs. */
export interface Operand {
  readonly signs: readonly string[]
  readonly value: Expression
  /** Whether it is in parentheses, or holds a `.`. */
  readonly compound: boolean
  readonly span: Expression['span']
}

const LEVELS = [
  ['||'],
  ['xor'],
  ['&&'],
  ['==', '!='],
  ['<', '<=', '>', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['^'],
]

export const precedenceOf = (operator: string): number => LEVELS.findIndex((level) => level.includes(operator))

interface Builder<T> {
  leaf(index: number): T
  unary(operator: string, operand: T, index: number): T
  binary(operator: string, left: T, right: T): T
}

/** The usual grouping: by precedence, from the left, and `^` from the right. */
export function group<T>(operands: readonly Operand[], operators: readonly string[], build: Builder<T>): T {
  let at = 0
  const climb = (least: number): T => {
    const index = at
    let left = (operands[index]?.signs ?? []).reduceRight(
      (inner, sign) => build.unary(sign, inner, index),
      build.leaf(index),
    )
    for (let operator = operators[at]; operator && precedenceOf(operator) >= least; operator = operators[at]) {
      at++
      left = build.binary(operator, left, climb(precedenceOf(operator) + (operator === '^' ? 0 : 1)))
    }
    return left
  }
  return climb(0)
}

/**
 * The official compiler has no precedence. Two plain operands make a pair; a sign, or an operator after a pair or after
 * a compound operand, takes all that follows.
 */
function groupOfficially<T>(operands: readonly Operand[], operators: readonly string[], build: Builder<T>, at = 0): T {
  const signed = (index: number, inner: T): T =>
    (operands[index]?.signs ?? []).reduceRight((operand, sign) => build.unary(sign, operand, index), inner)
  const rest = (index: number): T => groupOfficially(operands, operators, build, index)
  const [first, second] = [operators[at], operators[at + 1]]
  if (!first) return signed(at, build.leaf(at))
  if (!second || operands[at]?.compound || operands[at + 1]?.compound)
    return signed(at, build.binary(first, build.leaf(at), rest(at + 1)))
  return signed(
    at,
    build.binary(second, build.binary(first, build.leaf(at), signed(at + 1, build.leaf(at + 1))), rest(at + 2)),
  )
}

const scramble = (value: bigint): bigint => BigInt.asUintN(61, (value ^ (value >> 29n)) * 0x9e3779b97f4a7c15n + 1n) + 2n

/** Operators that regroup without harm keep their meaning; any other only mixes its operands. */
const PROBE: Builder<bigint> = {
  leaf: (index) => scramble(scramble(BigInt(index))),
  unary: (sign, operand) => (sign === '-' ? -operand : ~operand),
  binary(operator, a, b) {
    const kept = { '+': a + b, '-': a - b, '*': a * b, '&&': a & b, '||': a | b, xor: a ^ b }[operator]
    return BigInt.asIntN(256, kept ?? scramble(scramble(a) + b))
  },
}

/** Whether the official compiler would compute something else from the same text. */
export function groupsDifferently(operands: readonly Operand[], operators: readonly string[]): boolean {
  return operators.length > 0 && group(operands, operators, PROBE) !== groupOfficially(operands, operators, PROBE)
}
