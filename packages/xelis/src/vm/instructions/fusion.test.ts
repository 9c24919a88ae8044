import { Halt, Source } from '@quoin/core/engine'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compile } from '../../language/compile.js'
import { LIMITS } from '../../release/limits.js'
import { Code } from '../code.js'
import { Machine } from '../machine.js'
import { int, NULL } from '../values.js'

class Bare extends Machine {
  syscalls() {
    return []
  }

  print() {}
}

const codeOf = (body) =>
  new Code(compile(new Source('a.slx', `entry main(a: u64, b: u64) { ${body} }`)).compiled.module)

/** A watched machine runs each instruction by itself. */
function outcomeOf(code, args, { gas = 10_000, taken = 0, watched = false }) {
  const vm = new Bare({ code, address: '', caller: undefined, deposits: new Map() }, gas)
  if (watched) vm.inspector = { enter() {}, exit() {}, before() {}, after() {} }
  vm.stack.push(...Array(taken).fill(NULL))
  try {
    const values = args.map((value) => int('u64', value))
    return { value: vm.run(0, values).at(-1).value, gas: vm.gas }
  } catch (error) {
    if (!(error instanceof Halt)) throw error
    return { halt: error.message, gas: vm.gas }
  }
}

const variable = fc.constantFrom('a', 'b')
const operand = fc.constantFrom('a', 'b', '0', '1', '65')
const arithmetic = fc.constantFrom('+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>')
const comparison = fc.constantFrom('<', '<=', '>', '>=', '==', '!=')
const statement = fc.oneof(
  fc.tuple(variable, arithmetic, operand).map(([left, sign, right]) => `${left} ${sign}= ${right};`),
  fc.tuple(variable, arithmetic, operand).map((parts) => `b = a + (${parts.join(' ')});`),
  fc.tuple(variable, comparison, operand).map((parts) => `if ${parts.join(' ')} { a += 3; }`),
)

test('operators on variables give the same value, gas and halt as their instructions do one by one', () => {
  const number = fc.bigInt(0n, 2n ** 64n - 1n)
  const limits = fc.oneof(
    fc.record({ gas: fc.nat(200) }),
    fc.record({ taken: fc.integer({ min: LIMITS.stack - 4, max: LIMITS.stack - 2 }) }),
    fc.constant({}),
  )
  const body = fc.array(statement, { minLength: 1, maxLength: 5 })
  const property = fc.property(body, fc.tuple(number, number), limits, (statements, args, setting) => {
    const code = codeOf(`${statements.join(' ')} return a ^ b;`)
    expect(outcomeOf(code, args, setting)).toEqual(outcomeOf(code, args, { ...setting, watched: true }))
  })
  fc.assert(property, { numRuns: 1000 })
})

test('operands that never reach the stack still need room on it', () => {
  const code = codeOf('return a + (a + b);')

  expect(outcomeOf(code, [1, 2], { taken: LIMITS.stack - 3 }).value).toBe(4n)
  expect(outcomeOf(code, [1, 2], { taken: LIMITS.stack - 2 }).halt).toContain('stack overflow')
})
