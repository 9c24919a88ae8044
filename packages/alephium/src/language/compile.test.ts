import { Source } from '@quoin/core/engine'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { type CompilerOptions, compile, templateOf } from './index.js'
import { REJECTED, unmark } from './testing/rejected.js'

const run = (code: string, options?: CompilerOptions) => compile([new Source('a.ral', code)], { options })

function errorsOf(code: string) {
  const { report } = run(code)
  return report.errors.map((error) => report.diagnostic('error', error))
}

const inFunction = (body: string): string => `Contract A() { pub fn f() -> () {\n${body}\n} }`

describe('errors', () => {
  test.each(REJECTED)('%s is rejected where the node rejects it', (_, rule, marked) => {
    const { code, line, column } = unmark(marked)
    expect(errorsOf(code)).toMatchObject([{ code: rule, line, column }])
  })

  test('each faulty statement is reported, and what depends on it is not', () => {
    const errors = errorsOf(inFunction('let a = missing\nlet b = a + 1\nlet mut c = 1\nc = true\nemit Gone()'))
    expect(errors.map(({ line, code }) => [line, code])).toEqual([
      [2, 'unknown-name'],
      [5, 'type-mismatch'],
      [6, 'unknown-name'],
    ])
  })

  test('a syntax error hides none in later functions or contracts', () => {
    const code = 'Contract A() {\n  fn f() -> () { let = 1 }\n  fn ok() -> () {}\n  fn g() { }\n}\nContract B( {}'
    expect(errorsOf(code).map(({ line }) => line)).toEqual([2, 4, 6])
  })

  test('a contract without errors is compiled beside one that has them', () => {
    const { contracts } = run(`${inFunction('g()')}\nContract B() { pub fn f() -> () {} }`)
    expect(contracts.map(({ checked }) => checked.unit.name)).toEqual(['B'])
  })

  test('an error in an inherited function is reported once, whatever the number of heirs', () => {
    const heirs = ['B', 'C'].map((name) => `Contract ${name}() extends A() {}`).join('\n')
    expect(errorsOf(`Abstract ${inFunction('let _ = x')}\n${heirs}`)).toHaveLength(1)
  })

  test.each([
    ['let amount = 1\nlet _ = amuont', 'Did you mean `amount`?'],
    ['assert(true, 1)', 'A built-in ends in `!`: `assert!`'],
    ['let _ = alphRemaining!(callerAddress!())', 'It is now written `tokenRemaining!(address, ALPH)`'],
    ['let _ = #00 + #01', 'Bytes are joined with `++`'],
    ['/* note */', 'Ralph has only `//` comments'],
  ])('%j comes with a fix', (body, hint) => {
    expect(errorsOf(inFunction(body))).toMatchObject([{ hint }])
  })

  test('inline functions three deep compile only in the order that the node can handle', () => {
    const [a, b, c] = ['a() -> U256 { return b() }', 'b() -> U256 { return c() }', 'c() -> U256 { let x = 1 return x }']
    const contract = (...order: string[]) =>
      `Contract A() { pub fn f() -> U256 { return a() } @inline fn ${order.join(' @inline fn ')} }`
    expect(errorsOf(contract(a, b, c))).toEqual([])
    expect(errorsOf(contract(c, b, a))).toMatchObject([{ code: 'unsupported-by-node' }])
  })

  test('a character that cannot be seen is named', () => {
    expect(errorsOf(inFunction('let\u00a0x = 1'))[0]?.message).toContain('U+00A0')
  })
})

describe('warnings', () => {
  const code = `Contract A(idle: U256, mut n: U256) {
    const K = 1
    fn hidden() -> U256 { return 1 }
    fn one() -> U256 { return 1 }
    @using(preapprovedAssets = true) pub fn f(p: U256) -> () { n = 1 one() }
  }`
  const rules = (options?: CompilerOptions) => run(code, options).contracts[0]?.warnings.map(({ rule }) => rule)

  test.each([
    ['ignoreUnusedConstantsWarnings', 'unused-constant'],
    ['ignoreUnusedVariablesWarnings', 'unused-variable'],
    ['ignoreUnusedFieldsWarnings', 'unused-field'],
    ['ignoreUnusedPrivateFunctionsWarnings', 'unused-function'],
    ['ignoreUpdateFieldsCheckWarnings', 'undeclared-update'],
    ['ignoreCheckExternalCallerWarnings', 'unchecked-caller'],
    ['ignoreUnusedFunctionReturnWarnings', 'unused-result'],
  ])('%s silences %s and nothing else', (option, rule) => {
    expect(rules()).toContain(rule)
    expect(rules({ [option]: true })).toEqual(rules()?.filter((one) => one !== rule))
  })
})

