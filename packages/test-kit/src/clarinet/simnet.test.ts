import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { writeTogether } from '@quoin/chains/node'
import { Cl, ClarityType } from '@stacks/transactions'
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { type ClarityMatchers, clarityMatchers } from './matchers.js'
import { Simnet } from './simnet.js'
import { tx } from './transactions.js'
import { loadStacksJs } from './values.js'

// Heights, events, costs and messages here are those that clarinet-sdk 3.21 gives for the same calls.

const SHOP = `(define-fungible-token tok)
(define-non-fungible-token nft uint)
(define-data-var n uint u0)
(define-map m uint uint)
(define-public (go (x uint))
  (begin
    (print x)
    (try! (ft-mint? tok x tx-sender))
    (try! (nft-mint? nft x tx-sender))
    (map-set m x x)
    (if (> x u5)
      (ok u1)
      (stx-burn x))))
(define-private (stx-burn (x uint)) (begin (try! (stx-transfer? x tx-sender .z)) (ok x)))
(define-read-only (r) u1)
(define-private (p) (var-set n u3))
(define-private (pe) (begin (var-set n u4) (if true (err u1) (ok u1))))
(define-public (boom) (ok (unwrap-panic (map-get? m u77))))
`
const MANIFEST = `[contracts.a]
path = "a.clar"
clarity_version = 4
epoch = 3.3
[contracts.z]
path = "z.clar"
clarity_version = 2
epoch = 2.4
`
// The first test vector of BIP-39.
const ACCOUNTS = `[accounts.deployer]\nmnemonic = "${'abandon '.repeat(11)}about"\nbalance = 1000\n`
const FILES = {
  'Clarinet.toml': MANIFEST,
  'a.clar': SHOP,
  'z.clar': '(define-constant H block-height)',
  'settings/Devnet.toml': ACCOUNTS,
}

function projectWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-simnet-'))
  writeTogether(
    folder,
    Object.entries({ ...FILES, ...files }).map(([path, content]) => ({ path, content })),
  )
  return folder
}

const stacks = loadStacksJs(import.meta.dirname)
const folder = projectWith({})
const simnet = new Simnet(stacks, { trackCosts: true, trackCoverage: true })
beforeEach(() => simnet.initSession(folder, 'Clarinet.toml'))
afterAll(() => rmSync(folder, { recursive: true }))

const heights = () => [simnet.blockHeight, simnet.burnBlockHeight]
const go = (x: number) => simnet.callPublicFn('a', 'go', [Cl.uint(x)], simnet.deployer)

test('each epoch of the plan gets its blocks, and each call one more', () => {
  expect([heights(), simnet.currentEpoch]).toEqual([[3, 3], '3.3'])
  go(1)
  simnet.callReadOnlyFn('a', 'r', [], simnet.deployer)
  expect(heights()).toEqual([4, 3])
  expect([simnet.mineEmptyBlocks(3), simnet.mineEmptyStacksBlock()]).toEqual([6, 8])
  simnet.setEpoch('3.4')
  expect(heights()).toEqual([9, 7])
})

test("a call gives the node's events and costs", () => {
  const { deployer } = simnet
  const one = { raw_value: '0x0100000000000000000000000000000001', value: Cl.uint(1) }
  const { result, events, costs } = go(1)
  expect(result).toStrictEqual(Cl.ok(Cl.uint(1)))
  expect(events).toStrictEqual([
    { event: 'print_event', data: { contract_identifier: `${deployer}.a`, topic: 'print', ...one } },
    { event: 'ft_mint_event', data: { amount: '1', asset_identifier: `${deployer}.a::tok`, recipient: deployer } },
    { event: 'nft_mint_event', data: { asset_identifier: `${deployer}.a::nft`, recipient: deployer, ...one } },
    { event: 'stx_transfer_event', data: { amount: '1', memo: '', recipient: `${deployer}.z`, sender: deployer } },
  ])
  expect(costs?.memory).toBe(740)
  expect(costs?.total).toEqual({ writeLength: 39, writeCount: 5, readLength: 608, readCount: 8, runtime: 13563 })
  expect([...simnet.getAssetsMap()].map(([asset, holders]) => [asset, holders.get(deployer)])).toEqual([
    ['.a.nft', 1n],
    ['.a.tok', 1n],
    ['STX', 999n],
  ])
})

test('a private function that gives an error is undone, and a snippet that does is not', () => {
  simnet.mineBlock(['p', 'pe'].map((name) => tx.callPrivateFn('a', name, [], simnet.deployer)))
  expect([simnet.getDataVar('a', 'n'), simnet.blockHeight]).toEqual([Cl.uint(3), 4])
  simnet.execute('(begin (try! (stx-transfer? u5 tx-sender .a)) (err u1))')
  expect(simnet.execute('(stx-get-balance .a)').result).toEqual(Cl.uint(5))
})

