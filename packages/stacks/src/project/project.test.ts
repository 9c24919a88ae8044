import { memoryFiles, Source } from '@quoin/core/engine'
import { describe, expect, test } from 'vitest'
import { cacheEntry } from './cache.js'
import { artifacts, detect, loadProject, readProject } from './index.js'

type Contents = Parameters<typeof memoryFiles>[0]

const load = (contents: Contents, paths = ['.'], options?: Parameters<typeof loadProject>[2]) =>
  loadProject(memoryFiles(contents), paths, options)
const names = (contents: Contents, paths?: string[]) => load(contents, paths).contracts.map(({ name }) => name)
const codes = (contents: Contents, paths?: string[]) => load(contents, paths).diagnostics.map(({ code }) => code)

const TRAIT = '(define-trait t ((f () (response bool uint))))'
const IMPLEMENTATION = '(define-public (f) (ok true))'
const OTHER = 'SP3FBR2AGK5H9QBDH3EEN6DF8EK8JY7RX8QJ5SVTE'
const BOOT = 'SP000000000000000000002Q6VF78'

// The second account of Clarinet's template, whose address is published with it.
const MNEMONIC =
  'sell invite acquire kitten bamboo drastic jelly vivid peace spawn twice guilt pave pen trash pretty park cube fragile unaware remain midnight betray rebuild'
const ADDRESS = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5'

const entry = (name: string, settings = '') => `[contracts.${name}]\npath = "contracts/${name}.clar"\n${settings}\n`

test('detects projects, contracts and interfaces, and nothing else', () => {
  const files = memoryFiles({
    'a/Clarinet.toml': '',
    'b/deep/x.clar': '',
    'c/x.json': '{"non_fungible_tokens": []}',
    'd/package.json': '{}',
    'd/node_modules/x.clar': '',
  })
  expect(['a', 'b', 'b/deep/x.clar', 'c', 'd', 'd/package.json'].map((path) => detect(files, path))).toEqual([
    true,
    true,
    true,
    true,
    false,
    false,
  ])
})

describe('loose files', () => {
  const contents = {
    'a.clar': '(use-trait t .traits.t) (define-public (go (x <t>)) (contract-call? x f)) (define-public (run) (go .z))',
    'traits.clar': TRAIT,
    'unused.clar': '(define-constant owner .a)',
    'z.clar': `${IMPLEMENTATION} (define-constant caller .a)`,
  }

  test('are ordered by what they call and pass as traits, but not by principals that they only name', () => {
    expect(load(contents)).toMatchObject({
      diagnostics: [],
      contracts: [
        { name: 'traits' },
        { name: 'z' },
        { name: 'a', dependsOn: ['traits', 'z'], abi: { calls: ['z'] } },
        { name: 'unused', dependsOn: [] },
      ],
    })
  })

  test('bring the files beside them that they need', () =>
    expect(names(contents, ['a.clar'])).toEqual(['traits', 'z', 'a']))

  test('that need each other are reported once', () => {
    const call = (name: string) => `(define-public (f) (contract-call? .${name} f))`
    expect(load({ 'a.clar': call('b'), 'b.clar': call('a') })).toMatchObject({
      contracts: [],
      diagnostics: [{ code: 'circular-contracts', message: expect.stringContaining('a -> b -> a') }],
    })
  })

  test('with errors are left out, with their users, and the rest is kept', () => {
    const broken = {
      'a.clar': '(+ 1 u1)',
      'b.clar': '(contract-call? .a f)',
      'c.clar': '1',
      'd.clar': '(contract-call? .nowhere f)',
    }
    expect([names(broken), codes(broken)]).toEqual([['c'], ['type-mismatch', 'unknown-contract']])
  })

  test('get the newest version that takes them, unless one is given', () => {
    const old = { 'a.clar': '(as-contract tx-sender)' }
    expect(load(old)).toMatchObject({
      contracts: [{ code: { version: 3, epoch: 4 } }],
      diagnostics: [{ severity: 'warning', code: 'older-version', hint: expect.stringContaining('as-contract?') }],
    })
    expect(load(old, ['.'], { options: { clarityVersion: 4 } }).diagnostics).toMatchObject([{ severity: 'error' }])
    expect(() => load(old, ['.'], { options: { epoch: '9' } })).toThrow('epoch')
  })

  test('read the same with a byte order mark, CRLF or UTF-16', () => {
    const text = ';; One.\n(define-constant a 1)\n'
    const saved = `\ufeff${text.replaceAll('\n', '\r\n')}`
    const utf16 = new Uint8Array(Uint16Array.from(saved, (character) => character.charCodeAt(0)).buffer)
    for (const content of [saved, utf16]) expect(load({ 'a.clar': content })).toEqual(load({ 'a.clar': text }))
  })

  test('need distinct names that the chain allows', () => {
    expect(codes({ 'x/a.clar': '', 'y/a.clar': '', 'my token.clar': '' }).sort()).toEqual([
      'duplicate-contract',
      'invalid-name',
    ])
    expect(codes({}, ['absent.clar'])).toEqual(['file-not-found'])
  })

  test('may depend on each other in a chain of any length', () => {
    const link = (index: number) => [
      `c${index}.clar`,
      index === 2000 ? IMPLEMENTATION : `(define-public (f) (contract-call? .c${index + 1} f))`,
    ]
    const { units } = readProject(
      memoryFiles(Object.fromEntries(Array.from({ length: 2001 }, (_, index) => link(index)))),
      ['c0.clar'],
    )
    expect(units).toHaveLength(2001)
  })
})

