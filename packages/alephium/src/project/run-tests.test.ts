import { memoryFiles } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { runTests } from './run-tests.js'

const counter = (tests: string): string => `Contract Counter(limit: U256, mut count: U256) {
  @using(updateFields = true, checkExternalCaller = false)
  pub fn add(n: U256) -> U256 {
    emit Debug(\`adding \${n}\`)
    assert!(count + n <= limit, 7)
    count += n
    return count
  }
  fn pair() -> (U256, U256) { return limit, count }
${tests}
}`

const run = (text: string) => runTests(memoryFiles({ '/p/counter.ral': text }), ['/p'])
const failureOf = (tests: string) => run(counter(tests)).results[0]?.failure

test('each case has its own result, line and Debug messages, and a failure stops no other', () => {
  const { results } = run(
    counter(`test "adds"
      before Self(5, 1) { testEqual!(add(2), 4) }
      before Self(5, 1) after Self(5, 3) { testError!(add(9), 7) testCheck!(add(2) == 3) }`),
  )
  expect(results).toEqual([
    {
      name: 'Counter:adds',
      file: '/p/counter.ral',
      line: 11,
      output: ['adding 2'],
      failure: expect.stringContaining('left(U256(3))'),
    },
    { name: 'Counter:adds', file: '/p/counter.ral', line: 12, output: ['adding 9', 'adding 2'] },
  ])
})

test('a failure inside a call shows its line and the way there', () => {
  const failure = failureOf('test "t" { let _ = add(1) }')
  expect(failure).toMatch(/Error Code: 7[\s\S]*> 5 \|\s+assert!/)
  expect(failure).toContain('  at Counter.add (counter.ral:5:5)\n  at counter.ral:10:20')
})

test.each([
  ['test "t" { testCheck!(limit > 0) }', 'the condition is false'],
  ['test "t" { testFail!(add(0)) }', 'did not throw'],
  ['test "t" before Self(5, 1) after Self(5, 1) { count = 2 }', '`count` is U256(2), not U256(1)'],
  ['test "t" before Self{ALPH: 1 alph}(0, 0) after Self{ALPH: 2}(0, 0) {}', 'holds 1000000000000000000 of ALPH, not 2'],
  ['test "t" { testEqual!(pair()._0, 0) }', 'no room for temporary values'],
  ['test "t" with group = 4 {}', 'There is no group 4'],
  ['test "t" with blockTimeStamp = 5 {}', 'is not supported'],
])('%s fails, and says why', (tests, reason) => {
  expect(failureOf(tests)).toContain(reason)
})

test('an inherited test runs in each heir', () => {
  const heirs = ['B', 'C'].map((name) => `Contract ${name}() extends A() { pub fn f() -> () {} }`)
  const { results } = run(['Abstract Contract A() { test "t" {} }', ...heirs].join('\n'))
  expect(results.map(({ name, failure }) => [name, failure])).toEqual([
    ['A:t (in B)', undefined],
    ['A:t (in C)', undefined],
  ])
})

test('nothing runs while the project has errors', () => {
  expect(run(counter('test "t" { limit = 1 }'))).toMatchObject({ results: [], diagnostics: [{ code: 'immutable' }] })
})
