import { halt, unreachable } from '../../vm/halts.js'
import type { FinishedCall } from '../../vm/host.js'
import type { Run } from '../../vm/run.js'
import type { Account, Accounts } from '../accounts.js'
import { announcement } from './announcements.js'
import { field, principalOf, uintOf } from './fields.js'
import { type Generation, generationOf } from './generations.js'

/** An account's lock after a call, from the call's result and the lock before. */
type Relock = (result: (name: string) => bigint, account: Account) => readonly [amount: bigint, unlockHeight: bigint]

function requireLock(account: Account): Account {
  return account.locked > 0n ? account : unreachable('PoX changed a lock that does not exist')
}

const start: Relock = (result, account) =>
  account.locked > 0n
    ? halt('PoxAlreadyLocked', 'the account already has STX locked')
    : [result('lock-amount'), result('unlock-burn-height')]
const extend: Relock = (result, account) => [requireLock(account).locked, result('unlock-burn-height')]
const increase: Relock = (result, account) => [result('total-locked'), requireLock(account).unlockHeight]
const stake: Relock = (result) => [result('amount-ustx'), result('unlock-burn-height')]

interface Locking {
  readonly relock: Relock
  /** Whether guards see it as the account's own stacking, from pox-4 on. */
  readonly guarded: boolean
}

const STACKING: ReadonlyMap<string, Locking> = new Map([
  ['stack-stx', { relock: start, guarded: true }],
  ['stack-extend', { relock: extend, guarded: true }],
  ['stack-increase', { relock: increase, guarded: true }],
  ['delegate-stack-stx', { relock: start, guarded: false }],
  ['delegate-stack-extend', { relock: extend, guarded: false }],
  ['delegate-stack-increase', { relock: increase, guarded: false }],
])

const STAKING: ReadonlyMap<string, Locking> = new Map([
  ['stake', { relock: stake, guarded: true }],
  ['register-for-bond', { relock: stake, guarded: true }],
  ['stake-update', { relock: stake, guarded: true }],
  ['unstake', { relock: extend, guarded: false }],
])

/** The calls of pox-5 that a `pox` post-condition is about, whether they succeed or not. */
const POX_ACTIONS = ['unstake', 'unstake-sbtc', 'update-bond-registration', 'announce-l1-early-exit']

function lock(call: FinishedCall, run: Run, accounts: Accounts, { number, retiredIn }: Generation): void {
  const locking = (number === 5 ? STAKING : STACKING).get(call.function)
  if (!locking) return
  run.meter.charge('stxTransfer', 1)
  if (call.result.kind !== 'ok') return
  const owner = principalOf(field(call.result, number === 5 ? 'staker' : 'stacker'))
  const account = accounts.get(owner)
  const [amount, unlockHeight] = locking.relock((name) => uintOf(field(call.result, name)), account)
  if (amount > account.unlocked + account.locked) unreachable(`PoX locked more STX than ${owner} has`)
  accounts.lock(owner, amount, unlockHeight, retiredIn)
  if (locking.guarded && number >= 4) run.recordStacking(owner, amount)
  run.emit({ kind: 'lock', contract: call.contract, account: owner, amount, unlockHeight })
}

/** What the node does after a call of a PoX contract: it prints an account of the call, and locks STX. */
export function afterPoxCall(call: FinishedCall, run: Run, accounts: Accounts): void {
  const generation = generationOf(call.contract)
  const contract = generation && run.machine.contract(call.contract)
  if (!generation || !contract || contract.program.functions.get(call.function)?.access === 'read-only') return
  if (run.epoch >= generation.retiredIn) halt('DefunctPoxContract', `${call.contract} is retired in this epoch`)
  const { number } = generation
  if (number > 1 && number < 5 && call.result.kind === 'ok') {
    const value = announcement(call, run, contract)
    if (value) run.emit({ kind: 'print', contract: call.contract, value })
  }
  lock(call, run, accounts, generation)
  if (number === 4 && call.function === 'delegate-stx') run.recordStacking(run.sender, uintOf(call.args[0]))
  if (number === 5 && POX_ACTIONS.includes(call.function)) run.recordPoxAction(run.sender)
}
