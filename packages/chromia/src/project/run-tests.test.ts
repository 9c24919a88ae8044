import { memoryFiles } from '@quoin/core/engine'
import { describe, expect, it } from 'vitest'
import { openCode } from './code.js'
import { loadBlockchains } from './load.js'
import { runTests } from './run-tests.js'
import { appStructure } from './structure.js'

const project = {
  'chromia.yml': `
shared: &shared
  most: 9007199254740993
blockchains:
  notes:
    module: main
    moduleArgs:
      main:
        <<: *shared
        salt: x"c0ffee"
        names: !include names.yml
    test:
      modules: [tests]
`,
  'names.yml': '[ann, böb]',
  'src/main.rell': `module;
    struct module_args { most: integer; salt: byte_array; names: list<text>; }
    entity note { key text; written: timestamp; }
    operation write(text) {
      require(op_context.is_signer(op_context.get_signers()[0]));
      create note(text, op_context.last_block_time);
      op_context.emit_event('written', text.to_gtv());
    }
    query settings() = chain_context.args;`,
  'src/tests/notes.rell': `@test module; import main.*;
    function send(text) = rell.test.tx(write(text)).sign(rell.test.keypairs.alice).nop();
    function test_blocks() {
      send('a').run();
      send('b').run();
      assert_events(('written', 'b'.to_gtv()));
      send('a').run_must_fail('duplicate key');
      assert_equals(note @* {}.written, [-1, rell.test.DEFAULT_FIRST_BLOCK_TIME]);
    }
    function test_new_chain() { assert_true(empty(note @* {})); }
    function test_settings() { assert_equals(settings(), module_args(9007199254740993, x'c0ffee', ['ann', 'böb'])); }
    function test_failing() {
      print('about to', 1);
      assert_equals(1 + 1, 3);
    }`,
}
const withManifest = (manifest: string) =>
  loadBlockchains(memoryFiles({ ...project, 'chromia.yml': manifest }), ['.']).diagnostics

describe('a project', () => {
  it('runs each test on a new chain, and places failures', () => {
    const { results, diagnostics } = runTests(memoryFiles(project), ['.'])
    expect(diagnostics).toEqual([])
    expect(results.map(({ name, failure }) => [name, failure])).toEqual([
      ['notes/tests.notes:test_blocks', undefined],
      ['notes/tests.notes:test_new_chain', undefined],
      ['notes/tests.notes:test_settings', undefined],
      ['notes/tests.notes:test_failing', 'expected <3> but was <2>\n  at src/tests/notes.rell:14'],
    ])
    expect(results.at(-1)?.output).toEqual(['about to 1'])
  })

  it('reads files saved as UTF-16 with CRLF', () => {
    const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')
    const files = memoryFiles(Object.fromEntries(Object.entries(project).map(([path, text]) => [path, saved(text)])))
    expect(runTests(files, ['.'])).toEqual(runTests(memoryFiles(project), ['.']))
  })

  it('gives code that survives JSON, and the app structure of a node', () => {
    const [blockchain] = loadBlockchains(memoryFiles(project), ['.']).blockchains
    const { app } = openCode(JSON.parse(JSON.stringify(blockchain?.code)))
    expect(appStructure(app)).toMatchObject({
      modules: {
        main: {
          entities: { note: { mount: 'note', log: 0, keys: [{ attributes: ['text'] }] } },
          operations: { write: { mount: 'write', parameters: [{ name: 'text', type: 'text' }] } },
          queries: { settings: { type: 'main:module_args' } },
        },
      },
    })
    expect(() => openCode({ version: 0 })).toThrow(/generate the client again/)
  })

  it.each([
    ['blockchains: [', 'invalid-manifest'],
    ['blockchains:\n  a:\n    module: [1]', 'invalid-manifest'],
    ['a: !include chromia.yml', 'invalid-manifest'],
    ['a: &a [*a]', 'invalid-manifest'],
    ['a: !include lost.yml', 'file-not-found'],
    ['blockchains:\n  a:\n    module: lost', 'unknown-module'],
  ])('answers the manifest %j with %s', (manifest, code) => {
    expect(withManifest(manifest)[0]?.code).toBe(code)
  })

  it('refuses a listed test module that does not exist', () => {
    const files = memoryFiles({ ...project, 'chromia.yml': 'test:\n  modules: [lost]' })
    expect(runTests(files, ['.']).diagnostics).toMatchObject([{ code: 'unknown-module' }])
  })
})

describe('the blockchains of a manifest', () => {
  const files = (settings: string) =>
    memoryFiles({
      'chromia.yml': `blockchains:\n  site: { webStatic: out }\n  app: { module: main, ${settings} }`,
      'src/main.rell':
        'module; struct module_args { a: integer; b: integer; } function sum() = chain_context.args.a + chain_context.args.b;',
      'src/tests.rell': '@test module; import main; function test() { print(main.sum()); }',
    })

  it("give a test's module arguments the place of the same attributes only", () => {
    const settings = 'moduleArgs: { main: { a: 1, b: 2 } }, test: { modules: [tests], moduleArgs: { main: { b: 20 } } }'
    expect(runTests(files(settings), ['.']).results).toMatchObject([{ output: ['21'] }])
  })

  it('are no contracts if they are libraries or web sites', () => {
    expect(loadBlockchains(files('type: blockchain'), ['.']).blockchains.map(({ name }) => name)).toEqual(['app'])
    expect(loadBlockchains(files('type: library'), ['.'])).toMatchObject({ blockchains: [], diagnostics: [] })
  })
})

describe("a test's transaction", () => {
  it.each([
    ['rell.test.tx().nop()', 'contains no normal operation'],
    ['rell.test.tx(extra())', 'contains no normal operation'],
    ['rell.test.tx(plain()).nop().nop()', "contains more than one 'nop'"],
    ['rell.test.tx(once(), plain(), once())', "contains more than one 'once'"],
    ["rell.test.tx(plain()).nop('a'.repeat(65))", 'at most 64 bytes'],
  ])('is refused as on a node: %s', (transaction, words) => {
    const files = memoryFiles({
      'main.rell': 'module; operation plain() {} @singular operation once() {} @compound operation extra() {}',
      'spam.rell': `@test module; import main.*;
        function test() { rell.test.tx(extra(), once()).nop().run(); ${transaction}.run(); }`,
    })
    expect(runTests(files, ['.']).results).toMatchObject([{ failure: expect.stringContaining(words) }])
  })
})

describe('the block that is being built', () => {
  it.each([
    ['op_context.transaction.block.timestamp + 1', 'SQL value is NULL'],
    ['block @ {} (@sort_desc .timestamp) limit 1', 'SQL value is NULL'],
    ['block @* { .timestamp + 1 < integer.MAX_VALUE }.block_height', '[0]'],
    ['block @ {} (@max .timestamp)', '1577836800000'],
  ])('has no time in %s', (expression, expected) => {
    const files = memoryFiles({
      'main.rell': `module; operation look() { print(${expression}); }`,
      'time.rell': '@test module; import main; function test() { rell.test.block().run(); main.look().run(); }',
    })
    const [result] = runTests(files, ['.']).results
    expect(result?.failure ?? result?.output?.join()).toContain(expected)
  })
})
