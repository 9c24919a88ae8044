import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { deploy, deployerOf, diagnosticsOf } from '../testing/deploy.js'

const IMPORTS = 'import Array; import Math; import Runtime; import Call; import Time; import Random;'
const wrap = (type, body, members = '') =>
  `struct pair { a: number; h: hash; } enum Tone { Low, High = 4 }
   contract demo { ${IMPORTS} ${members} public run(): ${type} { ${body} } }`

describe('a method gives what its source says', () => {
  it.each([
    ['number', 'return (2 + (3 * 4)) - (2 ^ 3);', 6n],
    ['number', 'return -7 / 2;', -3n],
    [
      'number',
      'local s = 0; for (local i = 0; i < 9; i++) { if (i == 2) { continue; } if (i == 5) { break; } s += i; } return s;',
      8n,
    ],
    ['number', 'local n = 5; do { n++; } while (n < 0); return n;', 6n],
    ['string', 'switch (Tone.High) { case Tone.Low: return "low"; default: return "other " + 1; }', 'other 1'],
    ['number', 'local d: decimal<4> = 1.5; return d + 0.25;', 17500n],
    [
      'array<number>',
      'local a = {1, 2}; local b = a; b[0] = 9; a.push(Array.pop(b)); a.push(b.length()); return a;',
      [1n, 2n, 2n, 1n],
    ],
    ['string', 'local s = "héllo"; return s.substr(1, 4).toUpper() + s.indexOf(108);', 'éLLO2'],
    ['number', 'return Math.sqrt(99) + Math.sqrt(1) + Math.sqrt(0) + Math.max(1, -2);', 11n],
    ['bool', 'local t = Time.unix(10) + 5; return t == Time.unix(15);', true],
    ['number', 'local d = 1.25; d *= 3; d += 1; return d;', 376n],
    ['number', 'return (6 && 3) || 8;', 10n],
    ['bool', 'local t = Tone.Low; return t < Tone.High;', true],
    ['number', 'local since = Time.unix(1) - Time.unix(3); return since.toNumber();', -2n],
    ['number', 'local é = 2; return é;', 2n],
    ['string*', 'return "a"; return "b"; return;', ['a', 'b']],
    ['string', 'local s = ""; asm { LOAD $s "from asm" // }\n return s;', 'from asm'],
    ['number', 'Random.seed(1); Random.generate(); return Random.generate();', 282475249n],
  ])('%s: %s', async (type, body, expected) => {
    const { demo } = await deploy(wrap(type, body))
    expect(await (demo.read.run?.() ?? demo.write.run().then(({ value }) => value))).toEqual(expected)
  })

  it('keeps a change to a global that a nested call made, and to a part of a stored struct', async () => {
    const members = `global n: number; global pairs: storage_map<string, pair>; private bump() { n += 1; }`
    const body = `n = 1; this.bump(); pairs["k"] = Struct.pair(0, #${'AB'.repeat(32)}); pairs["k"].a = n;
      Runtime.expect(pairs["k"].h == #${'AB'.repeat(32)}, "lost"); return pairs.get("k");`
    const { demo } = await deploy(wrap('pair', body, members))
    const pair = { a: 2n, h: new Uint8Array(32).fill(0xab) }
    expect([(await demo.write.run()).value, await demo.state.pairs.get('k')]).toEqual([pair, pair])
  })

  it('computes any arithmetic as JavaScript does', async () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 5 },
        fc.bigInt(-(2n ** 70n), 2n ** 70n).map((n) => [`(${n})`, n]),
        fc
          .tuple(tie('tree'), fc.constantFrom('+', '-', '*'), tie('tree'))
          .map(([[a, x], op, [b, y]]) => [`(${a} ${op} ${b})`, op === '+' ? x + y : op === '-' ? x - y : x * y]),
      ),
    }))
    const fits = tree.filter(([, value]) => BigInt.asIntN(1900, value) === value)
    await fc.assert(
      fc.asyncProperty(fits, async ([text, value]) => {
        expect(await (await deploy(wrap('number', `return ${text};`))).demo.read.run()).toBe(value)
      }),
      { numRuns: 40 },
    )
  })
})

it.each([
  ['local x := 1; return 1;', 'outdated', 'Write ='],
  ['if (true and true) { return 1; } return 0;', 'outdated', 'Write &&'],
  ['return "one";', 'type-mismatch', undefined],
  ['local total = 1; return totl;', 'unknown-name', 'Did you mean total?'],
  ['return UID.generate();', 'missing-import', 'Add: import UID;'],
  ['Runtime.transactionHash(); return 1;', 'unavailable', expect.stringContaining('nativeCheck')],
  ['Call.contract<none>("market", "BuyToken"); return 1;', 'unavailable', expect.stringContaining('nativeCheck')],
  ['Call.contract<none>("gas", "SpendGas"); return 1;', 'unavailable', expect.stringContaining('nativeCheck')],
  ['return 1; return 2;', 'unreachable', undefined],
  ['local d: decimal<1> = 0.25; return 1;', 'type-mismatch', undefined],
  [
    `${Array.from({ length: 32 }, (_, n) => `local v${n} = 1;`).join(' ')} return 1;`,
    'out-of-registers',
    expect.any(String),
  ],
  [`return ${'('.repeat(5000)}1;`, 'too-deep', undefined],
  [`return 1${' + 1'.repeat(5000)};`, 'too-large', undefined],
])('refuses %s', (body, code, hint) => {
  const [first] = diagnosticsOf(wrap('number', body))
  expect([first.severity, first.code, first.line, first.hint]).toEqual(['error', code, 2, hint])
})

it('ends a comment at a carriage return', () => {
  expect(diagnosticsOf('// one\rcontract x {}')).toMatchObject([{ code: 'invalid-name' }])
})

it('reports several errors a run, and Solidity and reserved names by name', () => {
  expect(diagnosticsOf(wrap('number', 'local a = b; a = c; return "";'))).toHaveLength(3)
  expect(diagnosticsOf(wrap('number', 'asm { PUSH $g }', 'global g: number;'))).toMatchObject([{ code: 'unsupported' }])
  expect(diagnosticsOf('pragma solidity ^0.8.0;')).toMatchObject([{ code: 'unsupported' }])
  expect(diagnosticsOf('contract tokenshop {}')).toMatchObject([
    { code: 'invalid-name', message: expect.stringContaining('"token"') },
  ])
})

it.each([
  ...['isNull', 'isUser', 'isSystem', 'isInterop'].map((name) => [`Address.${name}`, '@null']),
  ['Array.set', '{1}, 0, 2'],
  ['Array.remove', '{1}, 0'],
  ['Array.clear', '{1}'],
  ['Struct.fromBytes', '0x00'],
])('refuses %s, which TOMB does not implement, or lets it throw', async (name, args) => {
  const source = wrap('number', `${name}(${args}); return 1;`, 'import Address;')
  expect(diagnosticsOf(source)).toMatchObject([{ severity: 'error', code: 'not-implemented' }])
  const demo = await deployerOf(source, { nativeCheck: 'warn' })((await deploy('')).alice)
  await expect(demo.read.run()).rejects.toMatchObject({ value: `${name} not implemented` })
})

it('takes two members of an enum with one value, and only warns of a call to "Swap"', () => {
  expect(diagnosticsOf('enum Supply { Gold = 5, Silver = 5 }')).toEqual([])
  expect(diagnosticsOf(wrap('number', 'Call.contract<none>("Swap", "SwapTokens"); return 1;'))).toMatchObject([
    { severity: 'warning', code: 'unknown-contract' },
  ])
})