describe('a Clarinet project', () => {
  const contents = {
    'app/Clarinet.toml':
      entry('new', 'epoch = "latest"') + entry('mid', 'epoch = 3.0\nclarity_version = 2') + entry('old'),
    'app/settings/Devnet.toml': `[accounts.deployer]\nmnemonic = "${MNEMONIC}"\nbalance = 100_000_000_000_000_000`,
    'app/contracts/new.clar': '(contract-call? .old f)',
    'app/contracts/mid.clar': 'block-height',
    'app/contracts/old.clar': `${IMPLEMENTATION} {a:1}`,
    'app/contracts/unlisted.clar': 'not clarity (',
  }

  test("has its manifest's contracts, versions and epochs, earlier epochs first", () => {
    expect(load(contents)).toMatchObject({
      root: 'app',
      diagnostics: [],
      contracts: [
        { name: 'old', code: { version: 1, epoch: 2.05, file: 'contracts/old.clar' } },
        { name: 'mid', code: { version: 2, epoch: 3 } },
        { name: 'new', code: { version: 5, epoch: 3.4 } },
      ],
    })
  })

  test('gives the addresses of its accounts, and never a mnemonic', () => {
    const project = load(contents)
    expect(project).toMatchObject({
      deployer: ADDRESS,
      settings: { accounts: [{ address: ADDRESS, balance: '100000000000000000' }] },
    })
    const broken = [`[accounts.a]\nmnemonic = "${MNEMONIC} x"`, `[accounts.a]\nmnemonic = "${MNEMONIC}`].map(
      (settings) => load({ ...contents, 'app/settings/Devnet.toml': settings }),
    )
    expect(broken).toMatchObject([{ diagnostics: [{ line: 2 }] }, { diagnostics: [{ line: 2 }] }])
    expect(JSON.stringify([project, broken])).not.toContain('bamboo')
  })

  test('decides how one of its files is read', () => {
    expect(names(contents, ['app/contracts/new.clar'])).toEqual(['old', 'new'])
  })

  test.each([
    ['epoch = 9.9', 3],
    ['clarity_version = 7', 3],
    ['clarity_version = 4\nepoch = 3.0', 4],
    ['deployer = "nobody"', 3],
    ['epoch = ', 3],
  ])('with %j is refused at that line', (settings, line) => {
    expect(load({ 'Clarinet.toml': entry('a', settings), 'contracts/a.clar': '' })).toMatchObject({
      contracts: [],
      diagnostics: [{ code: 'invalid-manifest', file: 'Clarinet.toml', line }],
    })
  })

  test('must be the only one under the folder', () => {
    expect(codes({ 'a/Clarinet.toml': '', 'b/Clarinet.toml': '' })).toEqual(['several-projects'])
  })

  test('keeps the calls and transfers that were added to its plan, in either spelling', () => {
    const plan = `plan:
  batches:
    - id: 1
      epoch: "3.0"
      transactions:
        - emulated-contract-publish: { contract-name: a }
        - emulated-contract-call: { contract-id: ${ADDRESS}.a, emulated-sender: ${ADDRESS}, method: f, parameters: [0x00] }
        - { transaction-type: stx-transfer, expected-sender: ${ADDRESS}, recipient: ${OTHER}, mstx-amount: 9007199254740993 }`
    const withPlan = (text: string) => ({ 'Clarinet.toml': '', 'deployments/default.simnet-plan.yaml': text })
    expect(load(withPlan(plan)).settings).toMatchObject({
      steps: [
        { kind: 'call', function: 'f', args: ['0x00'], batch: 1, epoch: 3 },
        { kind: 'transfer', recipient: OTHER, amount: '9007199254740993' },
      ],
    })
    expect(codes(withPlan(plan.replace('method: f', 'name: f')))).toEqual(['invalid-plan'])
  })
})

