import { Source } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { compile } from './compile.js'

const main = (body: string): string => `entry main() {\n  ${body}\n}`
const first = (text: string) => compile(new Source('main.slx', text)).diagnostics[0]

test.each([
  ['return missing;', 'unknown-name'],
  ['let a: u8 = 256; return 0;', 'out-of-range'],
  ['let a: bool = "yes"; return 0;', 'type-mismatch'],
  ['let a: Missing = 1; return 0;', 'unknown-type'],
  ['break;', 'outside-loop'],
  ['let 1: u64 = 1;', 'syntax'],
  ['fire_event(1, 2); return 0;', 'unknown-function'],
])('%s is refused as %s, on its line', (body, code) => {
  expect(first(main(body))).toMatchObject({ severity: 'error', code, frame: expect.stringContaining('> 2 |') })
})

test('a function that the release removed names the one in its place', () => {
  expect(JSON.stringify(first(main('fire_event(1, 2); return 0;')))).toContain('fire_rpc_event')
})

test.each([
  ['parentheses', `return ${'('.repeat(50_000)}1${')'.repeat(50_000)};`],
  ['blocks', `${'if true {'.repeat(50_000)}${'}'.repeat(50_000)} return 0;`],
  ['types', `let a: ${'optional<'.repeat(50_000)}u8${'>'.repeat(50_000)} = null; return 0;`],
  ['operators', `let a: u64 = 1; return a${' + a'.repeat(50_000)};`],
  ['negations', `let a: bool = ${'!'.repeat(50_000)}true; return 0;`],
  ['calls', `let a: string = ""; a${'.trim()'.repeat(50_000)}; return 0;`],
])('nested %s are refused', (_, body) => {
  expect(first(main(body))?.code).toMatch(/^too-(deep|large)$/)
})
