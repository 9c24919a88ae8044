import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { chainNames } from '@quoin/chains'
import { connectDevnet, createDevnet } from '@quoin/test-kit'
import { describe, expect, onTestFinished, test } from 'vitest'
import { quoin, repository, scratch, start } from './testing/command.js'

const GOOD = '(define-read-only (answer) u42)\n'
const BAD = '(define-read-only (answer)\n  (+ u1 true))\n'
const PATIENT = { timeout: 60_000 }

test('keeps the requirements that can be fetched, and reports only the others', async () => {
  const owner = 'SP3FBR2AGK5H9QBDH3EEN6DF8EK8JY7RX8QJ5SVTE'
  const caller = (name: string) => `(define-read-only (ask) (contract-call? '${owner}.${name} answer))`
  const folder = scratch({
    'p/a.clar': caller('absent'),
    'p/b.clar': caller('present'),
    [`sources/${owner}.present.clar`]: GOOD,
  })
  const { code, errors } = await quoin(['check', join(folder, 'p'), '--url', join(folder, 'sources')])
  expect(code).toBe(1)
  expect(errors).toContain(`There is no contract ${owner}.absent to fetch`)
  expect(errors).not.toContain('present')
})

test('deploys a project with the boot contracts of its own cache, wherever the devnet started', async () => {
  const boot = 'ST000000000000000000002AMW42H.costs-2'
  const folder = scratch({
    'Clarinet.toml': '[contracts.a]\npath = "a.clar"\n',
    'a.clar': `(define-read-only (ask) (contract-call? '${boot} answer))`,
    [`.cache/requirements/${boot}.clar`]: GOOD,
  })
  const { a } = await (await createDevnet('stacks')).deployProject(folder)
  expect(await a.read.ask()).toBe(42n)
})

describe('the call', () => {
  test.each([
    [['frobnicate'], /unknown command/],
    [['check', '--jsno'], /Did you mean --json/],
    [['init', 'app'], /--chain/],
    [['devnet', '--chain', 'ethereum'], /stacks, alephium/],
    [['devnet', '--port', '70000'], /0 to 65535/],
    [['generate', '--watch', '--check'], /cannot be used with/],
    [['deploy'], /--network/],
    [[], /Usage: quoin/],
  ])('%j is wrong, and exits with 2', async (args, message) => {
    expect(await quoin(args)).toEqual({ code: 2, output: '', errors: expect.stringMatching(message) })
  })

  test('help shows examples, and exits with 0', async () => {
    expect(await quoin(['generate', '--help'])).toMatchObject({ code: 0, output: expect.stringContaining('Examples:') })
  })

  test('a file of another chain than the one named is refused as such', async () => {
    const file = join(scratch({ 'a.clar': GOOD }), 'a.clar')
    const errors = `error: ${file} is a file for stacks, not for xelis\n`
    expect(await quoin(['check', file, '--chain', 'xelis'])).toEqual({ code: 2, output: '', errors })
  })

  test('a path that cannot be used is named, with the cause in words', async () => {
    const folder = scratch({ 'a.clar': GOOD, taken: '' })
    const under = join(folder, 'taken/out')
    for (const args of [
      ['init', under, '--chain', 'stacks'],
      ['compile', folder, '--out', under],
      ['generate', folder, '--out', under],
    ]) {
      expect((await quoin(args)).errors).toMatch(/^error: Cannot write .*taken\/out\/.*: a file stands where/)
    }
    expect(await quoin(['generate', join(folder, 'absent'), '--watch'])).toMatchObject({ code: 1 })
  })

  test('a manifest that spells a file in another case is told so', async () => {
    const folder = scratch({ 'Clarinet.toml': '[contracts.a]\npath = "usda.clar"\n', 'USDA.clar': GOOD })
    const caseMatters = !existsSync(join(folder, 'usda.clar'))
    expect((await quoin(['check', folder])).errors.includes('There is "USDA.clar"')).toBe(caseMatters)
  })

  test('a folder with two chains needs --chain', async () => {
    const folder = scratch({ 'a.clar': GOOD, 'b.ral': 'Contract B() { pub fn f() -> () {} }' })
    expect(await quoin(['check', folder])).toMatchObject({
      code: 2,
      errors: expect.stringMatching(/stacks and alephium/),
    })
    expect((await quoin(['check', folder, '--chain', 'stacks'])).code).toBe(0)
  })
})

