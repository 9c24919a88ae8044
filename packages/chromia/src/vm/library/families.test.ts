import { describe, expect, test } from 'vitest'
import { simple } from '../../language/types.js'
import { ONE } from '../numbers.js'
import { format } from './format.js'
import { compactJson } from './json.js'
import { timeLibrary } from './time.js'

describe('text.format, as java.util.Formatter specifies it', () => {
  test.each([
    ['%,012d', 'integer', -1_234_567n, '-001,234,567'],
    ['%(d', 'integer', -5n, '(5)'],
    ['%#X', 'integer', -1n, '0XFFFFFFFFFFFFFFFF'],
    ['%x', 'big_integer', -255n, '-ff'],
    ['%.1f%%', 'decimal', ONE / 4n, '0.3%'],
    ['%-4.2s|%<S', 'text', 'abc', 'ab  |ABC'],
    ['%d', 'text', 'abc', '%d'],
    ['%s %s', 'text', 'abc', '%s %s'],
  ] as const)('%s of a %s', (pattern, kind, value, expected) =>
    expect(format(pattern, [simple(kind)], [value])).toBe(expected),
  )
})

test('json keeps wide integers and the order of keys, and spells doubles as the JVM does', () => {
  expect(compactJson('{ "b": 12345678901234567890, "1": [1e3, 1e7, 0.50] }')).toBe(
    '{"b":12345678901234567890,"1":[1000.0,1.0E7,0.5]}',
  )
})

test('a time is written and read in UTC', () => {
  const run = (name: string, ...args: unknown[]): unknown => {
    const [, native] =
      Object.entries(timeLibrary).find(([signature]) => signature.startsWith(`rell.time.${name}(`)) ?? []
    return typeof native === 'function' && Reflect.apply(native, undefined, args)
  }
  const [pattern, text] = ["EEE d MMMM yyyy 'o''clock' h:mm a", "Thu 29 February 2024 o'clock 12:05 AM"]
  const ms = BigInt(Date.UTC(2024, 1, 29, 0, 5))
  expect([run('ms_to_text', pattern, ms), run('text_to_ms', pattern, text)]).toEqual([text, ms])
  expect(run('text_to_ms_or_null', pattern, 'Thursday')).toBeNull()
})
