const fn = (body: string, head = 'pub fn f() -> ()'): string => `Contract A() {\n${head} {\n${body}\n}\n}`
const members = (text: string, fields = ''): string => `Contract A(${fields}) {\n${text}\n}`
const PLAIN = 'pub fn f() -> () {}'
const POINT = 'struct P { x: U256, mut y: U256 }\n'

/** Programs that the node rejects: what is wrong, Quoin's code for it, and the text with `§` where the node points. */
export const REJECTED: readonly (readonly [string, string, string])[] = [
  ['a semicolon', 'syntax', fn('let _ = 1§;')],
  ['a comparison of a comparison', 'syntax', fn('let _ = 1 < 2 §< 3')],
  ['a value as a statement', 'syntax', POINT + fn('§p.x', 'pub fn f(p: P) -> ()')],
  ['an if-expression without else', 'syntax', fn('let _ = if (true) 1\n§f()')],
  ['else if without else', 'missing-else', fn('§if (true) { f() } else if (false) { f() }')],
  ['two returns', 'unreachable', fn('§return\nreturn')],
  ['a fraction', 'invalid-literal', fn('let _ = §1.5')],
  ['a number above U256', 'invalid-literal', fn('let _ = §2e77')],
  ['odd hex', 'invalid-literal', fn('let _ = #§abc')],
  ['a bad address', 'invalid-literal', fn('let _ = @§abc')],
  ['an event after a function', 'member-order', members(`${PLAIN}\n§event E()`)],
  ['an unknown key', 'invalid-annotation', members(`§@using(updateField = true) ${PLAIN}`)],
  ['a public inline function', 'invalid-annotation', members('@inline pub fn §f() -> () {}')],
  ['a struct as a key', 'invalid-map', POINT + members(`mapping[§P, U256] m\n${PLAIN}`)],
  ['an enum with one value twice', 'invalid-enum', 'enum §E { A = 1 B = 0 C }'],
  ['a constant that overflows', 'invalid-constant', 'const A = §0 - 1'],
  ['a constant used early', 'unknown-name', 'const A = §B\nconst B = 1'],
  ['a contract named like a struct', 'duplicate-name', `§struct A { x: U256 }\n${members(PLAIN)}`],
  [
    'a cycle of parents',
    'invalid-inheritance',
    '§Abstract Contract A() extends B() {}\nAbstract Contract B() extends A() {}',
  ],
  ['a concrete parent', 'invalid-inheritance', `${members(PLAIN)}\nContract B() extends §A() {}`],
  [
    'a field that differs from the parent',
    'invalid-inheritance',
    `Abstract Contract B(x: U256) {}\nContract A(§x: I256) extends B(x) { ${PLAIN} }`,
  ],
  ['a missing function', 'unimplemented', `Interface I { pub fn g() -> () }\n§Contract A() implements I { ${PLAIN} }`],
  [
    'a changed signature',
    'signature-mismatch',
    `Interface I { pub fn f() -> U256 }\nContract A() implements I { §${PLAIN} }`,
  ],
  ['an unknown type', 'unknown-type', members(PLAIN, 'x: §Uint')],
  ['an unknown variable', 'unknown-name', fn('let _ = §x')],
  ['a variable after its block', 'unknown-name', fn('if (true) { let x = 1 }\nlet _ = §x')],
  ['shadowing', 'duplicate-name', fn('let x = 1\nif (true) { let §x = 2 }')],
  ['an outdated built-in', 'unknown-function', fn('§transferAlph!(callerAddress!(), callerAddress!(), 1)')],
  ['mixed integers', 'type-mismatch', fn('let _ = §1 + 1i')],
  ['ordering bytes', 'type-mismatch', fn('let _ = §#00 < #01')],
  ['a wrong argument', 'type-mismatch', fn('§assert!(1, 1)')],
  ['a wrong result', 'type-mismatch', fn('§return true', 'pub fn f() -> U256')],
  ['a path without return', 'missing-return', fn('if (true) { return 1 }', 'pub fn §f() -> U256')],
  ['assigning a let', 'immutable', fn('let x = 1\n§x = 2')],
  ["assigning a struct's immutable field", 'immutable', POINT + fn('§p.x = 1', 'pub fn f(mut p: P) -> ()')],
  ['a mut that is never assigned', 'never-assigned', fn('let mut x = 1', 'pub fn §f() -> ()')],
  ['a mut field that is never assigned', 'never-assigned', `Contract §A(mut x: U256) { ${PLAIN} }`],
  ['an index past the end', 'invalid-index', fn('let _ = [1, 2]§[2]')],
  ['missing braces', 'approval', fn('§f()', '@using(preapprovedAssets = true) pub fn f() -> ()')],
  ['spending without the annotation', 'asset-usage', fn('destroySelf!(callerAddress!())', '§pub fn f() -> ()')],
  [
    'a recursive inline function',
    'recursive-inline',
    members('@inline fn §g() -> () { g() }\npub fn f() -> () { g() }'),
  ],
  ['a long while', 'loop-too-long', fn(`§while (true) { ${'assert!(true, 1) '.repeat(85)}}`)],
  ['a test check in a function', 'test-only', fn('§testCheck!(true)')],
  ['a test with too few fields', 'invalid-test', members(`${PLAIN}\ntest "t" before §Self() {}`, 'x: U256')],
  [
    'a let in an if-expression in a call',
    'unsupported-by-node',
    fn('let _ = zeros!(if (true) { let x = 1 x } else 2)\n§f()'),
  ],
  [
    'a loop in an if-expression',
    'unsupported-by-node',
    fn('let _ = if (true) { while (false) { let §x = 1 } 1 } else 2'),
  ],
]

export function unmark(marked: string): { code: string; line: number; column: number } {
  const before = marked.slice(0, marked.indexOf('§')).split('\n')
  return { code: marked.replace('§', ''), line: before.length, column: (before.at(-1)?.length ?? 0) + 1 }
}
