import { formatValue } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Problems } from '../problems.js'
import type { Expression } from '../syntax.js'
import { check, codesOf, DEPLOYER, diagnosticsOf } from '../testing/check.js'
import { parse, parseEitherWay } from './parser.js'

function show(expression: Expression): string {
  switch (expression.kind) {
    case 'list':
      return `(${expression.items.map(show).join(' ')})`
    case 'atom':
      return expression.name
    case 'literal':
      return formatValue(expression.value)
    case 'trait-name':
      return `'${expression.contract}.${expression.name}`
    case 'trait-reference':
      return `<${expression.alias}>`
  }
}

function read(text: string, epoch: 2.05 | 4 = 4, parser = parse): string {
  const problems = new Problems()
  const { forms } = parser(text, DEPLOYER, epoch, problems)
  return problems.isEmpty ? forms.map(show).join(' ') : problems.found.map(({ code }) => code).join()
}

describe('reading', () => {
  test.each([
    ['{a: 1, b: u2,}', '(tuple (a 1) (b u2))'],
    ['(f ;; why\n x)', '(f x)'],
    ['.pool .pool.trait <t>', `'${DEPLOYER}.pool '${DEPLOYER}.pool.trait <t>`],
    ['007 -0 0x 0xAb', '7 0 0x 0xab'],
    ['(- -1 >= a<b sha512/256)', '(- -1 >= a<b sha512/256)'],
    [`u${2n ** 128n - 1n} ${-(2n ** 127n)}`, `u${2n ** 128n - 1n} ${-(2n ** 127n)}`],
  ])('reads %j', (text, expected) => expect(read(text)).toBe(expected))

  test('counts a UTF-8 string in code points', () => {
    const [form] = parse('u"a\\u{1F600}\\n"', DEPLOYER, 4, new Problems()).forms
    expect(form).toMatchObject({ value: { value: 'a😀\n', type: { length: 3 } } })
  })

  test.each([
    [`u${2n ** 128n}`, 'invalid-literal'],
    [`${2n ** 127n}`, 'invalid-literal'],
    ['0xabc', 'invalid-literal'],
    ['12ab', 'invalid-literal'],
    ['"\\q"', 'invalid-literal'],
    ['"\\0"', 'invalid-literal'],
    ['u"\\u{D800}"', 'invalid-literal'],
    [`'${DEPLOYER.slice(0, -1)}N`, 'invalid-literal'],
    [`.${'a'.repeat(41)}`, 'invalid-name'],
    ['a'.repeat(129), 'invalid-name'],
    ['_a', 'invalid-name'],
    ['(f(g))', 'syntax'],
    ['{a 1}', 'syntax'],
    ['{a: 1 b: 2}', 'syntax'],
    ['; one', 'syntax'],
    ['(f))', 'syntax'],
    ['"open', 'syntax'],
  ])('refuses %j', (text, code) => expect(read(text)).toBe(code))

  test('prints what it read in a form that reads the same', () => {
    const leaf = fc.oneof(
      fc.stringMatching(/^[a-t][a-z0-9!?+<>=/*_-]{0,8}$/),
      fc.bigInt(-(2n ** 127n), 2n ** 127n - 1n).map(String),
      fc.stringMatching(/^[ !#-[\]-~]{0,10}$/).map((text) => `"${text}"`),
    )
    const { tree } = fc.letrec<{ tree: string }>((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        leaf,
        fc.array(tie('tree'), { maxLength: 4 }).map((items) => `(${items.join(' ')})`),
      ),
    }))
    fc.assert(fc.property(tree, (text) => read(text) === text && read(text, 2.05) === text))
  })

  test('gives any text a verdict, with every diagnostic inside the file', () => {
    const pieces = [
      '(',
      ')',
      '{',
      '}',
      ',',
      ':',
      ' ',
      '\n',
      ';;',
      '"',
      'u',
      '1',
      '.',
      "'",
      '<t>',
      '\\',
      'let',
      'if',
      'map',
      'define-public',
      'x',
    ]
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(''))
    fc.assert(
      fc.property(texts, fc.constantFrom(2.05, 4), (text, epoch) => {
        const analysis = check(text, { epoch })
        const lines = text.split('\n').length
        return (
          analysis.ok || (analysis.diagnostics.length > 0 && analysis.diagnostics.every(({ line }) => line <= lines))
        )
      }),
      { numRuns: 1000 },
    )
  })
})

describe('before epoch 2.1', () => {
  test.each(['{a:1}', '(a)(b)', '.c.my_trait'])('refuses %j, which a project may still use', (text) => {
    expect(read(text, 2.05)).toMatch(/syntax|invalid-name/)
    expect(read(text, 2.05, parseEitherWay)).toBe(read(text))
  })

  test('takes a contract name that starts like a uint', () => {
    expect(read('.u2-pool', 2.05, parseEitherWay)).toBe(`'${DEPLOYER}.u2-pool`)
    expect(read('.u2-pool')).toBe('invalid-name')
  })

  test('ends a comment at a tab', () => expect(read(';; a\tb', 2.05)).toBe('b'))
})

describe('diagnostics', () => {
  test('reports several malformed tokens in one run', () => {
    expect(diagnosticsOf('(+ 1x\n   0x1)').map(({ line, column }) => [line, column])).toEqual([
      [1, 4],
      [2, 4],
    ])
  })

  test('points at the form that a missing bracket leaves open', () => {
    expect(diagnosticsOf('(a)\n(define-private (f) (ok 1)\n(b)')).toMatchObject([{ line: 2, column: 1 }])
  })

  test('names a character that the chain refuses, even in a comment', () => {
    expect(diagnosticsOf(';; café')).toMatchObject([{ column: 7, message: expect.stringMatching(/U\+00E9.*comments/) }])
    expect(codesOf('1\r\n2\r\n')).toEqual(['invalid-character'])
  })

  test('stops at 100 problems', () => expect(codesOf(') '.repeat(5000))).toHaveLength(100))
})

describe('nesting', () => {
  const nested = (depth: number) => `${'(begin '.repeat(depth)}1${')'.repeat(depth)}`

  test.each([
    [3.3, 68, true],
    [3.4, 132, false],
  ] as const)('in epoch %s reaches %i', (epoch, depth, unminable) => {
    expect(codesOf(nested(depth), { epoch })).toEqual([])
    expect(check(nested(depth + 1), { epoch })).toMatchObject({
      unminable,
      diagnostics: [{ code: 'nesting-too-deep' }],
    })
  })

  test('refuses a million brackets without overflowing', () => {
    expect(codesOf('('.repeat(1_000_000))).toEqual(['nesting-too-deep'])
    expect(codesOf('{a: '.repeat(100_000))).toEqual(['nesting-too-deep'])
  })
})
