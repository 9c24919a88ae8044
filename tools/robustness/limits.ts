// Input past each stated limit. Nesting goes on for megabytes, far past what a stack holds.
import type { ChainName } from '@quoin/chains'
import { MAX_FILE_BYTES } from '@quoin/core/engine'
import { fromHex } from '@quoin/serialization'
import * as clarity from '@quoin/serialization/clarity/internal'
import * as eip712 from '@quoin/serialization/eip712'
import * as gtv from '@quoin/serialization/gtv'
import * as vm from '@quoin/serialization/phantasma/internal'
import * as ralph from '@quoin/serialization/ralph/internal'
import * as silex from '@quoin/serialization/silex/internal'
import { readProject } from './reading.js'

interface Limit {
  /** What the refusal must say, so that it is for the limit and not for a slip in the input. */
  readonly says: RegExp
  /** Makes the input, and gives what reads it. */
  prepare(): () => unknown
}

/** Twice this, which `nest` makes, still fits in a file. */
const LENGTH = 7 << 20
const DEEP = /nest|deep|depth/i

const fill = (text: string): string => text.repeat(LENGTH / text.length)
const nest = (open: string, core: string, close: string, depth = (2 * LENGTH) / (open + close).length): string =>
  open.repeat(depth) + core + close.repeat(depth)
const list = (count: number, item: (index: number) => string, between = ' '): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(between)

const given = <T>(says: RegExp, make: () => T, read: (input: T) => unknown): Limit => ({
  says,
  prepare() {
    const input = make()
    return () => read(input)
  },
})

const inFile =
  (chain: ChainName, path: string, others: Record<string, string> = {}) =>
  (says: RegExp, make: () => string | Uint8Array): Limit =>
    given(says, make, (content) =>
      readProject(chain, { ...others, [path]: content }, path.endsWith('.json') ? path : '.'),
    )

const [clar, ral] = [inFile('stacks', 'a.clar'), inFile('alephium', 'a.ral')]
const [slx, tomb] = [inFile('xelis', 'a.slx'), inFile('phantasma', 'a.tomb')]
const rell = inFile('chromia', 'src/a.rell', { 'chromia.yml': 'blockchains: { a: { module: a } }' })
const rellBody = (body: string): string => `module; function f(a: integer) { ${body} }`
const ralphBody = (body: string): string => `Contract A() { pub fn f(a: U256) -> () { ${body} } }`
const silexBody = (body: string): string => `entry f(a: u64) { ${body} return 0; }`
const tombBody = (body: string): string => `contract abc { public run(a: number) { ${body} } }`

const FILES = [
  ['stacks', 'a.clar'],
  ['stacks', 'Clarinet.toml'],
  ['alephium', 'a.ral'],
  ['alephium', 'a.ral.json'],
  ['xelis', 'a.slx'],
  ['phantasma', 'a.tomb'],
  ['phantasma', 'a.abi'],
  ['chromia', 'a.rell'],
  ['chromia', 'chromia.yml'],
] as const

