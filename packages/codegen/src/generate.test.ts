import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { diagnose, type Project } from '@quoin/core/engine'
import { expect, onTestFinished, test } from 'vitest'
import { type GenerateOptions, generateClients, writeClients } from './index.js'
import { contract, project, stacks, uint } from './testing/abis.js'

async function texts(input: Project): Promise<Record<string, string>> {
  return Object.fromEntries((await generateClients(stacks, input)).map(({ path, content }) => [path, content]))
}

/** Generates into the checkout, where `@quoin/core` resolves, and imports the index. */
async function load(input: Project, options?: GenerateOptions) {
  const parent = fileURLToPath(new URL('../../../.tmp', import.meta.url))
  mkdirSync(parent, { recursive: true })
  const folder = mkdtempSync(join(parent, 'codegen-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeClients(folder, await generateClients(stacks, input, options))
  return import(join(folder, 'index.ts'))
}

const paid = { events: [{ name: 'paid', type: uint }] }

test('the output does not depend on the order or the place of the files', async () => {
  const [a, b] = [contract('pool-1', paid), contract('pool1', { calls: ['pool-1'] })]
  const moved = { ...project({ ...b, file: '/elsewhere/b.clar' }, a), root: '/elsewhere' }
  expect(await texts(moved)).toEqual(await texts(project(a, b)))
})

test('code is in the deploy module alone, and a contract without code has none', async () => {
  const files = await texts(project(contract('token'), contract('remote', {}, { code: undefined })))
  expect(Object.keys(files)).toEqual(['remote.ts', 'token.ts', 'token.deploy.ts', 'index.ts'])
  expect(Object.keys(files).filter((path) => files[path]?.includes('(ok u1)'))).toEqual(['token.deploy.ts'])
})

test('whatever text a contract holds comes back from its module unchanged', async () => {
  const text = `*/ \`\${process.exit(1)}\` \\\` \\\\\` '; \r\n  /* \u202e\n\n\t{ \n`
  const native = JSON.parse('{ "__proto__": { "docs": "kept" }, "kind": "bool" }')
  const members = {
    functions: [{ name: text, access: 'read', inputs: [{ name: text, type: uint }], output: uint, native }],
    constants: [{ name: 'motto', type: { kind: 'string', encoding: 'utf8' }, value: text }],
  } as const
  const { deployOdd } = await load(project(contract('odd', { ...members, docs: text }, { code: { source: text } })))
  expect(JSON.stringify(deployOdd.artifact)).toBe(
    JSON.stringify({ abi: contract('odd', members).abi, code: { source: text } }),
  )
})

test('a client knows the events of contracts at any depth, even in a ring of calls', async () => {
  const ring = [
    contract('a', { ...paid, calls: ['quiet'] }),
    contract('quiet', { calls: ['b', 'not-in-the-project'] }),
    contract('b', { ...paid, calls: ['a'] }),
    contract('unrelated', paid),
  ]
  const { A, B } = await load(project(...ring))
  expect(A.callees()).toEqual([{ name: 'b', errors: [], ...paid }])
  expect(B.callees()).toEqual([{ name: 'a', errors: [], ...paid }])
})

test('an artifact names what must be deployed first', async () => {
  const trait = contract('trait', {}, { address: 'SP000000000000000000002Q6VF78.trait' })
  const generated = await load(project(trait, contract('base'), contract('top', {}, { dependsOn: ['trait', 'base'] })))
  expect(generated.traitAddress).toBe(trait.address)
  expect(generated.deployTop.artifact.requires).toEqual([
    { artifact: generated.deployTrait.artifact, address: trait.address },
    { artifact: generated.deployBase.artifact },
  ])
})

test('recorded deployments are exported by network', async () => {
  const deployments = { 'my-net': { 'sbtc-token': 'ST1.sbtc-token' } }
  const generated = await load(project(contract('sbtc-token')), { deployments })
  expect(generated.deployments).toEqual({ 'my-net': { sbtcToken: 'ST1.sbtc-token' } })
})

test('a project with errors gets no clients', async () => {
  const broken = { ...project(contract('token')), diagnostics: [diagnose('error', 'oops', 'Broken', 'other.clar')] }
  await expect(generateClients(stacks, broken)).rejects.toMatchObject({ code: 'COMPILE_FAILED' })
})
