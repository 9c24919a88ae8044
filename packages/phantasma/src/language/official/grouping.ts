import type { ModuleScope } from '../check/scope.js'
import { type Builder, group } from '../syntax/grouping.js'
import type { Operand, Run } from '../syntax/tree.js'
import { typeOf } from './difference.js'

/**
 * The official compiler has no precedence. Two plain operands make a pair. A sign takes all that follows it, and so
 * does an operator after a pair, after parentheses or after a `.` that is not an enum's.
 */
function groupOfficially<T>(
  { operands, operators }: Run,
  isPlain: (operand: Operand) => boolean,
  build: Builder<T>,
): T {
  const signed = (index: number, inner: T): T =>
    (operands[index]?.signs ?? []).reduceRight((operand, sign) => build.unary(sign, operand, index), inner)
  const from = (at: number): T => {
    const [first, second] = [operators[at], operators[at + 1]]
    if (!first) return signed(at, build.leaf(at))
    if (!second || !operands.slice(at, at + 2).every(isPlain))
      return signed(at, build.binary(first, build.leaf(at), from(at + 1)))
    const pair = build.binary(first, build.leaf(at), signed(at + 1, build.leaf(at + 1)))
    return signed(at, build.binary(second, pair, from(at + 2)))
  }
  return from(0)
}

const scramble = (value: bigint): bigint => BigInt.asUintN(61, (value ^ (value >> 29n)) * 0x9e3779b97f4a7c15n + 1n) + 2n

/** Stands for an operand's value: text for a string, and otherwise a number that no other operand has. */
type Probe = bigint | string

const numberOf = (probe: Probe): bigint =>
  typeof probe === 'bigint' ? probe : [...probe].reduce((sum, unit) => scramble(sum + BigInt(unit.charCodeAt(0))), 0n)

/** Operators that regroup without harm keep their meaning. Any other only mixes its operands. */
function combine(operator: string, left: Probe, right: Probe): Probe {
  if (operator === '+' && typeof left === 'string') return `${left},${right}`
  const [a, b] = [numberOf(left), numberOf(right)]
  const kept = { '+': a + b, '-': a - b, '*': a * b, '&&': a & b, '||': a | b, xor: a ^ b }[operator]
  return BigInt.asIntN(256, kept ?? scramble(scramble(a) + b))
}

/** Whether the official compiler would compute something else from the same operands and operators. */
export function groupsDifferently(module: ModuleScope, run: Run): boolean {
  const isPlain = ({ value, parenthesised }: Operand): boolean =>
    !parenthesised && value.kind !== 'call' && (value.kind !== 'member' || !module.facts.typed.has(value.target))
  const probe: Builder<Probe> = {
    leaf(index) {
      const operand = run.operands[index]
      return operand && typeOf(module, operand.value).kind === 'string'
        ? `#${index}`
        : scramble(scramble(BigInt(index)))
    },
    unary: (sign, operand) => (sign === '-' ? -numberOf(operand) : ~numberOf(operand)),
    binary: combine,
  }
  return group(run.operands, run.operators, probe) !== groupOfficially(run, isPlain, probe)
}
