import { expect, it } from 'vitest'
import { createRepl } from './repl.js'

function session(...inputs: string[]) {
  const repl = createRepl()
  return inputs.map((input) => repl.evaluate(input))
}

it('keeps definitions and variables, and gives values of any type', () => {
  const results = session(
    'struct Point { x: U256, y: I256 }',
    'fn twice(n: U256) -> U256 { return n * 2 }',
    'let mut n = 3',
    'n = twice(n)',
    '[Point { x: n, y: -7 / 2i }]',
  )
  expect(results.map(({ text }) => text)).toEqual(['', '', '', '', '[{ x: 6n, y: -4n }]'])
})

it('shows a Debug message once, and forgets an input that fails', () => {
  expect(session('emit Debug(`hello`)', 'assert!(false, 9)', '1 + 1')).toMatchObject([
    { ok: true, events: ['hello'] },
    { ok: false, text: expect.stringContaining('Error Code: 9') },
    { ok: true, text: '2n', events: [] },
  ])
})

it('places an error within the input', () => {
  expect(session('let a = 1', 'a + nope')[1]).toMatchObject({
    diagnostics: [{ code: 'unknown-name', line: 1, column: 5 }],
  })
})

it('names the end of an input that is left open, and not the script around it', () => {
  expect(session('foo(')[0].text).toBe('Expected an expression, but found the end of the input')
})
