import { groupOf, type Value } from '@quoin/serialization/ralph/internal'
import type { Execution } from '../execution.js'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { CONTRACT_DEPOSIT } from '../limits.js'
import { address, byteVec, contractAddress, u256 } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

/** Nothing is mined here, so every block has the easiest target there is, as on the node's own devnet. */
const BLOCK_TARGET = 0xffffffn << 232n
const LATEST_TIME = (1n << 63n) - 1n

const reading = (gas: number, read: (execution: Execution) => Value): Entry =>
  entry(gas, (frame) => frame.push(read(frame.execution)))

function inScript(read: (frame: Frame) => Value): Entry {
  return entry(GAS.veryLow, (frame) =>
    frame.push(frame.contract ? fail('AccessTxInputAddressInContract') : read(frame)),
  )
}

const checkTime = (time: bigint): bigint => (time > LATEST_TIME ? fail('LockTimeOverflow') : time)

export const popTime = (frame: Frame): bigint => checkTime(frame.popU256())

/** The block, the transaction, and the chain's constants. */
export const environment = {
  NetworkId: reading(GAS.veryLow, ({ block }) => byteVec(Uint8Array.of(block.networkId))),
  BlockTimeStamp: reading(GAS.veryLow, ({ block }) => u256(BigInt(block.timestamp))),
  BlockTarget: reading(GAS.veryLow, () => u256(BLOCK_TARGET)),
  BlockHash: reading(GAS.base, ({ block }) => byteVec(block.hash ?? fail('NoBlockHashAvailable'))),

  TxId: reading(GAS.veryLow, ({ transaction }) => byteVec(transaction.id)),
  TxGasPrice: reading(GAS.base, ({ transaction }) => u256(transaction.gasPrice)),
  TxGasAmount: reading(GAS.base, ({ transaction }) => u256(BigInt(transaction.gasAmount))),
  TxGasFee: reading(GAS.base, ({ fee }) => u256(fee)),
  TxInputsSize: inScript(({ execution }) => u256(BigInt(execution.transaction.inputs.length))),
  TxInputAddressAt: inScript((frame) => address(frame.execution.input(frame.popU256()).lockupScript)),

  VerifyAbsoluteLocktime: entry(GAS.low, (frame) => {
    const until = popTime(frame)
    const now = frame.execution.block.timestamp
    if (until > now) fail('AbsoluteLockTimeVerificationFailed', until, now)
  }),
  VerifyRelativeLocktime: entry(GAS.mid, (frame) => {
    const duration = popTime(frame)
    const { lockTime } = frame.execution.input(frame.popU256())
    if (lockTime === 0n) fail('RelativeLockTimeExpectPersistedUtxo')
    const until = checkTime(lockTime + duration)
    const now = frame.execution.block.timestamp
    if (until > now) fail('RelativeLockTimeVerificationFailed', until, now)
  }),

  GroupOfAddress: entry(GAS.low, (frame) => frame.push(u256(BigInt(groupOf(frame.popAddress()))))),
  ALPHTokenId: reading(GAS.base, () => byteVec(new Uint8Array(32))),
  NullContractAddress: reading(GAS.base, () => contractAddress(new Uint8Array(32))),
  MinimalContractDeposit: reading(GAS.base, () => u256(CONTRACT_DEPOSIT)),
} satisfies Family