describe('check', () => {
  test('shows an error in a code frame, and exits with 1', async () => {
    const { code, errors } = await quoin(['check', scratch({ 'bad.clar': BAD })])
    expect(code).toBe(1)
    expect(errors).toMatch(/bad\.clar:2:\d+: error/)
    expect(errors).toMatch(/> 2 \| {3}\(\+ u1 true\)\)\n.*\^/)
  })

  test('--json is one document, with the contracts that are sound and the errors of the rest', async () => {
    const folder = scratch({ 'good.clar': GOOD, 'bad.clar': BAD })
    const { code, output } = await quoin(['check', folder, '--json'])
    expect(code).toBe(1)
    expect(JSON.parse(output)).toMatchObject({
      contracts: [
        { name: 'good', chain: 'stacks', abi: { name: 'good' }, native: { functions: [{ name: 'answer' }] } },
      ],
      diagnostics: [{ severity: 'error', file: join(folder, 'bad.clar'), line: 2 }],
    })
  })

  test('--json is a document even when there is no project', async () => {
    const { code, output } = await quoin(['check', join(scratch(), 'absent'), '--json'])
    expect([code, JSON.parse(output).diagnostics[0].code]).toEqual([1, 'project-not-found'])
  })

  test("a file's text cannot steer the terminal", async () => {
    const { errors } = await quoin(['check', scratch({ 'a.clar': '(oops \u001b[2J)' })])
    expect(errors).toContain('\\u001b[2J')
    expect(errors).not.toContain('\u001b')
  })
})

describe('compile', () => {
  const files = { 'contracts/b.ral': 'Contract B() { pub fn one() -> U256 { return 1 } }' }

  test('writes artifacts that generate reads', async () => {
    const folder = scratch(files)
    expect((await quoin(['compile', folder])).code).toBe(0)
    rmSync(join(folder, 'contracts'), { recursive: true })
    expect((await quoin(['generate', folder])).code).toBe(0)
    expect(readFileSync(join(folder, 'generated/index.ts'), 'utf8')).toContain('deployB')
  })

  test('writes nothing for --json alone, or when there are errors', async () => {
    const [sound, broken] = [scratch(files), scratch({ ...files, 'contracts/c.ral': 'Contract C(' })]
    expect([(await quoin(['compile', sound, '--json'])).code, (await quoin(['compile', broken])).code]).toEqual([0, 1])
    expect([readdirSync(sound), readdirSync(broken)]).toEqual([['contracts'], ['contracts']])
  })
})

describe('generate', () => {
  test('--check fails while the clients are out of date, and changes nothing', async () => {
    const folder = scratch({ 'a.clar': GOOD, 'b.clar': GOOD })
    const check = () => quoin(['generate', folder, '--check'])
    expect([(await check()).code, existsSync(join(folder, 'generated'))]).toEqual([1, false])
    await quoin(['generate', folder])
    expect((await check()).code).toBe(0)
    rmSync(join(folder, 'b.clar'))
    expect(await check()).toMatchObject({ code: 1, errors: expect.stringContaining('b.ts is no longer generated') })
    await quoin(['generate', folder])
    expect(readdirSync(join(folder, 'generated')).sort()).toEqual(['a.deploy.ts', 'a.ts', 'index.ts'])
  })

  test('--watch keeps the last good clients through an error, and follows the fix', async () => {
    const folder = scratch({ 'a.clar': GOOD })
    const client = () => readFileSync(join(folder, 'generated/a.ts'), 'utf8')
    const { printed, stop } = start(['generate', folder, '--watch'])
    await expect.poll(() => printed.output, PATIENT).toContain('Generated 1 client')
    writeFileSync(join(folder, 'a.clar'), BAD)
    await expect.poll(() => printed.errors, PATIENT).toContain('no clients were generated')
    expect(client()).toContain('answer')
    writeFileSync(join(folder, 'a.clar'), '(define-read-only (question) u6)')
    await expect.poll(client, PATIENT).toContain('question')
    expect(await stop()).toBe(0)
  })

  test("takes a deployed contract's id", async () => {
    const devnet = await createDevnet('stacks')
    const { oracle } = await devnet.deployProject(scratch({ 'oracle.clar': GOOD }))
    const server = await devnet.serve()
    onTestFinished(() => server.close())
    const out = scratch()
    expect((await quoin(['generate', `${oracle?.address}`, '--out', out])).code).toBe(2)
    expect(await quoin(['generate', `${oracle?.address}`, '--url', server.url, '--out', out])).toMatchObject({
      code: 0,
    })
    const { Oracle, oracleAddress } = await import(join(out, 'index.ts'))
    expect(await Oracle.at(devnet.provider, oracleAddress).read.answer()).toBe(42n)
  })
})

