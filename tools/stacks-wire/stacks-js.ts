// A session with a devnet that uses stacks.js and fetch alone, as a dApp that has never heard of Quoin would.
import assert from 'node:assert/strict'
import { STACKS_DEVNET } from '@stacks/network'
import * as stacks from '@stacks/transactions'
import { Cl, Pc } from '@stacks/transactions'

const SOURCE = `(define-constant OWNER tx-sender)
(define-fungible-token coin)
(define-non-fungible-token badge uint)
(define-data-var last-id uint u0)
(define-map notes uint (string-utf8 20))
(define-read-only (balance-of (who principal)) (ft-get-balance coin who))
(define-read-only (inverse (n uint)) (/ u1 n))
(define-public (fail (n uint)) (if (> (inverse n) u5) (ok true) (err u7)))
(define-public (mint (note (string-utf8 20)) (to principal))
  (let ((id (+ (var-get last-id) u1)))
    (var-set last-id id)
    (map-set notes id note)
    (print { topic: "mint", id: id })
    (try! (ft-mint? coin u100 tx-sender))
    (try! (ft-transfer? coin u30 tx-sender to))
    (try! (ft-burn? coin u1 tx-sender))
    (try! (nft-mint? badge id tx-sender))
    (try! (nft-transfer? badge id tx-sender to))
    (try! (stx-transfer-memo? u2 tx-sender to 0x6869))
    (try! (stx-burn? u1 tx-sender))
    (ok id)))
`

const [ALICE, BOB] = [`${'a1'.repeat(32)}01`, `${'b0'.repeat(32)}01`]
const [alice, bob] = [
  stacks.getAddressFromPrivateKey(ALICE, 'testnet'),
  stacks.getAddressFromPrivateKey(BOB, 'testnet'),
]
const contract = { contractAddress: alice, contractName: 'sample' }
const id = `${alice}.sample` as const

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>

