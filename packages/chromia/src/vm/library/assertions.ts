import { Halt } from '@quoin/core/engine'
import { isSortable } from '../../language/subtyping.js'
import { UNIT } from '../../language/types.js'
import { COMPARISONS } from '../arithmetic.js'
import type { Context } from '../context.js'
import { attempt } from '../invoke.js'
import { toText } from '../text.js'
import { type Closure, compare, equal, fail, type Value } from '../values.js'
import { type Library, typed } from './entry.js'

const check = (holds: boolean, message: () => string): undefined =>
  holds ? undefined : fail(message(), 'AssertionFailed')

/** Runs something that must fail, and gives a `rell.test.failure`. */
export function expectFailure(
  context: Context,
  action: () => Value,
  expected: string | undefined,
  otherwise: string,
): Value {
  const result = attempt(context, action)
  if (!(result instanceof Halt)) return fail(otherwise, 'AssertionFailed')
  if (result.reason === 'AssertionFailed') throw result
  check(result.message.includes(expected ?? ''), () => `expected to contain <${expected}> but was <${result.message}>`)
  return [result.message]
}

const ORDERS = { lt: '<', gt: '>', le: '<=', ge: '>=' } as const

const bounded = (...names: (keyof typeof ORDERS)[]) =>
  typed(({ args: [type = UNIT], refuse }) => {
    if (!isSortable(type)) refuse(`${type.name} has no order`)
    return (actual: Value, ...bounds: Value[]) => {
      for (const [index, name] of names.entries()) {
        const holds = COMPARISONS[ORDERS[name]]?.(compare(actual, bounds[index])) ?? false
        check(holds, () => `comparison failed: ${toText(type, actual)} ${ORDERS[name]} ${toText(type, bounds[index])}`)
      }
      return undefined
    }
  })

const ASSERTIONS: Library = {
  'assert_equals(actual: A, expected: A): unit': typed(
    ({ args: [type = UNIT] }) =>
      (actual: Value, expected: Value) =>
        check(equal(actual, expected), () => `expected <${toText(type, expected)}> but was <${toText(type, actual)}>`),
  ),
  'assert_not_equals(actual: A, illegal: A): unit': typed(
    ({ args: [type = UNIT] }) =>
      (actual: Value, illegal: Value) =>
        check(!equal(actual, illegal), () => `expected not <${toText(type, illegal)}>`),
  ),
  'assert_true(actual: boolean): unit': (actual: boolean) => check(actual, () => 'expected <true>'),
  'assert_false(actual: boolean): unit': (actual: boolean) => check(!actual, () => 'expected <false>'),
  'assert_null(actual: anything): unit': typed(
    ({ args: [type = UNIT] }) =>
      (actual: Value) =>
        check(actual === null, () => `expected <null> but was <${toText(type, actual)}>`),
  ),
  'assert_not_null(actual: anything): unit': (actual: Value) => check(actual !== null, () => 'expected not <null>'),
  'assert_fails(fn: () -> R): rell.test.failure'(fn: Closure) {
    return expectFailure(this, () => fn.call(this, []), undefined, 'code did not fail')
  },
  'assert_fails(expected_message: text, fn: () -> R): rell.test.failure'(expected: string, fn: Closure) {
    return expectFailure(this, () => fn.call(this, []), expected, 'code did not fail')
  },
  ...Object.fromEntries(
    (['lt', 'gt', 'le', 'ge'] as const).map((name) => [`assert_${name}(actual: A, expected: A): unit`, bounded(name)]),
  ),
  ...Object.fromEntries(
    (['gt', 'ge'] as const).flatMap((low) =>
      (['lt', 'le'] as const).map((high) => [
        `assert_${low}_${high}(actual: A, least_expected: A, greatest_expected: A): unit`,
        bounded(low, high),
      ]),
    ),
  ),
}

/** Each assertion is global, and in `rell.test` too. */
export const assertionLibrary: Library = {
  ...ASSERTIONS,
  ...Object.fromEntries(Object.entries(ASSERTIONS).map(([signature, entry]) => [`rell.test.${signature}`, entry])),
  'rell.test.failure#message: text': ([message]: [string]) => message,
}