export const LIMITS: Readonly<Record<string, Limit>> = {
  ...Object.fromEntries(
    FILES.map(([chain, path]) => [
      `size of ${path}`,
      inFile(chain, path)(/larger than/, () => new Uint8Array(MAX_FILE_BYTES + 1).fill(32)),
    ]),
  ),

  'Clarity: size of a source': clar(/2097152/, () => fill('(+ 1 2)')),
  'Clarity: forms': clar(DEEP, () => nest('(', '', ')', 500_000)),
  'Clarity: tuples': clar(DEEP, () => nest('{a:', '1', '}', 500_000)),
  'Clarity: depth of a type': clar(DEEP, () => `(define-data-var a ${nest('(optional ', 'int', ')', 33)} none)`),
  'Clarity: size of a type': clar(/1048576/, () => '(define-data-var a (buff 1048577) 0x)'),
  'Clarity: a name': clar(/long|128/, () => `(define-constant ${'a'.repeat(2_000_000)} 1)`),
  'Clarity: a number': clar(/2\^127/, () => '9'.repeat(2_000_000)),
  'Clarity: parameters': clar(/256/, () => `(define-read-only (f ${list(20_000, (n) => `(a${n} int)`)}) 1)`),
  'Clarity: functions of a trait': clar(
    /256/,
    () => `(define-trait t (${list(20_000, (n) => `(f${n} () (response int int))`)}))`,
  ),
  'Clarinet.toml: lists': inFile('stacks', 'Clarinet.toml')(DEEP, () => `a = ${nest('[', '', ']')}`),
  'Clarinet plan: lists': inFile('stacks', 'deployments/default.simnet-plan.yaml', {
    'Clarinet.toml': '[project]\nname = "p"\n[contracts.a]\npath = "a.clar"',
    'a.clar': '',
  })(DEEP, () => `stx-transfer: ${nest('[', '', ']')}`),
  'Clarity interface: types': inFile('stacks', 'a.json')(DEEP, () => {
    const variable = `{"name":"a","access":"variable","type":${nest('{"optional":', '"bool"', '}')}}`
    return `{"functions":[],"maps":[],"fungible_tokens":[],"non_fungible_tokens":[],"variables":[${variable}]}`
  }),
  'Clarity value: depth': given(DEEP, () => fromHex(`${fill('0a')}03`), clarity.decodeValue),
  'Clarity value: length': given(/large|size|limit|1048576/i, () => fromHex('0bffffffff03'), clarity.decodeValue),
  'Clarity value as text: depth': given(DEEP, () => nest('(some ', '1', ')'), clarity.parseValue),
  'Clarity type: depth': given(DEEP, () => nest('(optional ', 'int', ')'), clarity.parseType),
  'Stacks address: length': given(/address|principal/i, () => `S${fill('2')}`, clarity.parsePrincipal),

  'Ralph: brackets': ral(DEEP, () => ralphBody(`let b = ${nest('(', 'a', ')')}`)),
  'Ralph: blocks': ral(DEEP, () => ralphBody(nest('if (true) {', 'return', '}'))),
  'Ralph: types': ral(DEEP, () => `Contract A(a: ${nest('[', 'U256', ';1]')}) {}`),
  'Ralph: operators': ral(/1,?000/, () => ralphBody(`let b = a${fill(' + a')}`)),
  'Ralph: chained calls': ral(/1,?000/, () => ralphBody(`let b = a${fill('.f()')}`)),
  'Ralph: locals': ral(/255|local/i, () => ralphBody(list(20_000, (n) => `let b${n} = a`, '\n'))),
  'Ralph: a loop': ral(/255|instr/i, () => ralphBody(`let mut b = a\nwhile (true) { ${'b = b + 1\n'.repeat(5000)} }`)),
  'Ralph: fields of an event': ral(
    /8/,
    () => `Contract A() { event E(${list(9, (n) => `a${n}: U256`, ',')}) pub fn f() -> () {} }`,
  ),
  'Ralph: values in a type': ral(
    /65,?536/,
    () => 'Contract A(a: [[[U256; 60000]; 60000]; 60000]) { pub fn f() -> () {} }',
  ),
  'Ralph: a joined constant': ral(
    /65,?536/,
    () => `const A0 = #00\n${list(60, (n) => `const A${n + 1} = A${n} ++ A${n}`, '\n')}\n${ralphBody('')}`,
  ),
  'Ralph: ancestors': ral(
    /100/,
    () => `${list(5000, (n) => `Abstract Contract A${n + 1}() extends A${n}() {}`)} Abstract Contract A0() {}`,
  ),
  'Ralph: a number': ral(/range|large|overflow|literal|number|U256/i, () => ralphBody(`let b = ${fill('9')}`)),
  'Alephium address: length': given(/address/i, () => fill('2'), ralph.parseAddress),

  'Silex: brackets': slx(DEEP, () => silexBody(`let b: u64 = ${nest('(', 'a', ')')};`)),
  'Silex: blocks': slx(DEEP, () => silexBody(nest('{', '', '}'))),
  'Silex: types': slx(DEEP, () => silexBody(`let b: ${nest('optional<', 'u64', '> ')} = null;`)),
  'Silex: operators': slx(/500/, () => silexBody(`let b: u64 = a${fill(' + a')};`)),
  'Silex: negations': slx(/500/, () => silexBody(`let b: bool = ${fill('!')}true;`)),
  'Silex: fields': slx(/255/, () => `struct A { ${list(20_000, (n) => `a${n}: u64`, ',')} }`),
  'Silex: a number': slx(/range|large|fit|number/i, () => silexBody(`let b: u64 = ${fill('9')};`)),
  'Silex value: depth': given(DEEP, () => fromHex(fill('0201')), silex.decodeValue),
  'XELIS address: length': given(/checksum/, () => `xel:${fill('q')}`, silex.parseAddress),

  'TOMB: brackets': tomb(DEEP, () => tombBody(`local b = ${nest('(', 'a', ')')};`)),
  'TOMB: blocks': tomb(DEEP, () => tombBody(nest('if (true) {', '', '}'))),
  'TOMB: else if': tomb(DEEP, () => tombBody(`${fill('if (true) {} else ')}{}`)),
  'TOMB: types': tomb(DEEP, () => tombBody(`local b: ${nest('array<', 'number', '> ')};`)),
  'TOMB: operators': tomb(/500/, () => tombBody(`local b = a${fill(' + a')};`)),
  'TOMB: negations': tomb(/500|nest/i, () => tombBody(`local b = ${fill('!')}true;`)),
  'TOMB: chained calls': tomb(/500|nest/i, () => tombBody(`local b = a${fill('.f()')};`)),
  'TOMB: cases': tomb(/500/, () => tombBody(`switch (a) { ${list(20_000, (n) => `case ${n}: return;`)} }`)),
  'TOMB: fields of a struct': tomb(
    /1,?000/,
    () => `struct s0 { a: number; } ${list(60, (n) => `struct s${n + 1} { a: s${n}; b: s${n}; }`)}`,
  ),
  'TOMB: locals': tomb(/register|31/i, () => tombBody(list(20_000, (n) => `local b${n} = a;`))),
  'TOMB: reach of a jump': tomb(/32,?767/, () => tombBody(`while (a > 0) { ${'a += 1;'.repeat(10_000)} }`)),
  'TOMB: a value': tomb(/65,?535/, () => tombBody(`local b = "${fill('a')}";`)),
  'TOMB: a number': tomb(/600|digits/, () => tombBody(`local b = ${fill('9')};`)),
  'Phantasma value: depth': given(DEEP, () => fromHex(fill('0101')), vm.decodeObject),
  'Phantasma address: length': given(/address/i, () => `P${fill('2')}`, vm.parseAddress),

  'Rell: brackets': rell(DEEP, () => rellBody(`val b = ${nest('(', 'a', ')')};`)),
  'Rell: blocks': rell(DEEP, () => rellBody(nest('{', '', '}'))),
  'Rell: else if': rell(DEEP, () => rellBody(`${fill('if (true) {} else ')}{}`)),
  'Rell: types': rell(DEEP, () => rellBody(`val b: ${nest('list<', 'text', '> ')};`)),
  'Rell: namespaces': rell(DEEP, () => `module; ${nest('namespace a {', '', '}')}`),
  'Rell: operators': rell(/nest|operators/, () => rellBody(`val b = a${fill(' + a')};`)),
  'Rell: negations': rell(/nest|operators/, () => rellBody(`val b = ${fill('not ')}true;`)),
  'Rell: chained calls': rell(/nest|operators/, () => rellBody(`val b = a${fill('.abs()')};`)),
  'Rell: a number': rell(/range|long|1000/, () => rellBody(`val b = ${fill('9')};`)),
  'chromia.yml: lists': inFile('chromia', 'chromia.yml')(DEEP, () => `a: ${nest('[', '', ']')}`),
  'chromia.yml: aliases': inFile('chromia', 'chromia.yml', { 'src/a.rell': 'module;' })(/1,?000,?000/, () => {
    const lists = list(40, (n) => `  - &a${n + 1} [*a${n}, *a${n}]`, '\n')
    return `definitions:\n  - &a0 1\n${lists}\nblockchains: { a: { module: a, config: { big: *a40 } } }`
  }),
  'GTV as JSON: depth': given(DEEP, () => nest('[', '', ']'), gtv.gtvFromJson),
  'EIP-712: length': given(/4194304/, () => nest('[', '', ']'), eip712.typedDataFromJson),
  'EIP-712: depth': given(
    DEEP,
    () =>
      `{"domain":{"name":"a"},"primaryType":"A","types":{"A":[{"name":"a","type":"A[]"}]},"message":${nest('{"a":[', '', ']}', 500_000)}}`,
    (json) => eip712.hashTypedData(eip712.typedDataFromJson(json)),
  ),
}
