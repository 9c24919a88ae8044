import { memoryFiles } from '@quoin/core/engine'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { check, run } from '../vm/testing/programs.js'
import { compile } from './compile.js'

const codeOf = (source: string, others?: Record<string, string>) => check(source, others).diagnostics[0]?.code

describe('the checker', () => {
  it.each([
    ['function f(x: integer?) = x + 1;', 'type-mismatch'],
    ['function f(x: text?) { var y = x; if (y != null) { while (true) { y.size(); y = null; } } }', 'type-mismatch'],
    ['struct s { mutable a: integer?; } function f(x: s) = if (x.a != null) x.a + 1 else 0;', 'type-mismatch'],
    ['function f() { var x: integer; if (true) x = 1; print(x); }', 'uninitialized'],
    ['function f() { val x = 1; x = 2; }', 'immutable'],
    ['function f(x: boolean): integer { if (x) return 1; }', 'missing-return'],
    ['function f() { return; print(1); }', 'unreachable'],
    ['enum e { A, B } function f(x: e) = when (x) { A -> 1 };', 'missing-case'],
    ['function f() = f();', 'circular-definition'],
    ['function f() { val x = []; }', 'unknown-type'],
    ['function f(x: set<list<integer>>) {}', 'invalid-type'],
    ['entity a { name; } query q() { create a("x"); return 1; }', 'not-allowed'],
    ['entity a { name; } operation o() { update a @ {} (name = "x"); }', 'immutable'],
    ['entity a { b; } entity b { a; }', 'invalid-attribute'],
    ['@mount("x") query a() = 1; @mount("x") query b() = 2;', 'duplicate-mount'],
    ['operation o(r: range) {}', 'invalid-type'],
    ['function f() { assert_true(true); }', 'not-allowed'],
    ['@deprecated function f() {}', 'invalid-modifier'],
    ['struct _ {} function f() { var _; }', 'syntax'],
    ['operation o() { val x = 1; guard {} }', 'not-allowed'],
    ['entity a { key mutable x: integer, y: text; }', 'invalid-attribute'],
    ['entity events {}', 'duplicate-mount'],
    [`entity ${'a'.repeat(59)} {}`, 'invalid-mount'],
    ['val rid = chain_context.blockchain_rid;', 'not-allowed'],
    ['val A = -1; function f(x: integer) = when (x) { A -> 1; -1 -> 2; else -> 3 };', 'duplicate-name'],
    ['function f(x: integer?) = x!! + (x + 1);', 'type-mismatch'],
    ['function f(a: integer, b: integer) {} function g() = f(*, *);', 'wrong-arguments'],
    ['function f(x: virtual<set<(integer, text)>>) = (1, "a") in x;', 'type-mismatch'],
    ['import nowhere;', 'unknown-module'],
    ['@native function f(): integer;', 'unsupported'],
    ['@external("other") namespace {}', 'unsupported'],
  ])('refuses %s', (source, code) => {
    expect(codeOf(source)).toBe(code)
  })

  it.each([
    'function f(x: integer?) = if (x != null and x > 0) x else 0;',
    'function f(x: integer?) { if (empty(x)) return 0; return x + 1; }',
    'function f(x: text?) { require(x, "needed"); return x.size(); }',
    'struct s { a: integer?; } function f(x: s?) = if (x?.a != null) x.a + 1 else 0;',
    'function f(x: integer?) = when (x) { null -> 0; else -> x * 2 };',
    'function f(x: integer?) = when { x == null, x < 0 -> 0; else -> x };',
    'entity a { mutable n: integer; } function f(x: integer?) { update a @* {} (n = x!!); return x + 1; }',
    'function f(x: boolean?) = if (true and x!!) not x else false;',
    'function f() { var x: integer? = 1; for (i in range(2)) x = i; return x + 1; }',
  ])('knows what is not null in %s', (source) => {
    expect(check(source).diagnostics).toEqual([])
  })

  it.each(['query q() { rell.error(); }', "val ONE = 1; function f() = (1, 'a')[+ONE].size();"])(
    'accepts %s',
    (source) => {
      expect(check(source).diagnostics).toEqual([])
    },
  )

  it("names today's keyword for an outdated one", () => {
    expect(check('class user {}').diagnostics).toMatchObject([{ code: 'outdated-keyword', hint: "Write 'entity'" }])
    expect(check('\nrecord pair {}').diagnostics).toMatchObject([{ line: 2, column: 1, hint: "Write 'struct'" }])
  })

  it('suggests the name that was meant', () => {
    expect(check('function total() = 1; function f() = totl();').diagnostics[0]?.hint).toBe("Did you mean 'total'?")
  })

  it('resolves relative, exact and wildcard imports, also in a cycle', () => {
    const files = {
      'a/module.rell': 'import .b.{ one }; import ^.c.*; function sum() = one() + two();',
      'a/b.rell': 'module; import parent: ^; function one() = 1;',
      'c.rell': 'module; import a.*; function two() = 2;',
    }
    expect(run('import x: a; function main() = x.sum();', files)).toBe('3')
  })

  it.each([
    ['import a.{ f }; function f() {}', 'duplicate-name'],
    ['import a.{ f }; import b.{ f };', 'duplicate-name'],
    ['import a.{ f }; import a.{ f }; import b; import b;', undefined],
    ['import b.*; function g() = f();', 'ambiguous-name'],
    ['import a.{ f.* };', 'invalid-import'],
    ['import _: a; function g() = _.f();', 'unknown-name'],
  ])('gives one name one origin in %s', (source, code) => {
    const files = { 'a.rell': 'module; function f() = 1;', 'b.rell': 'module; import a.*; function f() = 2;' }
    expect(codeOf(source, files)).toBe(code)
  })

  it('analyses null in attributes only since Rell 0.14.0', () => {
    const files = memoryFiles({
      'main.rell': 'struct s { a: text?; } function f(xs: list<s>): list<text?> = xs @* { .a != null }.a;',
    })
    const codes = ['0.13.14', '0.14.0'].map(
      (version) => compile({ files, root: '.', modules: [''], version }).diagnostics[0]?.code,
    )
    expect(codes).toEqual([undefined, 'type-mismatch'])
  })

  it('labels a routine with its module only where two would have one name', () => {
    const files = { 'a.rell': "module; @mount('app.pay') operation p() {} function f() {} function g() {}" }
    const { app } = check('import a; namespace n { function g() {} } function f() {}', files)
    expect([...(app?.labels.values() ?? [])]).toEqual(['n.g', 'f', 'app.pay', 'a:f', 'g'])
  })

  it('mounts a module inside its parent', () => {
    const files = {
      'a/module.rell': "@mount('app') module;",
      'a/b.rell': "module; namespace n { query q() = 1; @mount('^.up') query r() = 1; }",
    }
    expect([...(check('import a.b;', files).app?.queries.keys() ?? [])]).toEqual(['app.n.q', 'app.up'])
  })

  it('needs one override for an abstract function', () => {
    const files = { 'lib.rell': 'abstract module; abstract function f(): integer; function g() = f() + 1;' }
    expect(codeOf('import lib;', files)).toBe('missing-override')
    expect(run('import lib; override function lib.f(): integer = 4; function main() = lib.g();', files)).toBe('5')
  })
})

