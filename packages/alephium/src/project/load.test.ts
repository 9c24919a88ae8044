import { Contract, Script, Struct } from '@alephium/web3'
import { memoryFiles, type Project } from '@quoin/core/engine'
import { fromHex } from '@quoin/serialization'
import { decodeContract } from '@quoin/serialization/ralph/internal'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { locate, type RalphCode } from './code.js'
import { artifacts, detect, loadProject } from './index.js'

const SHOP = `// Sells things.
// One at a time.
Contract Shop(
  till: Till, // Where the money goes.
  mut best: Item,
  mut sold: U256
) {
  // By name.
  mapping[ByteVec, Item] stock
  event Sold(buyer: Address, price: U256)
  const GREETING = b\`hi\`
  enum Reasons {
    // The shelf is empty.
    SoldOut = 3
  }
  enum Sizes { Small = 0 }

  // Buys one.
  @using(updateFields = true, checkExternalCaller = false)
  pub fn buy(name: ByteVec) -> (U256, [Bool; 2]) {
    assert!(stock.contains!(name), Reasons.SoldOut)
    emit Debug(\`\${GREETING}\`)
    best.price = LIMIT + Sizes.Small
    sold += twice(1)
    till.ring()
    return sold, [true; 2]
  }

  @inline fn twice(n: U256) -> U256 { return n * 2 }
}
`
const FILES = {
  '/p/contracts/shop/shop.ral': SHOP,
  '/p/contracts/till.ral':
    'Contract Till() { pub fn ring() -> () {} }\nTxScript Ring(till: Till, item: Item) { assert!(item.price > 0, 0) till.ring() }',
  '/p/contracts/types.ral': 'const LIMIT = 9\nstruct Item { id: I256, mut price: U256 }',
}
const U256 = { kind: 'int', signed: false, bits: 256 }

const load = (files: Record<string, string | Uint8Array>, paths = ['/p'], options = {}): Project =>
  loadProject(memoryFiles(files), paths, { options })
