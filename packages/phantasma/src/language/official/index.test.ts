import { expect, it } from 'vitest'
import { deploy, diagnosticsOf } from '../../testing/deploy.js'

const wrap = (body) => `struct box { n: number; } enum Tone { Low, High }
contract demo {
  import Array; import Call; import Map; import Math; import Storage; import Time;
  global g: number; global sums: storage_map<number, number>;
  private peek(): number { return g; }
  private bump() { g += 1; }
  private units(d: decimal<4>): number { return d; }
  public run(a: number): number { ${body} }
}`

// `a` is 3. Beside Quoin's result is that of the official compiler's script, or the halt that it ends in.
it.each([
  ['return 1 + 2 * a;', 7n, 9n, 'no operator precedence'],
  ['return -1 + a;', 2n, -4n, 'no operator precedence'],
  ['return 9 - a - 2 - 1;', 3n, 5n, 'no operator precedence'],
  ['local s = "" + "" + a + a; return s.toNumber();', 33n, 6n, 'no operator precedence'],
  ['if (a == 1 + 1) { return 1; } return 0;', 0n, 1n, 'no operator precedence'],
  ['g = a; return this.peek();', 3n, 0n, 'stores g only when this method ends'],
  ['this.bump(); return g;', 1n, 0n, 'loses the change'],
  ['Storage.write("g", a); return g;', 3n, 0n, 'loses the change'],
  ['if (a > 0) { g = 1; } else if (a < 0) { g = 2; } return 5;', 5n, 0n, 'after an else if'],
  ['local n = 0; for (local i = 0; i < 2; i++) { n += 1; if (n == 1) { continue; } } return n;', 2n, 3n, 'the step'],
  ['return Math.min(a, 1);', 1n, 3n, 'first argument'],
  ['local r = {1}; Array.push<number>(r, a); return Array.length(r);', 2n, 1n, 'as it was'],
  ['sums[a] = 2; sums[a] += 1; return sums[a];', 3n, 1n, 'ignores the operator'],
  ['local d: decimal<4> = 1.5; return d;', 15000n, 15n, 'does not scale'],
  ['return this.units(1.5);', 15000n, 15n, 'does not scale'],
  ['local d = 1.00; d += 0.5; return d;', 150n, 105n, 'does not scale'],
  ['local y = a + 7; local x: number; if (a < 0) { x = 1; } return x;', 0n, 3n, 'does not clear x'],
  ['local t = Time.unix(1); local n: number = t + 5; return n;', 6n, 'InvalidCast', 'timestamp plus a number'],
  ['local n: number = Time.unix(3); if (n == a) { return 1; } return 0;', 1n, 0n, 'for unequal'],
])('gives for %s what it says, and warns that the official script does not', async (body, value, _official, words) => {
  expect(diagnosticsOf(wrap(body))).toMatchObject([{ severity: 'warning', message: expect.stringContaining(words) }])
  const { demo } = await deploy(wrap(body))
  expect(await (demo.read.run?.({ a: 3 }) ?? demo.write.run({ a: 3 }).then((receipt) => receipt.value))).toBe(value)
})

it.each([
  'return 1 * 2 + a;',
  'return 1 + 2 + a + 4;',
  'return 1 + (2 * a);',
  'local t = Tone.Low; if (t == Tone.High && a > 1) { return 1; } return 0;',
  'local n = this.peek(); g = n + 1; return g;',
  'if (a > 0) { return 1; } else if (a < 0) { return 2; } return 5;',
  'local x: number; if (a < 0) { x = 1; } else { x = 2; } return x;',
  'local d: decimal<4> = 1.5000; d = 2.5; return d;',
  'while (a > 0) { a--; continue; } return a;',
])('says nothing of %s, on which both agree', (body) => {
  expect(diagnosticsOf(wrap(body))).toEqual([])
})

it('warns of a global that a trigger or another contract would see stale', () => {
  const token = (call) => `token ABC { import Call; import Token; property name: string = "a"; global open: bool;
    trigger onMint(from: address, to: address, symbol: string, amount: number) { if (!open) { throw "closed"; } }
    public run(to: address) { open = true; ${call}; } }`
  const calls = ['Token.mint(to, to, "ABC", 1)', 'Call.contract<none>("other", "run")', 'Token.burn(to, "ABC", 1)']
  expect(calls.map((call) => diagnosticsOf(token(call)).map(({ code }) => code))).toEqual([
    ['official-differs'],
    ['official-differs'],
    [],
  ])
})

it('reports as officialCheck asks', () => {
  const severities = (officialCheck) =>
    diagnosticsOf(wrap('return 1 + 2 * a;'), { officialCheck }).map(({ severity }) => severity)
  expect([severities('error'), severities('off')]).toEqual([['error'], []])
})
