// Stacks with the chain's own pox-4 on clarinet-sdk and on Quoin, and compares results, events and accounts.
// clarinet-sdk 3.21 has an earlier draft of pox-5, so that runs on Quoin alone, against locks worked out from its cycles.
//   npx tsx --conditions=quoin-source tools/clarinet/stacking.ts BOOT_FOLDER CONTRACTS_FOLDER
// BOOT_FOLDER is stacks-core's stackslib/src/chainstate/stacks/boot. CONTRACTS_FOLDER has mainnet's sbtc-token, which pox-5 calls.
import assert from 'node:assert/strict'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { diskFiles, writeTogether } from '@quoin/chains/node'
import { loadFetching } from '@quoin/stacks/simnet'
import * as peer from '@stacks/clarinet-sdk'
import { Cl, type ClarityValue, privateKeyToPublic, publicKeyToHex, signMessageHashRsv } from '@stacks/transactions'
import * as quoin from '../../packages/test-kit/src/clarinet/sdk.js'

const [bootFolder, contractsFolder] = process.argv.slice(2)
if (!bootFolder || !contractsFolder)
  throw new Error("Give stacks-core's boot folder, and a folder of mainnet contracts")

const BOOT = 'ST000000000000000000002AMW42H'
const [SOLO, POOL, MEMBER] = [
  'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM',
  'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5',
  'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG',
]
const KEY = `${'11'.repeat(32)}01`
const signerKey = Cl.bufferFromHex(publicKeyToHex(privateKeyToPublic(KEY)))
const poxAddress = Cl.tuple({ version: Cl.bufferFromHex('00'), hashbytes: Cl.bufferFromHex('22'.repeat(20)) })
const [FUNDS, AMOUNT] = [10n ** 14n, Cl.uint(10n ** 12n)]
const { uint, principal } = Cl

const MANAGER = `(define-public (validate-stake! (a principal) (b uint) (c uint) (d uint) (e uint) (f bool) (g (optional (buff 500)))) (ok true))
(define-public (grant (key (buff 33)) (signature (buff 65))) (contract-call? '${BOOT}.pox-5 grant-signer-key key current-contract u1 signature))
(use-trait manager '${BOOT}.pox-5.signer-manager-trait)
(define-public (register (self <manager>) (key (buff 33))) (contract-call? '${BOOT}.pox-5 register-signer self key))`

/** What is asked of both simnets. */
type Simnet = Pick<
  Awaited<ReturnType<typeof peer.getSDK>>,
  | 'initEmptySession'
  | 'setEpoch'
  | 'mintSTX'
  | 'deployContract'
  | 'callPublicFn'
  | 'callReadOnlyFn'
  | 'execute'
  | 'mineEmptyBurnBlocks'
  | 'burnBlockHeight'
>

/** Drives a simnet, and notes all that it shows. */
function drive(simnet: Simnet) {
  const seen: [string, unknown][] = []
  const accounts = (label: string) =>
    seen.push([label, [SOLO, MEMBER].map((who) => simnet.execute(`(stx-account '${who})`).result)])
  const send = (contract: string, name: string, sender: string, ...args: ClarityValue[]) => {
    const { result, events } = simnet.callPublicFn(contract, name, args, sender)
    if (result.type !== 'ok') throw new Error(`${name} gave ${Cl.prettyPrint(result)}`)
    seen.push([name, { result, events }])
    accounts(`accounts after ${name}`)
  }
  const start = async (epoch: '3.3' | '4.0') => {
    await simnet.initEmptySession({ enabled: false })
    simnet.setEpoch(epoch)
    for (const who of [SOLO, POOL, MEMBER]) simnet.mintSTX(who, FUNDS)
  }
  const mineTo = (height: number) => {
    simnet.mineEmptyBurnBlocks(height - simnet.burnBlockHeight)
    accounts(`accounts at burn height ${height}`)
  }
  return { seen, send, start, mineTo }
}