const named = (project: Project, name: string) => project.contracts.find((one) => one.name === name)
const problems = ({ diagnostics }: Project) => diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`)
const written = (project: Project) =>
  Object.fromEntries(artifacts(project).map(({ path, content }) => [`/p/artifacts/${path}`, content]))

describe('sources', () => {
  const project = load(FILES)
  const shop = named(project, 'Shop')

  test('a contract comes after those that its fields name', () => {
    expect(problems(project)).toEqual([])
    expect(project.contracts.map(({ name, dependsOn }) => [name, dependsOn])).toEqual([
      ['Till', []],
      ['Shop', ['Till']],
      ['Ring', []],
    ])
  })

  test('contracts that name each other still have an order', () => {
    const text = ['A(@unused b: B)', 'B(@unused a: A)']
      .map((head) => `Contract ${head} { pub fn f() -> () {} }`)
      .join('\n')
    expect(load({ '/p/a.ral': text }).contracts.map(({ name, dependsOn }) => [name, dependsOn])).toEqual([
      ['B', []],
      ['A', ['B']],
    ])
  })

  test('the ABI has types, docs, errors, constants and the places of state', () => {
    const item = { kind: 'struct', name: 'Item', fields: [{ name: 'id' }, { name: 'price', type: U256 }] }
    expect(shop?.abi).toMatchObject({
      docs: 'Sells things.\nOne at a time.',
      calls: ['Till'],
      functions: [
        {
          name: 'buy',
          access: 'read-write',
          docs: 'Buys one.',
          output: { kind: 'tuple', items: [U256, { kind: 'list', length: 2 }] },
        },
        { name: 'twice', access: 'private', native: { index: 1 } },
      ],
      events: [{ name: 'Sold', native: { index: 0 } }],
      errors: [{ name: 'SoldOut', value: '3', docs: 'The shelf is empty.' }],
      constants: [{ name: 'GREETING', value: '0x6869' }, { name: 'LIMIT', value: '9' }, { name: 'Sizes.Small' }],
      state: [
        { name: 'till', type: { kind: 'address', contract: 'Till' }, docs: 'Where the money goes.' },
        { name: 'best', type: item, native: { mutability: [false, true], immutableAt: 1, mutableAt: 0 } },
        { name: 'sold', native: { mutability: [true], immutableAt: 2, mutableAt: 1 } },
        { name: 'stock', key: { kind: 'bytes' }, type: item, docs: 'By name.', native: { map: 0 } },
      ],
    })
  })

  test('every instruction has its line, in release and in debug code', () => {
    const code = shop?.code as RalphCode & { kind: 'contract' }
    const linesOf = ({ bytecode, sourceMap }: NonNullable<typeof code.debug>, op: string) =>
      decodeContract(fromHex(bytecode)).methods.flatMap(({ instructions }, method) =>
        instructions.flatMap((instruction, index) => {
          const place = sourceMap && locate(sourceMap, method, index)
          expect(place?.file).toBe('contracts/shop/shop.ral')
          return instruction.op === op ? SHOP.split('\n')[(place?.line ?? 0) - 1]?.trim() : []
        }),
      )
    expect(linesOf(code, 'AssertWithErrorCode')).toEqual(['assert!(stock.contains!(name), Reasons.SoldOut)'])
    expect(linesOf(code, 'U256Mul')).toEqual(['@inline fn twice(n: U256) -> U256 { return n * 2 }'])
    expect(linesOf(code, 'DEBUG')).toEqual([])
    expect(code.debug && linesOf(code.debug, 'DEBUG')).toEqual([expect.stringContaining('emit Debug')])
  })

  test('a byte order mark, CRLF and UTF-16 change nothing', () => {
    const windows = `\ufeff${SHOP.replaceAll('\n', '\r\n')}`
    const wide = Uint8Array.from([...windows].flatMap((unit) => [unit.charCodeAt(0) & 255, unit.charCodeAt(0) >> 8]))
    for (const saved of [windows, wide]) {
      const again = named(load({ ...FILES, '/p/contracts/shop/shop.ral': saved }), 'Shop')
      expect([again?.abi, again?.native]).toEqual([shop?.abi, shop?.native])
    }
  })

  test('a file that is empty, or all one comment because its lines end in CR, does not pass in silence', () => {
    expect(problems(load({ '/p/a.ral': '' }))).toEqual(['no-sources /p:1'])
    expect(problems(load({ '/p/a.ral': SHOP.replaceAll('\n', '\r') }))).toEqual(['line-endings /p/a.ral:1'])
  })

  test('an interface is a contract without code, and an asset script has only an artifact', () => {
    const mixed = load({
      '/p/i.ral': 'Interface I { pub fn get() -> U256 }',
      '/p/l.ral': 'AssetScript Lock { pub fn open() -> () {} }',
    })
    expect(mixed.contracts.map(({ name, abi, code }) => [name, abi.kind, code])).toEqual([
      ['I', 'interface', undefined],
      ['Lock', 'interface', undefined],
    ])
    expect(artifacts(mixed).map(({ path }) => path)).toEqual(['Lock.ral.json'])
  })
})

describe('imports', () => {
  const user = (path: string) => ({ '/p/contracts/a.ral': `import "${path}"\nContract A() extends Lib() {}` })
  const library =
    'import "std/nft_interface.ral"\nAbstract Contract Lib() { pub fn get(nft: INFT) -> ByteVec { return nft.getTokenUri() } }'

  test('resolve through node_modules above the project, and to the standards with nothing installed', () => {
    const project = load({ ...user('@org/kit/lib'), '/node_modules/@org/kit/lib.ral': library })
    expect(problems(project)).toEqual([])
    expect(project.contracts.map(({ name }) => name)).toEqual(['A'])
  })

  test.each([
    ['kit/lib', 'No node_modules has `kit/lib.ral`'],
    ['std/nft_interfaces', 'There is no standard `std/nft_interfaces.ral`'],
    ['./lib', 'An import names a file of a package'],
    ['kit/../../lib', 'An import names a file of a package'],
  ])('of %s is refused on its line', (path, message) => {
    expect(load({ ...user(path), '/p/lib.ral': library }).diagnostics).toMatchObject([
      { code: 'invalid-import', line: 1, message },
    ])
  })
})

describe('settings', () => {
  const idle = { '/p/src/a.ral': 'Contract A(idle: U256) { pub fn f() -> () {} }', '/p/old/a.ral': 'not Ralph' }
  const config = (text: string) => ({
    ...idle,
    '/p/alephium.config.ts': `export default { sourceDir: 'src', url: 'http://x', ${text} }`,
  })
  const silent = config('compilerOptions: { ignoreUnusedFieldsWarnings: true }')

  test('literal ones are read from the config, whether the project or its sources are named', () => {
    expect(problems(load(config('// ignoreUnusedFieldsWarnings: true\n')))).toEqual(['unused-field /p/src/a.ral:1'])
    expect(problems(load(silent))).toEqual([])
    expect(problems(load(silent, ['/p/src']))).toEqual([])
  })

  test("computed ones are taken from the official command's last build", () => {
    const manifest = JSON.stringify({ compilerOptionsUsed: { ignoreUnusedFieldsWarnings: true } })
    expect(problems(load({ ...config('compilerOptions: shared'), '/p/.project.json': manifest }))).toEqual([])
  })

  test("the caller's win, and unknown ones are refused", () => {
    expect(problems(load(silent, ['/p'], { ignoreUnusedFieldsWarnings: false }))).toHaveLength(1)
    expect(() => load(silent, ['/p'], { optimize: true })).toThrow('unknown option')
  })

  test('a folder is a project if it has sources or artifacts', () => {
    const files = memoryFiles({ ...FILES, '/q/A.ral.json': '{}', '/r/a.clar': '', '/r/node_modules/x/a.ral': '' })
    expect(['/p', '/q', '/r', '/r/a.clar'].map((path) => detect(files, path))).toEqual([true, true, false, false])
    expect(problems(loadProject(files, ['/r']))).toEqual(['no-sources /r:1'])
  })
})

describe('artifacts', () => {
  const project = load(FILES)
  const files = written(project)
  const json = (path: string) => JSON.parse(files[`/p/artifacts/${path}`] ?? '')

  test('@alephium/web3 loads them, writes them back unchanged, and gets the debug code from the patch', () => {
    const structs = json('structs.ral.json').map(Struct.fromJson)
    const { native, code } = named(project, 'Shop') as unknown as {
      native: Record<string, string>
      code: { debug: { bytecode: string } }
    }
    const contract = Contract.fromJson(
      json('shop/Shop.ral.json'),
      native.bytecodeDebugPatch,
      native.codeHashDebug,
      structs,
    )
    expect(contract.toString()).toBe(files['/p/artifacts/shop/Shop.ral.json'])
    expect(contract.bytecodeDebug).toBe(code.debug.bytecode)
    expect(Script.fromJson(json('Ring.ral.json'), '', structs).toString()).toBe(files['/p/artifacts/Ring.ral.json'])
  })

  test('they load as the project that they came from, less what only sources tell', () => {
    const again = load(files)
    const shape = (of: Project) =>
      JSON.parse(
        JSON.stringify(
          ['Shop', 'Ring'].map((name) => named(of, name)?.abi),
          (key, value) => (['docs', 'errors', 'constants', 'debugCodeHash'].includes(key) ? undefined : value),
        ),
      )
    expect(problems(again)).toEqual([])
    expect(shape(again)).toEqual(shape(project))
    expect(written(again)).toEqual(files)
  })

  test('one that is named alone finds the structs above it, and is refused without them', () => {
    const path = '/p/artifacts/shop/Shop.ral.json'
    expect(load(files, [path]).contracts).toHaveLength(1)
    for (const alone of [path, '/p/artifacts/Ring.ral.json']) {
      expect(load({ [alone]: files[alone] ?? '' }).diagnostics[0]?.message).toContain('Is structs.ral.json missing?')
    }
  })

  test('damage is reported, never thrown', () => {
    const path = '/p/artifacts/shop/Shop.ral.json'
    const sound = json('shop/Shop.ral.json')
    const damaged = (change: object) => load({ ...files, [path]: JSON.stringify({ ...sound, ...change }) })
    expect(damaged({ codeHash: '00' }).diagnostics[0]?.message).toBe('`codeHash` must be the hash of `bytecode`')
    expect(damaged({ name: '../x' }).diagnostics[0]?.message).toBe('`name` must be a Ralph name')
    expect(load({ [path]: '{' }).diagnostics[0]?.message).toContain('not JSON')
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(sound)), fc.jsonValue(), (key, value) => {
        const { contracts, diagnostics } = damaged({ [key]: value })
        expect(contracts.length + diagnostics.length).toBe(3)
      }),
    )
  })
})