describe('limits', () => {
  const chain = (count: number, link: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => link(index)).join('\n')
  const inlines = (count: number, body: (next: string) => string): string =>
    `Contract A() { pub fn f() -> () { g0() }\n${chain(count, (n) => `@inline fn g${n}() -> () { ${body(`g${n + 1}()`)} }`)}\n@inline fn g${count}() -> () {} }`

  test.each([
    ['brackets', inFunction(`let _ = ${'('.repeat(50_000)}1`)],
    ['blocks', inFunction('if (true) { '.repeat(50_000))],
    ['conditions without brackets', inFunction(`let c = true ${'if c { '.repeat(50_000)}`)],
    ['operators', inFunction(`let _ = 1${' + 1'.repeat(50_000)}`)],
    ['types', `struct S { x: ${'['.repeat(50_000)} }`],
    ['items', inFunction('let _ = [[0; 60000]; 60000]')],
    ['repeated items', inFunction(`let _ = ${'len!(['.repeat(4)}0${'; 60000])'.repeat(4)}`)],
    ['doubled constants', `const A0 = #00\n${chain(60, (n) => `const A${n + 1} = A${n} ++ A${n}`)}`],
    [
      'doubled structs',
      `struct S0 { a: U256 }\n${chain(60, (n) => `struct S${n + 1} { a: S${n}, b: S${n} }`)}\nTxScript T(s: S60) { return }`,
    ],
    [
      'nested structs',
      `struct S0 { a: U256 }\n${chain(300, (n) => `struct S${n + 1} { a: S${n} }`)}\nTxScript T(s: S300) { return }`,
    ],
    [
      'parents',
      `${chain(300, (n) => `Abstract Contract C${n}() extends C${n + 1}() {}`)}\nAbstract Contract C300() {}`,
    ],
    ['doubled inline calls', inlines(40, (next) => `${next} ${next}`)],
    ['nested inline calls', inlines(300, (next) => next)],
  ])('too many %s are refused', (_, code) => {
    expect(errorsOf(code)[0]?.code).toBe('limit')
  })

  test('the longest expression and the deepest nesting compile', () => {
    const body = `let x = 1\nlet _ = ${'('.repeat(95)}x${' + x'.repeat(1000)}${')'.repeat(95)}`
    expect(errorsOf(inFunction(body))).toEqual([])
  })

  test('errors stop at a hundred', () => {
    expect(errorsOf(inFunction('g()\n'.repeat(500)))).toHaveLength(100)
  })
})

describe('any text', () => {
  const tokens = `Contract A ( ) { } [ ] pub fn f -> U256 let mut x = 1 1i if else return , : ; . + - ! # @ \` $ emit Debug test " struct const enum for while`

  test('gives code or an error inside the file, and never an exception', () => {
    const soup = fc.array(
      fc.oneof(fc.constantFrom(...tokens.split(' ')), fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 25 },
    )
    fc.assert(
      fc.property(soup, fc.boolean(), (parts, wrapped) => {
        const code = wrapped ? inFunction(parts.join(' ')) : parts.join(' ')
        const { report, program } = run(code)
        expect(report.failures === 0 ? program : report.errors[0]).toBeDefined()
        for (const { range } of report.errors) expect(range.at).toBeLessThanOrEqual(code.length)
      }),
      { numRuns: 1000 },
    )
  })

  test('an integer is the same however it is spelled', () => {
    const bytes = (literal: string) =>
      run(`TxScript T { let _ = ${literal} }`).scripts.map(({ release }) => templateOf(release))
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 256n - 1n), (value) => {
        const digits = `${value}`.padStart(19, '0')
        const spellings = [
          `0x${value.toString(16)}`,
          [...digits].join('_'),
          `${value}00e-2`,
          `${digits.slice(0, -18)}.${digits.slice(-18)} alph`,
        ]
        expect(bytes(`${value}`)).toHaveLength(1)
        for (const spelling of spellings) expect(bytes(spelling)).toEqual(bytes(`${value}`))
      }),
    )
  })
})

test("an asset script compiles to the chain's script for Schnorr addresses", () => {
  const code = `AssetScript Lock(key: ByteVec) {
    pub fn open() -> () { verifyBIP340Schnorr!(txId!(), key, getSegregatedSignature!()) }
  }`
  const { scripts } = compile([new Source('lock.ral', code)], { stateless: true })
  expect(scripts.map(({ release }) => templateOf(release))).toEqual(['0101000000000458{0}8685'])
})