describe('requirements', () => {
  const project = {
    'Clarinet.toml': `[[project.requirements]]\ncontract_id = "${OTHER}.a"\n${entry('a', 'epoch = 2.5')}`,
    'contracts/a.clar': `(impl-trait '${OTHER}.a.t) ${IMPLEMENTATION}`,
  }

  test('that no cache has are listed as missing', () => {
    expect(load(project)).toMatchObject({
      missing: [`${OTHER}.a`],
      diagnostics: [{ code: 'missing-requirement', line: 1, column: 13 }],
    })
  })

  test("come from the project's cache or the user's, under a name of their own", () => {
    const unit = { id: `${OTHER}.a`, source: new Source('', TRAIT), version: 2, epoch: 2.4 } as const
    for (const folder of ['.cache', '/user']) {
      const cached = Object.fromEntries(cacheEntry(folder, unit).map(({ path, content }) => [path, content]))
      expect(load({ ...project, ...cached }, ['.'], { cache: '/user' }).contracts).toMatchObject([
        { name: unit.id, address: unit.id, abi: { codeId: 'a' }, code: { version: 2, epoch: 2.4 } },
        { name: 'a', dependsOn: [unit.id] },
      ])
    }
  })

  test('without metadata get the oldest rules that take them', () => {
    expect(load({ ...project, [`.cache/requirements/${OTHER}.a.clar`]: `${TRAIT} chain-id` }).contracts).toMatchObject([
      { code: { version: 2, epoch: 2.1 } },
      { code: { epoch: 2.5 } },
    ])
  })

  test("that are boot contracts resolve undeclared, from either network's source, and are not listed", () => {
    const user = { 'a.clar': "(contract-call? 'ST000000000000000000002AMW42H.pox-4 f)" }
    expect(load(user).missing).toEqual(['ST000000000000000000002AMW42H.pox-4'])
    expect(load({ ...user, [`.cache/requirements/${BOOT}.pox-4.clar`]: IMPLEMENTATION })).toMatchObject({
      diagnostics: [],
      contracts: [{ name: 'a', dependsOn: [] }],
    })
  })
})

describe('interface files', () => {
  const [compiled] = artifacts(load({ 'a.clar': IMPLEMENTATION }))
  const content = compiled?.content ?? ''

  test('that Quoin compiled load again, without code', () => {
    const [contract] = load({ [`${OTHER}.a.json`]: content }).contracts
    expect(contract).toMatchObject({
      name: 'a',
      address: `${OTHER}.a`,
      abi: { functions: [{ name: 'f', access: 'write' }] },
    })
    expect(contract?.code).toBeUndefined()
  })

  test("may be an indexer's contract", () => {
    expect(names({ 'x.json': JSON.stringify({ contract_id: `${OTHER}.pool`, abi: content }) })).toEqual(['pool'])
  })

  test('that are cut short are reported', () =>
    expect(codes({ 'a.json': content.slice(0, -9) })).toEqual(['invalid-abi']))
})

test('points at the manifest for a missing file and a misspelt key', () => {
  const { diagnostics } = load({
    'Clarinet.toml': `${entry('a', 'clarity-version = 2')}${entry('b')}`,
    'contracts/a.clar': IMPLEMENTATION,
  })
  expect(diagnostics).toMatchObject([
    { severity: 'warning', line: 3, message: expect.stringContaining('"clarity-version" is ignored') },
    { severity: 'error', file: 'Clarinet.toml', line: 5, message: expect.stringContaining('"contracts/b.clar"') },
  ])
})

test('refuses source that no transaction can carry', () => {
  expect(codes({ 'a.clar': `;; ${'x'.repeat(2 * 1024 * 1024)}` })).toEqual(['limit-exceeded'])
})
