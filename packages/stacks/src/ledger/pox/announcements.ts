import {
  asciiValue,
  type ClarityValue,
  NONE,
  okValue,
  principalValue,
  someValue,
  tupleValue,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { Contract } from '../../vm/contract.js'
import type { FinishedCall } from '../../vm/host.js'
import type { Run } from '../../vm/run.js'
import { field, principalOf, uintOf } from './fields.js'

type Data = Readonly<Record<string, ClarityValue>>

/** A successful call of pox-2, pox-3 or pox-4, before the lock changes. */
interface Call {
  readonly args: readonly ClarityValue[]
  readonly result: ClarityValue
  readonly sender: ClarityValue
  readonly contract: Contract
  readonly unlockHeight: bigint
  cycleAt(burnHeight: bigint): bigint
}

interface Announcement {
  /** The event's names for the arguments, in order. With `stacker` first, it is about that account. */
  readonly args: string
  /** Whether pox-4 added the signer's arguments. */
  readonly signed?: boolean
  readonly more?: (call: Call) => Data
  /** The first reward cycle that it no longer affects. */
  readonly end: (call: Call) => bigint | undefined
}

const SIGNER_ARGS = ['signer-sig', 'signer-key', 'max-amount', 'auth-id']

const fromResult = (call: Call, name: string): Data => ({ [name]: field(call.result, name) })
const unlocking = (call: Call) => fromResult(call, 'unlock-burn-height')
const newEnd = (call: Call) => call.cycleAt(uintOf(field(call.result, 'unlock-burn-height')))
const sameEnd = (call: Call) => call.cycleAt(call.unlockHeight)
const entry = ({ contract }: Call, map: string, key: Data) => contract.maps.get(map)?.read(tupleValue(key))?.value

const aggregation: Announcement = {
  args: 'pox-addr reward-cycle',
  signed: true,
  more(call) {
    const [address = NONE, cycle = NONE] = call.args
    const key = { 'pox-addr': address, 'reward-cycle': cycle, sender: call.sender }
    const amount = field(entry(call, 'logged-partial-stacked-by-cycle', key), 'stacked-amount')
    return { 'amount-ustx': amount, delegator: call.sender }
  },
  end: ({ args }) => uintOf(args[1]) + 1n,
}

const ANNOUNCEMENTS: ReadonlyMap<string, Announcement> = new Map(
  Object.entries<Announcement>({
    'stack-stx': {
      args: 'lock-amount pox-addr start-burn-height lock-period',
      signed: true,
      more: unlocking,
      end: newEnd,
    },
    'stack-extend': { args: 'extend-count pox-addr', signed: true, more: unlocking, end: newEnd },
    'stack-increase': {
      args: 'increase-by',
      signed: true,
      more: (call) => ({
        ...fromResult(call, 'total-locked'),
        'pox-addr': field(entry(call, 'stacking-state', { stacker: call.sender }), 'pox-addr'),
      }),
      end: sameEnd,
    },
    'delegate-stack-stx': {
      args: 'stacker lock-amount pox-addr start-burn-height lock-period',
      more: unlocking,
      end: newEnd,
    },
    'delegate-stack-extend': { args: 'stacker pox-addr extend-count', more: unlocking, end: newEnd },
    'delegate-stack-increase': {
      args: 'stacker pox-addr increase-by',
      more: (call) => fromResult(call, 'total-locked'),
      end: sameEnd,
    },
    'stack-aggregation-commit': aggregation,
    'stack-aggregation-commit-indexed': aggregation,
    'stack-aggregation-increase': { ...aggregation, args: 'pox-addr reward-cycle reward-cycle-index' },
    'delegate-stx': {
      args: 'amount-ustx delegate-to unlock-burn-height pox-addr',
      end: ({ args: [, , until], cycleAt }) => (until?.kind === 'some' ? cycleAt(uintOf(until.value)) : undefined),
    },
    'revoke-delegate-stx': {
      args: '',
      more: ({ result }) => ({ 'delegate-to': field(result, 'delegated-to') }),
      end: () => undefined,
    },
  }),
)

/** The reward cycles that a call affects, which the events of epoch 2.5 on report. */
function cycles(name: string, announced: Announcement, call: Call, now: bigint, preparing: boolean): Data {
  const next = call.cycleAt(now) + 1n
  const asked = name.startsWith('stack-aggregation') ? uintOf(call.args[1]) : next
  // In a prepare phase the next cycle's reward set is already fixed.
  const start = asked === next && preparing && name !== 'revoke-delegate-stx' ? next + 1n : asked
  const end = announced.end(call)
  return { 'start-cycle-id': uintValue(start), 'end-cycle-id': end === undefined ? NONE : someValue(uintValue(end)) }
}

/** The event that the node prints in a PoX contract's name, which is what indexers follow stacking by. */
export function announcement(finished: FinishedCall, run: Run, contract: Contract): ClarityValue | undefined {
  const { function: name, args, result } = finished
  const announced = ANNOUNCEMENTS.get(name)
  const modern = run.epoch >= 2.5
  if (!announced || (name === 'revoke-delegate-stx' && !modern)) return undefined

  const setting = (variable: string) => uintOf(contract.variables.get(variable)?.read()?.value)
  const first = setting('first-burnchain-block-height')
  const length = setting('pox-reward-cycle-length')
  const delegated = announced.args.startsWith('stacker')
  const stacker = delegated ? principalOf(args[0]) : run.sender
  const { unlocked, locked, unlockHeight } = run.host.view.account(stacker)
  const sender = principalValue(run.sender)
  const call: Call = { args, result, sender, contract, unlockHeight, cycleAt: (height) => (height - first) / length }

  const names = [...announced.args.split(' '), ...(announced.signed && modern ? SIGNER_ARGS : [])]
  const named = args.flatMap((value, index) => {
    const key = names[index]
    return key && (modern || key !== 'reward-cycle-index') ? [[key, value] as const] : []
  })
  const now = BigInt(run.host.view.burnHeight)
  const preparing = (now - first) % length >= length - setting('pox-prepare-cycle-length')
  const data = {
    ...Object.fromEntries(named),
    ...announced.more?.(call),
    ...(delegated && { delegator: sender }),
    ...(modern && cycles(name, announced, call, now, preparing)),
  }
  return okValue(
    tupleValue({
      name: asciiValue(name),
      stacker: principalValue(stacker),
      balance: uintValue(unlocked),
      locked: uintValue(locked),
      'burnchain-unlock-height': uintValue(unlockHeight),
      data: tupleValue(data),
    }),
  )
}