/** Deploys, calls, reads and follows transactions on a fresh devnet. Throws where an answer is wrong. */
export async function runStacksJs(baseUrl: string, fetch: Fetch = globalThis.fetch): Promise<void> {
  const node = { network: { ...STACKS_DEVNET, client: { baseUrl, fetch } } }
  const get = async (path: string, init?: RequestInit) => {
    const response = await fetch(baseUrl + path, init)
    assert.equal(response.status, 200, path)
    return response.json()
  }
  const send = async (transaction: stacks.StacksTransactionWire) => {
    const reply = await stacks.broadcastTransaction({ transaction, ...node })
    assert.deepEqual(reply, { txid: transaction.txid() })
    await get(`/extended/v3/transactions/${reply.txid}?include=result,function_args,post_conditions,source_code`)
    return get(`/extended/v1/tx/0x${reply.txid}`)
  }
  const call = (functionName: string, functionArgs: stacks.ClarityValue[], options: object = {}) =>
    stacks.makeContractCall({
      ...node,
      ...contract,
      functionName,
      functionArgs,
      senderKey: ALICE,
      validateWithAbi: false,
      ...options,
    })
  const read = (functionName: string, argument: stacks.ClarityValue) =>
    stacks.fetchCallReadOnlyFunction({
      ...node,
      ...contract,
      functionName,
      functionArgs: [argument],
      senderAddress: bob,
    })

  for (const address of [alice, bob]) await get(`/extended/v1/faucets/stx?address=${address}`, { method: 'POST' })
  const deploy = await send(
    await stacks.makeContractDeploy({ ...node, contractName: 'sample', codeBody: SOURCE, senderKey: ALICE }),
  )
  assert.equal(deploy.tx_status, 'success')
  assert.equal((await stacks.fetchAbi({ ...node, ...contract })).functions.length, 4)

  const mintArgs = [Cl.stringUtf8('héllo'), Cl.principal(bob)]
  assert.equal((await send(await call('mint', mintArgs))).tx_status, 'abort_by_post_condition')
  const postConditions = [
    Pc.origin().willSendEq(3).ustx(),
    Pc.principal(alice).willSendLte(31).ft(id, 'coin'),
    Pc.principal(alice).willSendAsset().nft(id, 'badge', Cl.uint(1)),
    Pc.principal(id).willSendLt(1).ustx(),
  ]
  const mint = await send(await call('mint', mintArgs, { postConditions }))
  assert.deepEqual([mint.tx_status, mint.tx_result.repr, mint.event_count], ['success', '(ok u1)', 8])
  assert.equal((await send(await call('fail', [Cl.uint(1)]))).tx_result.repr, '(err u7)')
  assert.match((await send(await call('fail', [Cl.uint(0)]))).vm_error, /DivisionByZero/)

  assert.deepEqual(await read('balance-of', Cl.principal(bob)), Cl.uint(30))
  await assert.rejects(read('inverse', Cl.uint(0)), /DivisionByZero/)
  assert.deepEqual(
    await stacks.fetchContractMapEntry({ ...node, ...contract, mapName: 'notes', mapKey: Cl.uint(1) }),
    Cl.some(Cl.stringUtf8('héllo')),
  )

  const pay = (options: object) =>
    stacks.makeSTXTokenTransfer({ ...node, recipient: bob, amount: 9, memo: 'rent', senderKey: ALICE, ...options })
  const sponsored = await stacks.sponsorTransaction({
    ...node,
    transaction: await pay({ sponsored: true }),
    sponsorPrivateKey: BOB,
    fee: 900,
    sponsorNonce: 0,
  })
  assert.equal((await send(sponsored)).sponsor_address, bob)
  assert.equal(await stacks.fetchNonce({ ...node, address: alice }), 6n)
  assert.equal(
    Object(await stacks.broadcastTransaction({ ...node, transaction: await pay({ nonce: 0 }) })).reason,
    'BadNonce',
  )

  const early = await send(await pay({ nonce: 7 }))
  assert.equal(early.tx_status, 'pending')
  assert.deepEqual((await get(`/extended/v3/principals/${alice}/nonces`)).mempool.missing_nonces, [6])
  const dearer = await send(await pay({ nonce: 7, fee: 999 }))
  assert.equal((await get(`/extended/v1/tx/${early.tx_id}`)).replaced_by_tx_id, dearer.tx_id)
  await send(await pay({ nonce: 6 }))
  assert.equal((await get(`/extended/v1/tx/${dearer.tx_id}`)).tx_status, 'success')

  const expectations: [path: string, pick: (reply: ReturnType<typeof JSON.parse>) => unknown, expected: unknown][] = [
    ['/v2/info', (reply) => reply.network_id, 0x8000_0000],
    ['/v2/fees/transfer', (reply) => reply, 1],
    [`/v2/accounts/${alice}?proof=0`, (reply) => reply.nonce, 8],
    [`/v2/contracts/source/${alice}/sample?proof=0`, (reply) => reply.source, SOURCE],
    [`/v2/data_var/${alice}/sample/last-id?proof=0`, (reply) => Cl.deserialize(reply.data), Cl.uint(1)],
    [`/v2/constant_val/${alice}/sample/OWNER`, (reply) => Cl.deserialize(reply.data), Cl.principal(alice)],
    ['/v3/tenures/info', (reply) => reply.tip_height, (await get('/extended')).chain_tip.block_height],
    [
      `/v3/transaction/${mint.tx_id.slice(2)}`,
      (reply) => `0x${stacks.deserializeTransaction(reply.tx).txid()}`,
      mint.tx_id,
    ],
    [`/extended/v1/contract/${id}`, (reply) => reply.tx_id, deploy.tx_id],
    [`/extended/v1/contract/${id}/events`, (reply) => reply.results[0].tx_id, mint.tx_id],
    [`/extended/v2/blocks/${mint.block_hash}`, (reply) => reply.height, mint.block_height],
    [
      `/extended/v2/smart-contracts/${id}/logs`,
      (reply) => reply.results[0].contract_log.value.repr,
      '(tuple (id u1) (topic "mint"))',
    ],
    [`/extended/v3/transactions/${mint.tx_id}/events`, (reply) => reply.results[6].stx_asset.memo.repr, 'hi'],
    [`/extended/v3/principals/${bob}/balances/ft/${id}::coin`, (reply) => reply.balance, '30'],
    [`/extended/v3/principals/${bob}/balances/nft`, (reply) => reply.results[0].value.repr, 'u1'],
  ]
  for (const [path, pick, expected] of expectations) assert.deepEqual(pick(await get(path)), expected, path)
}
