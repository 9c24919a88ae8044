import { toHex } from '@quoin/serialization'
import { equalLockupScripts, type LockupScript } from '@quoin/serialization/ralph/internal'
import { type Funds, Purse } from '../balances.js'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS } from '../gas.js'
import { outputsOf } from '../outputs.js'
import { checkPayee } from '../permissions.js'
import { bool, u256 } from '../values.js'
import { ALPH_ID } from '../world.js'
import { type Entry, entry, type Family } from './entry.js'
import { popTime } from './environment.js'

type Operand<T> = (frame: Frame) => T

const tokenId = (bytes: Uint8Array): string => (bytes.length === 32 ? toHex(bytes) : fail('InvalidTokenId', bytes))

const alph: Operand<string> = () => ALPH_ID
const token: Operand<string> = (frame) => tokenId(frame.popBytes())
const self: Operand<LockupScript> = (frame) => frame.requireContract().address
const payer: Operand<LockupScript> = (frame) => frame.popAddress()
const payee: Operand<LockupScript> = (frame) => checkPayee(frame, frame.popAddress())

function spend({ remaining }: Funds, owner: LockupScript, id: string, amount: bigint): void {
  if (!remaining.take(owner, id, amount))
    fail('NotEnoughApprovedBalance', owner, id, amount, remaining.amountOf(owner, id))
}

function approve(asset: Operand<string>): Entry {
  return entry(GAS.balance, (frame) => {
    const amount = frame.popU256()
    const id = asset(frame)
    const owner = frame.popAddress()
    const funds = frame.requireFunds()
    if (amount === 0n) return
    spend(funds, owner, id, amount)
    if (!funds.approved.put(owner, id, amount))
      fail('NotEnoughApprovedBalance', owner, id, amount, funds.remaining.amountOf(owner, id))
  })
}

function transfer(asset: Operand<string>, sender: Operand<LockupScript>, recipient: Operand<LockupScript>): Entry {
  const namesSelf = sender === self || recipient === self
  return entry(GAS.balance, (frame) => {
    const amount = frame.popU256()
    const id = asset(frame)
    const to = recipient(frame)
    const from = sender(frame)
    if (namesSelf && equalLockupScripts(from, to)) fail('InvalidSelfTransfer')
    if (amount === 0n) return
    spend(frame.requireFunds(), from, id, amount)
    if (!frame.execution.treasury.payouts.put(to, id, amount)) fail('BalanceOverflow')
    frame.execution.record(id, from, to, amount)
  })
}

/** Empties what a call has approved, whoever's it was, into one purse for a new owner. */
export function collectApproved({ funds, execution }: Frame, recipient: LockupScript): Purse {
  const collected = new Purse()
  for (const { owner, purse } of funds?.approved.drain() ?? []) {
    collected.putAll(purse)
    execution.recordAll(owner, recipient, purse)
  }
  return collected
}

export const assets = {
  ApproveAlph: approve(alph),
  ApproveToken: approve(token),

  TransferAlph: transfer(alph, payer, payee),
  TransferAlphFromSelf: transfer(alph, self, payee),
  TransferAlphToSelf: transfer(alph, payer, self),
  TransferToken: transfer(token, payer, payee),
  TransferTokenFromSelf: transfer(token, self, payee),
  TransferTokenToSelf: transfer(token, payer, self),

  AlphRemaining: entry(GAS.balance, (frame) => {
    const owner = frame.popAddress()
    frame.push(u256(frame.requireFunds().remaining.amountOf(owner, ALPH_ID)))
  }),
  TokenRemaining: entry(GAS.balance, (frame) => {
    const bytes = frame.popBytes()
    const owner = frame.popAddress()
    const id = tokenId(bytes)
    frame.push(u256(frame.requireFunds().remaining.amountOf(owner, id)))
  }),
  IsPaying: entry(GAS.balance, (frame) => {
    const owner = frame.popAddress()
    frame.push(bool(frame.requireFunds().remaining.find(owner) !== undefined))
  }),

  BurnToken: entry(GAS.balance, (frame) => {
    const amount = frame.popU256()
    const id = token(frame)
    const owner = frame.popAddress()
    const funds = frame.requireFunds()
    if (id === ALPH_ID) fail('BurningAlphNotAllowed')
    spend(funds, owner, id, amount)
    frame.execution.record(id, owner, null, amount)
  }),
  LockApprovedAssets: entry(GAS.balance, (frame) => {
    const { block, treasury } = frame.execution
    const until = popTime(frame)
    if (until <= block.timestamp) fail('InvalidLockTime', until, block.timestamp)
    const owner = frame.popAssetAddress()
    if (frame.requireFunds().approved.holdings.length === 0) fail('NoAssetsApproved')
    for (const output of outputsOf(owner, collectApproved(frame, owner), until)) treasury.generate(output)
  }),
  /** The first input has paid the whole fee already, so it is refunded this much. */
  PayGasFee: entry(GAS.balance, (frame) => {
    const { execution } = frame
    const funds = frame.requireFunds()
    const amount = frame.popU256()
    const sponsor = frame.popAddress()
    if (execution.treasury.sponsoredFee + amount > execution.fee) fail('GasOverPaid')
    spend(funds, sponsor, ALPH_ID, amount)
    execution.treasury.sponsoredFee += amount
    execution.record(ALPH_ID, sponsor, execution.inputAddresses[0] ?? null, amount)
  }),
} satisfies Family
