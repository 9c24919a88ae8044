import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { run } from '../testing/programs.js'

const call = (text: string, method: string, ...args: string[]) =>
  run(
    `function main() = ${JSON.stringify(text)}.${method}(${args.map((arg) => JSON.stringify(arg))});`,
    {},
    { stepLimit: 200_000 },
  )

/** Patterns whose repeated parts take text, on which the JVM and JavaScript agree. */
const { pattern } = fc.letrec<{ pattern: string; piece: string }>((tie) => ({
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a', 'b', '.', '[ab]', '[^a]', '\\w'),
    fc.tuple(tie('piece'), tie('pattern')).map(([first, rest]) => `(?:${first}|${rest}c)`),
  ),
  pattern: fc
    .array(
      fc.tuple(tie('piece'), fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}', '(?=a)', '(?<!b)')),
      { maxLength: 3 },
    )
    .map((pieces) => pieces.flat().join('')),
}))

describe('regular expressions', () => {
  it('replace what those of JavaScript replace', () => {
    fc.assert(
      fc.property(pattern, fc.string({ unit: fc.constantFrom(...'abc'), maxLength: 6 }), (regex, text) => {
        expect(call(text, 'regex_replace', regex, '<$0>')).toBe(text.replace(new RegExp(regex, 'g'), '<$&>'))
      }),
    )
  })

  it.each([
    ['aaa', 'a*+a', 'null'],
    ['abc', '(?>ab|a)bc', 'null'],
    ['aB', 'a(?i)(b)', '[aB, B]'],
    ['AB', '(?i:a)b', 'null'],
    ['abab', '(?<x>ab)\\k<x>', '[abab, ab]'],
    ['ab', '(?:(a)|(b))+', '[ab, a, b]'],
    [']-', '[]\\w-]+', '[]-]'],
    ['A-b@x.y', '(?i)[\\w-.]+\\@\\Qx.y\\E', '[A-b@x.y]'],
    ['ab', 'a|b', 'null'],
    ['\u00a0', '\\s', 'null'],
    ['a', '[a&&b]', 'Unsupported: "&&" in the regular expression "[a&&b]" is not supported'],
    ['a', '(a', 'RuntimeError: Invalid regular expression: (a'],
  ])('match %s with %s as the JVM does', (text, regex, groups) => {
    expect(call(text, 'match_groups', regex)).toBe(groups)
  })

  it('take the longest number of a group that exists in a replacement', () => {
    expect(call('ab', 'regex_replace', '(a)(b)', '$21\\$')).toBe('b1$')
  })

  it('take a long text, and stop at the step limit where they would backtrack for years', () => {
    expect(call('a'.repeat(100_000), 'matches', '[a-z]*')).toBe('true')
    expect(call('a'.repeat(60), 'matches', '(a+)+b')).toBe('StepLimit: Stopped after 200000 steps')
  })
})

it('like takes escapes, and does not backtrack', () => {
  const results = ['a_c', 'a%', '%b%c', 'a\\_c', 'ab', '%c%c'].map((each) => call('abc', 'like', each))
  expect(results.join()).toBe('true,true,true,false,false,false')
  expect(call('a'.repeat(5000), 'like', `${'%a'.repeat(50)}b`)).toBe('false')
})