describe('quoin.config.ts', () => {
  test('gives the contracts and the output folder, also when saved as UTF-16', async () => {
    const config = "\ufeffconst out: string = 'src/clients'\r\nexport default { contracts: ['core'], out }"
    const folder = scratch({
      'core/a.clar': GOOD,
      'draft/b.clar': BAD,
      'quoin.config.ts': Buffer.from(config, 'utf16le'),
    })
    expect(await quoin(['generate', folder])).toMatchObject({ code: 0 })
    expect(existsSync(join(folder, 'src/clients/a.ts'))).toBe(true)
  })

  test.each([
    ['export default { network: {} }', /unknown setting "network"; did you mean networks\?/],
    ['export default { out: 5 }', /out must be a path/],
    ['export const out = 5', /default export/],
    ["throw new Error('no key')", /no key/],
    ['export default {', /quoin\.config\.ts/],
  ])('%s is refused', async (config, message) => {
    const result = await quoin(['check', scratch({ 'a.clar': GOOD, 'quoin.config.ts': config })])
    expect(result).toMatchObject({ code: 1, errors: expect.stringMatching(message) })
  })
})

describe('init', () => {
  test.each(chainNames)('the project for %s has no errors or warnings', async (chain) => {
    const folder = scratch()
    expect(await quoin(['init', folder, '--chain', chain])).toMatchObject({ code: 0 })
    expect(await quoin(['check', folder, '--offline'])).toMatchObject({ code: 0, errors: '' })
  })

  test('overwrites nothing', async () => {
    const folder = scratch({ 'package.json': 'mine' })
    expect((await quoin(['init', folder, '--chain', 'stacks'])).code).toBe(1)
    expect(readdirSync(folder)).toEqual(['package.json'])
  })

  test("leaves none of Quoin's packages for a registry to supply", async () => {
    const names = readdirSync(join(repository, 'packages'))
    const tarballs = scratch(Object.fromEntries(names.map((name) => [`quoin-${name}-0.1.0.tgz`, ''])))
    const manifest = async (...from: string[]) => {
      const folder = scratch()
      await quoin(['init', folder, '--chain', 'stacks', ...from])
      return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    }
    expect((await manifest()).dependencies['@quoin/core']).toBe(`file:${join(repository, 'packages/core')}`)
    expect((await manifest('--from', 'git+file:///srv/quoin')).dependencies).toEqual({ quoin: 'git+file:///srv/quoin' })
    expect((await manifest('--from', tarballs)).overrides).toEqual(
      Object.fromEntries(names.map((name) => [`@quoin/${name}`, `file:${tarballs}/quoin-${name}-0.1.0.tgz`])),
    )
  })
})

test('devnet prints its URL first, and serves until it is stopped', async () => {
  const { printed, stop } = start(['devnet', scratch({ 'a.clar': GOOD }), '--port', '0'])
  await expect.poll(() => printed.output, PATIENT).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/)
  const devnet = await connectDevnet({ chain: 'stacks', url: printed.output.trim() })
  expect(await devnet.balance(devnet.account('alice'))).toBeGreaterThan(0n)
  expect(await stop()).toBe(0)
})

test('repl gives one result for each input, of one line or several, finished or not', async () => {
  const input = '\ufeff(+ 1 2)\r\n\r\n(contract-call? .a\n  answer)\n(+ 1 true)\n(+ 1'
  const { code, output } = await quoin(['repl', scratch({ 'a.clar': GOOD }), '--json'], { input })
  const results = output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(results).toMatchObject([{ ok: true, text: '3' }, { ok: true, text: 'u42' }, { ok: false }, { ok: false }])
  expect(code).toBe(1)
})

test('test runs the test blocks of Ralph, and fails if one does or there are none', async () => {
  const run = (tests: string) =>
    quoin(['test', scratch({ 'b.ral': `Contract B() {\n pub fn one() -> U256 { return 1 }\n${tests}\n}` })])
  expect(await run('test "one" { testEqual!(one(), 1) }')).toMatchObject({
    code: 0,
    output: expect.stringContaining('1 passed'),
  })
  expect(await run('test "two" { testEqual!(one(), 2) }')).toMatchObject({
    code: 1,
    output: expect.stringMatching(/FAIL .*two/),
  })
  expect(await run('')).toMatchObject({ code: 1, output: 'Found no tests.\n' })
})
