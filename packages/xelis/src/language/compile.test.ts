import { Source } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { compile } from './compile.js'

const main = (body: string): string => `entry main() {\n  ${body}\n}`
const found = (...lines: string[]): string[] =>
  compile(new Source('main.slx', lines.join('\n'))).diagnostics.map(
    ({ code, frame }) => `${code} ${frame?.match(/> +(\d+)/)?.[1]}`,
  )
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

test.each([
  ['fire_event(1, 2)', 'fire_rpc_event'],
  ['Hash::sha256(b"a")', 'Hash::sha3'],
  ['let m: map<u8, u8> = {}; m.remove(1)', 'shift_remove'],
  ['get_caller().unwrap().to_public_key_bytes()', 'to_point().to_bytes()'],
  ['"abc".substring(1, 2)', 'substring_range'],
  ['MemoryStorage::new()', 'Pass false'],
  ['Asset::create(1, "a", "A", 8, null)', 'MaxSupplyMode::None'],
  ['Signature::from_bytes(b"").verify(b"", get_caller().unwrap())', 'to_point()'],
  ['let tx: Transaction = Transaction::current()', 'unwrap()'],
  ['let raw: u8[] = "a".to_bytes()', 'to_array()'],
  ['Hash::blake3([1u8])', 'to_bytes()'],
  ['let raw: Bytes = b""', 'lower case: bytes'],
])('%s, from an earlier release, is pointed to %s', (body, replacement) => {
  expect(first(main(`${body}; return 0;`))?.hint).toContain(replacement)
})

test.each([
  ['u64', 'return n;', ['exit-code 1']],
  ['u64', 'return 5;', ['exit-code 1']],
  ['optional<u64>', 'if n == 0 { return null; } return n;', ['exit-code 1']],
  ['optional<u64>', 'return Storage::new().load(n);', ['exit-code 1']],
  ['any', 'return n;', ['exit-code 1']],
  ['u64', 'if n == 0 { return 5; } return 0;', []],
  ['any', 'if n == 0 { return 5; } return "done";', []],
  ['u128', 'return n as u128;', []],
  ['u128', 'return Storage::new().load(n).unwrap_or(1);', ['fallback-type 1']],
  ['u8', 'let m: u8 = Storage::new().load(n).unwrap_or(0); return m;', ['fallback-type 1']],
  ['u8', 'let m: u8 = Storage::new().load(n).unwrap_or(0u8); return m;', []],
])('an entry that gives %s by `%s` has the warnings %j', (type, body, warnings) => {
  expect(found(`entry main(n: u64) -> ${type} { ${body} }`)).toEqual(warnings)
})

test('each function has its first error reported, and leaves nothing behind for the next', () => {
  const errors = found(
    'fn a(n: u64) -> u64 { while true { let m: u64 = (((missing))); let s: string = "}"; } return n; }',
    'fn b(n: u64) -> u64 { return (((((a(n)))))); }',
    'fn c() { break; }',
    'fn d() -> u64 { return m; }',
    'fn e() -> u64 { }',
    'struct Broken { x: Missing }',
    'fn f(broken: Broken) { }',
  )
  expect(errors).toEqual(['unknown-name 1', 'outside-loop 3', 'unknown-name 4', 'missing-return 5', 'unknown-type 6'])
})

test('a comment does not hide the code after a lone carriage return', () => {
  const lines = ['entry a() { return 0; }', '// the second', 'entry b() { return 0; }', '']
  expect(first(lines.join('\r'))?.hint).toContain('LF or CRLF')
  expect(first(lines.join('\r\n'))).toBeUndefined()
})

test('a missing brace or quote is one error, and a file has at most 50', () => {
  expect(found('fn a() { if true { }', 'fn b() { }')).toEqual(['syntax 2'])
  expect(found('fn a() { missing; }', 'fn b() { "open }', 'fn c() { }')).toEqual(['unknown-name 1', 'syntax 2'])
  expect(found(...Array.from({ length: 60 }, (_, index) => `fn f${index}() { missing; }`))).toHaveLength(50)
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