test("failures have the SDK's text, and a cause that shows the place", () => {
  const id = `${simnet.deployer}.a`
  const thrown = (method: string) => {
    try {
      return simnet.callPublicFn('a', method, [], simnet.deployer)
    } catch (error) {
      return error
    }
  }
  expect(String(thrown('r'))).toBe('r is not a public function')
  expect(String(thrown('no'))).toBe(
    `Call contract function error: a::no() -> Method 'no' does not exist on contract '${id}'`,
  )
  expect(String(thrown('boom'))).toBe(
    `Call contract function error: a::boom() -> Error calling contract function 'boom': Runtime error while interpreting ${id}: ` +
      `Runtime(UnwrapFailure, Some([FunctionIdentifier { identifier: "${id}:boom" }, FunctionIdentifier { identifier: "_native_:native_unwrap" }]))`,
  )
  expect(thrown('boom')).toMatchObject({ cause: { message: expect.stringContaining('a.clar:18') } })
  expect(() => simnet.getMapEntry('a', 'm', Cl.uint(9))).toThrow('value not found')
  expect(() => simnet.getContractAST()).toThrow(expect.objectContaining({ code: 'UNSUPPORTED' }))
})

test('a new session forgets the last one', async () => {
  expect(simnet.deployContract('c', '(+ u1 u2)', { clarityVersion: 2 }, simnet.deployer).result).toEqual(Cl.uint(3))
  expect(simnet.mintFT('.a.tok', simnet.deployer, 5n)).toBe(`→ ${simnet.deployer}: 5 tok`)
  await simnet.initSession(folder, 'Clarinet.toml')
  expect([simnet.getContractSource('c'), simnet.getAssetsMap().has('.a.tok'), heights()]).toEqual([
    undefined,
    false,
    [3, 3],
  ])
})

test('a report covers what ran since the last', () => {
  simnet.collectReport()
  go(1)
  const { coverage, costs } = simnet.collectReport()
  const missed = [...coverage.matchAll(/^DA:(\d+),0$/gm)].map(([, line]) => Number(line))
  expect(missed).toEqual([12, 15, 16, 17, 18])
  expect(JSON.parse(costs)).toMatchObject([{ method: 'go', args: ['u1'], cost_result: { total: { read_count: 8 } } }])
})

describe('another project', () => {
  async function open(files: Record<string, string>, options = {}): Promise<Simnet> {
    const root = projectWith(files)
    vi.stubEnv('QUOIN_CACHE', join(root, 'user-cache'))
    onTestFinished(() => {
      vi.unstubAllEnvs()
      rmSync(root, { recursive: true })
    })
    const other = new Simnet(stacks, 'from/bns.clar' in files ? { requirementsFrom: join(root, 'from') } : options)
    await other.initSession(root, 'Clarinet.toml')
    return other
  }
  const caller = { 'z.clar': "(define-read-only (f) (contract-call? 'ST000000000000000000002AMW42H.bns price))" }

  test("runs the calls that were added to its plan, in their batch's block", async () => {
    const { deployer } = simnet
    const step = `{ emulated-contract-call: { contract-id: ${deployer}.a, emulated-sender: ${deployer}, method: go, parameters: [u7] } }`
    const other = await open({
      'deployments/default.simnet-plan.yaml': `plan: { batches: [{ id: 1, epoch: "3.3", transactions: [${step}] }] }`,
    })
    expect([other.getMapEntry('a', 'm', Cl.uint(7)), other.blockHeight]).toEqual([Cl.some(Cl.uint(7)), 3])
  })

  test('names a boot contract that no cache has, and takes it from a folder', async () => {
    await expect(open(caller)).rejects.toThrow(/ST000000000000000000002AMW42H.bns.*requirementsFrom/)
    const other = await open({ ...caller, 'from/bns.clar': '(define-read-only (price) u9)' })
    expect(other.callReadOnlyFn('z', 'f', [], other.deployer).result).toEqual(Cl.uint(9))
  })
})

test('the matchers compare type and value, and nest', () => {
  expect.extend(clarityMatchers(stacks))
  // They are added for this test alone, so vitest's types do not know them.
  const that = (value: unknown) => expect(value) as unknown as ClarityMatchers & { not: ClarityMatchers }
  const matching = expect as unknown as ClarityMatchers
  that(Cl.ok(Cl.tuple({ n: Cl.uint(1) }))).toBeOk(matching.toBeTuple({ n: matching.toBeUint(1) }))
  that(Cl.list([Cl.bufferFromHex('01')])).toBeList([matching.toBeBuff(Uint8Array.of(1))])
  that(Cl.principal(`${simnet.deployer}.a`)).toBePrincipal(`${simnet.deployer}.a`)
  that(Cl.none()).toHaveClarityType(ClarityType.OptionalNone)
  that(Cl.int(1)).not.toBeUint(1)
  that(1n).not.toBeUint(1)
  expect(() => that(Cl.error(Cl.uint(4))).toBeOk(Cl.bool(true))).toThrow('expected (err u4) to be (ok true)')
})
