import assert from 'node:assert/strict'
import { assertReverts, createDevnet } from '@quoin/test-kit'
import { deploySbtcDeposit, deploySbtcRegistry, deploySbtcToken } from './generated/index.js'

const devnet = await createDevnet('stacks')
const [signers, alice] = [devnet.account('signers'), devnet.account('alice')]
const registry = await deploySbtcRegistry(signers)
const token = await deploySbtcToken(signers)
const bridge = await deploySbtcDeposit(signers)

const burnHash = await bridge.read.getBurnHeader({ height: 1n })
assert(burnHash)
const [txid, sweepTxid] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)]
const deposit = { txid, voutIndex: 0n, amount: 50_000n, recipient: alice, burnHash, burnHeight: 1n, sweepTxid }

await assertReverts(bridge.connect(alice).write.completeDepositWrapper(deposit), bridge.errors.errInvalidCaller)
const receipt = await bridge.write.completeDepositWrapper(deposit)
await assertReverts(bridge.write.completeDepositWrapper(deposit), bridge.errors.errDepositReplay)

const event = receipt.events.find((each) => each.name === 'completedDeposit')
assert(event)
const { amount, bitcoinTxid }: { amount: bigint; bitcoinTxid: Uint8Array } = event.data
assert.deepEqual([event.address, amount, bitcoinTxid], [registry.address, 50_000n, txid])
assert.deepEqual(await token.read.getBalance({ who: alice }), { ok: true, value: 50_000n })
console.log(`sbtc: ${event.name} of ${amount} sats in block ${receipt.block?.height}`)
