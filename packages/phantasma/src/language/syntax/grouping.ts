import type { Operand } from './tree.js'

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

export interface Builder<T> {
  leaf(index: number): T
  unary(operator: string, operand: T, index: number): T
  binary(operator: string, left: T, right: T): T
}

/** The usual grouping: by precedence, from the left, and `^` from the right. */
export function group<T>(
  operands: readonly Pick<Operand, 'signs'>[],
  operators: readonly string[],
  build: Builder<T>,
): T {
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
