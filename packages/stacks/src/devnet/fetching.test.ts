import { memoryFiles, type OutputFile, Source } from '@quoin/core/engine'
import { expect, test } from 'vitest'
import { alice, createBench, deploy } from '../ledger/testing/bench.js'
import { createNodeHandler } from '../node/index.js'
import { BOOT_ADDRESSES } from '../project/ids.js'
import { loadProject } from '../project/index.js'
import { fetchContract, fetchRequirements } from './fetching.js'

const BNS = '(define-read-only (resolve) u1)'
const TRAIT = '(define-trait named ((name () (response uint uint))))'
const TOKEN = `(impl-trait .trait.named)
(define-constant ERR-NO (err u7))
(define-public (name) (begin (print { topic: "named" }) (asserts! true ERR-NO) (ok u1)))`
const token = `${alice.address}.token`
const OWN = {
  'own.clar': `(define-public (go) (begin (contract-call? '${BOOT_ADDRESSES[0]}.bns resolve) (contract-call? '${token} name)))`,
}

/** A node in the process, reached through the `fetch` option. */
function node() {
  const library = (id: string) =>
    id === `${BOOT_ADDRESSES[1]}.bns` ? ({ id, source: new Source(id, BNS), version: 1, epoch: 2 } as const) : undefined
  const { send, ledger, mempool } = createBench({ epoch: 3.3, library })
  send(alice, deploy('trait', TRAIT, 2))
  send(alice, deploy('token', TOKEN, 3))
  const handle = createNodeHandler({ ledger, mempool, fund: () => {} })
  return { url: 'http://127.0.0.1', fetch: (url: string, init: RequestInit) => handle(new Request(url, init)) }
}

const asFiles = (files: readonly OutputFile[]) => Object.fromEntries(files.map(({ path, content }) => [path, content]))
const load = (extra: Record<string, string> = {}) =>
  loadProject(memoryFiles({ ...OWN, ...extra }), ['own.clar'], { cache: '/user' })

test("a node fills the project's cache with requirements and theirs, and the user's with boot contracts", async () => {
  const cached = asFiles(await fetchRequirements(load(), { ...node(), cache: '/user' }))
  expect(
    Object.keys(cached)
      .filter((path) => path.endsWith('.clar'))
      .sort(),
  ).toEqual([
    `.cache/requirements/${token}.clar`,
    `.cache/requirements/${alice.address}.trait.clar`,
    `/user/requirements/${BOOT_ADDRESSES[0]}.bns.clar`,
  ])
  expect(JSON.parse(cached[`.cache/requirements/${token}.json`] ?? '')).toEqual({
    epoch: 'Epoch33',
    clarity_version: 'Clarity3',
  })
  expect(load(cached)).toMatchObject({ missing: [], diagnostics: [] })
})

test('a local folder fills them too', async () => {
  const files = memoryFiles({
    '/from/bns.clar': BNS,
    [`/from/${token}.clar`]: TOKEN,
    [`/from/${alice.address}/trait.clar`]: TRAIT,
  })
  const cached = asFiles(await fetchRequirements(load(), { url: '/from', files, cache: '/user' }))
  expect(load(cached)).toMatchObject({ missing: [], diagnostics: [] })
})

test('a contract that is not there is named', async () => {
  const files = memoryFiles({ '/from/bns.clar': BNS })
  await expect(fetchRequirements(load(), { url: '/from', files })).rejects.toThrow(`no contract ${token}`)
  await expect(fetchRequirements(load(), { url: '/elsewhere', files })).rejects.toThrow(
    /neither an http\(s\) URL nor a folder/,
  )
  await expect(fetchContract(`${alice.address}.absent`, node())).rejects.toMatchObject({ code: 'CONTRACT_NOT_FOUND' })
})

test("a deployed contract's ABI has the events and errors of its source", async () => {
  const { contracts } = await fetchContract(token, node())
  expect(contracts).toMatchObject([
    { name: 'token', address: token, abi: { events: [{ name: 'named' }], errors: [{ name: 'ERR-NO' }] } },
  ])
})