async function stackOnPox4(simnet: Simnet): Promise<[string, unknown][]> {
  const { seen, send, start, mineTo } = drive(simnet)
  const pox4 = (name: string, sender: string, ...args: ClarityValue[]) => send(`${BOOT}.pox-4`, name, sender, ...args)
  let authorisations = 0
  /** The last four arguments of a call that a signer must have allowed. */
  const signed = (topic: string, period: number, cycle: number) => {
    const terms = [uint(FUNDS), uint(++authorisations)]
    const authorisation = [
      poxAddress,
      uint(period),
      uint(cycle),
      Cl.stringAscii(topic),
      signerKey,
      Cl.bool(true),
      ...terms,
    ]
    const owner = simnet.execute(`(unwrap-panic (principal-of? ${Cl.prettyPrint(signerKey)}))`).result
    pox4('set-signer-key-authorization', Cl.prettyPrint(owner).slice(1), ...authorisation)
    return [Cl.none(), signerKey, ...terms]
  }
  // Once outside a prepare phase, and once inside.
  for (const height of [5, 1010]) {
    await start('3.3')
    mineTo(height)
    pox4('stack-stx', SOLO, AMOUNT, poxAddress, uint(height), uint(2), ...signed('stack-stx', 2, 0))
    pox4('stack-increase', SOLO, AMOUNT, ...signed('stack-increase', 2, 0))
    pox4('stack-extend', SOLO, uint(1), poxAddress, ...signed('stack-extend', 1, 0))
    pox4('delegate-stx', MEMBER, uint(FUNDS), principal(POOL), Cl.some(uint(9000)), Cl.some(poxAddress))
    pox4('delegate-stack-stx', POOL, principal(MEMBER), AMOUNT, poxAddress, uint(height), uint(2))
    pox4('stack-aggregation-commit-indexed', POOL, poxAddress, uint(1), ...signed('agg-commit', 1, 1))
    pox4('delegate-stack-increase', POOL, principal(MEMBER), poxAddress, AMOUNT)
    pox4('stack-aggregation-increase', POOL, poxAddress, uint(1), uint(1), ...signed('agg-increase', 1, 1))
    pox4('stack-aggregation-commit', POOL, poxAddress, uint(2), ...signed('agg-commit', 1, 2))
    pox4('delegate-stack-extend', POOL, principal(MEMBER), poxAddress, uint(2))
    pox4('revoke-delegate-stx', MEMBER)
    for (const later of [4199, 4200, 5249, 5250]) mineTo(later)
  }
  return seen
}

async function stakeOnPox5(simnet: Simnet): Promise<void> {
  const { send, start, mineTo } = drive(simnet)
  await start('4.0')
  const [pox5, manager] = [`${BOOT}.pox-5`, `${POOL}.manager`]
  simnet.deployContract('manager', MANAGER, { clarityVersion: 4 }, POOL)
  const digest = simnet.callReadOnlyFn(
    pox5,
    'get-signer-grant-message-hash',
    [principal(manager), uint(1)],
    POOL,
  ).result
  const signature = signMessageHashRsv({ messageHash: Cl.prettyPrint(digest).slice(2), privateKey: KEY })
  send(manager, 'grant', POOL, signerKey, Cl.bufferFromHex(signature))
  send(manager, 'register', POOL, principal(manager), signerKey)
  for (const who of [SOLO, MEMBER])
    send(pox5, 'stake', who, principal(manager), AMOUNT, uint(3), uint(simnet.burnBlockHeight), Cl.none())
  send(pox5, 'stake-update', SOLO, principal(manager), principal(manager), uint(1), AMOUNT, Cl.none())
  send(pox5, 'unstake', MEMBER, principal(manager))
  // Cycles last 1,050 blocks. One stake runs for cycles 1 to 4, and the other ends with cycle 0.
  const amount = BigInt(AMOUNT.value)
  for (const [height, ...locked] of [
    [1049, 2n * amount, amount],
    [1050, 2n * amount, 0n],
    [5249, 2n * amount, 0n],
    [5250, 0n, 0n],
  ] as const) {
    mineTo(height)
    const found = [SOLO, MEMBER].map((who) => simnet.execute(`(get locked (stx-account '${who}))`).result)
    assert.deepEqual(found, locked.map(uint), `the locks at burn height ${height}`)
  }
  console.log('pox-5: stake, stake-update and unstake lock and release STX at the expected heights')
}

const cache = mkdtempSync(join(tmpdir(), 'quoin-stacking-'))
try {
  process.env.QUOIN_CACHE = cache
  const { fetchIntoCache } = await loadFetching()
  const fill = async (ids: string[], url: string) =>
    writeTogether('.', await fetchIntoCache(ids, `${cache}/stacks`, { url, files: diskFiles }))
  await fill(['SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-token'], contractsFolder)
  await fill([`${BOOT}.pox-4`, `${BOOT}.pox-5`], bootFolder)

  // The drop-in types its values loosely, since they come from whichever stacks.js a project has.
  const simnet = (await quoin.getSDK()) as unknown as Simnet
  await stakeOnPox5(simnet)
  const ours = await stackOnPox4(simnet)
  const theirs = await stackOnPox4(await peer.getSDK())
  const different = theirs.filter((entry, index) => !isDeepStrictEqual(entry, ours[index]))
  console.log(`pox-4: ${theirs.length - different.length} of ${theirs.length} observations agree`)
  for (const entry of different)
    console.log(`clarinet-sdk: ${JSON.stringify(entry)}\nQuoin: ${JSON.stringify(ours[theirs.indexOf(entry)])}`)
  if (different.length > 0) process.exitCode = 1
} finally {
  rmSync(cache, { recursive: true })
}