describe('hostile sources', () => {
  const many = 50_000
  it.each([
    `function f() = ${'('.repeat(many)}1${')'.repeat(many)};`,
    `function f() = ${'1 + '.repeat(many)}1;`,
    `function f() = ${'- '.repeat(many)}1;`,
    `function f() = x${'.y'.repeat(many)};`,
    `function f() ${'{'.repeat(many)}`,
    `function f(x: ${'list<'.repeat(many)}`,
    'namespace a {'.repeat(many),
    Array.from({ length: 2000 }, (_, index) => `function f${index}() = f${index + 1}();`).join(''),
  ])('are refused when they nest too deep (%#)', (source) => {
    expect(codeOf(source)).toBe('too-deep')
  })

  it('are refused when deep definitions need each other', () => {
    const deep = (inner: string) => `${'['.repeat(150)}${inner}${'][0]'.repeat(150)}`
    const chain = Array.from({ length: 90 }, (_, index) => `function f${index}() = ${deep(`f${index + 1}()`)};`)
    expect(codeOf(`${chain.join('')} function f90() = 1;`)).toBe('too-deep')
  })

  const sample = `
    enum kind { A, B } struct pair { a: integer; mutable b: text? = null; } val LIMIT = 10L;
    entity user { key name; index kind, age: integer; mutable score: decimal = 0.5; } object state { mutable n: integer = 0; }
    @extendable function hook(p: pair): list<text> = []; @extend(hook) function (p: pair) = [p.b ?: 'x'];
    namespace api { @mount('top') query best(k: kind) = (u: user, @outer v: user @* { .age > u.age }) @* { u.kind == k } (@group u.name, @sum u.age) limit 5; }
    operation add(name, ages: map<text, (integer, byte_array)>) {
      for ((k, (v, _)) in ages) { val u = create user(name + k, kind.A, v); update u (score += 1); state.n++; }
      val f = hook(*); when (ages.size()) { 0, 1 -> return; else -> delete user @? { name }; }
      require(not exists(f(pair(1))) or x'00' in [x'01'], 'no');
    }`
  const words =
    sample
      .match(/\w+|'[^']*'|[-+=?]=|->|\?:|\+\+|\S/g)
      ?.join(' ')
      .replace(/x '/g, "x'")
      .replace('0 . 5', '0.5')
      .split(' ') ?? []

  it('give diagnostics, and never an exception, after any mutation', () => {
    expect(check(words.join(' ')).diagnostics).toEqual([])
    const word = fc.constantFrom(...words)
    const edit = fc.tuple(fc.nat(words.length - 1), fc.nat(2), fc.oneof(word, word, fc.constant(''), fc.string()))
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const mutated = [...words]
        for (const [at, removed, inserted] of edits) mutated.splice(at, removed, inserted)
        const { app, diagnostics } = check(mutated.join(' '))
        expect(app === undefined).toBe(diagnostics.length > 0)
      }),
      { numRuns: 2000 },
    )
  })
})
