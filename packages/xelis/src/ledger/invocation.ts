import type { Movement } from '@quoin/core/adapter'
import { Halt } from '@quoin/core/engine'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { type Exit, failureOf } from '../client/exit.js'
import type { Funding, Permission } from '../client/intent.js'
import { XEL } from '../client/names.js'
import { FEES, LIMITS } from '../release/limits.js'
import { onlyResult } from '../vm/machine.js'
import { argumentsFit } from '../vm/validation.js'
import { contains, freeze, NULL, thaw, type Value } from '../vm/values.js'
import { dataSize, type Emission, Execution, type Log, type Origin, type Setting } from './execution.js'
import { Tracing } from './tracing.js'
import { type Booking, gasOf } from './world.js'

export interface Invocation extends Funding {
  readonly contract: string
  readonly chunk: number
  readonly args: readonly SilexValue[]
  readonly permission: Permission
}

export interface Result {
  readonly exit: Exit
  readonly succeeded: boolean
  /** What was used, without what was put by for later. */
  readonly gas: number
  /** What goes back of the gas that was paid for. */
  readonly unused: number
  readonly logs: Log[]
  readonly movements: Movement[]
  readonly emissions: Emission[]
  readonly printed: string[]
}

/** Any u64 is an exit code. Any other value is a payload, which is paid for by the byte. */
function exitWith(run: Execution, value: Value): Exit {
  if (value.kind === 'u64') return { kind: 'code', code: value.value }
  const payload = freeze(value)
  if (contains(value, 'handle') || dataSize(payload) > LIMITS.payload) {
    throw new Halt('INVALID_ENTRY_PAYLOAD_RETURN', `an entry must return data of at most ${LIMITS.payload} bytes`)
  }
  run.charge(dataSize(payload) * FEES.perPayloadByte)
  return { kind: 'payload', value: payload }
}

/** Contracts pay for the gas that they added and that was needed, in the order in which they added it. */
function settleAdded(run: Execution, needed: number, succeeded: boolean, logs: Log[]): void {
  const payments: Log[] = []
  let rest = Math.max(0, needed)
  for (const [contract, added] of run.added ?? []) {
    const amount = Math.min(added, rest)
    rest -= amount
    // A failure has undone the advance.
    run.world.credit(contract, XEL, BigInt(succeeded ? added - amount : -amount))
    if (amount > 0) payments.push({ type: 'gas_injection', value: { contract, amount } })
  }
  logs.push(...(succeeded ? payments.reverse() : payments))
}

function exitLogs(exit: Exit): Log[] {
  if (exit.kind === 'code') return [{ type: 'exit_code', value: exit.code }]
  if (exit.kind === 'payload')
    return [
      { type: 'exit_payload', value: { payload: exit.value } },
      { type: 'exit_code', value: 0 },
    ]
  return [
    { type: 'exit_error', value: { err: { code: exit.code, message: exit.message } } },
    { type: 'exit_code', value: null },
  ]
}

function execute(run: Execution, { chunk, args, deposits }: Invocation, isExposed: boolean): Exit {
  try {
    for (const [asset, amount] of deposits) run.move(run.origin.from ?? null, run.entry, asset, amount)
    const left = run.run(chunk, args.map(thaw))
    return isExposed ? { kind: 'payload', value: freeze(left.at(-1) ?? NULL) } : exitWith(run, onlyResult(left))
  } catch (error) {
    if (!(error instanceof Halt)) throw error
    return { kind: 'error', code: error.reason, message: error.message, contract: run.self }
  }
}

/** Gives back the gas that a booking did not use, in proportion. What rounding leaves goes to the first payers. */
function refund({ world }: Setting, booking: Booking, unused: number): void {
  const total = gasOf(booking)
  const shares = [...booking.payers].map(([payer, gas]) => {
    return { payer, gas, share: unused === 0 ? 0 : Number((BigInt(gas) * BigInt(unused)) / BigInt(total)) }
  })
  let rest = shares.reduce((left, { share }) => left - share, unused)
  for (const { payer, gas, share } of shares) {
    const extra = Math.min(gas - share, rest)
    rest -= extra
    if (share + extra > 0) world.credit(payer, XEL, BigInt(share + extra))
  }
}

/**
 * Runs a call that was paid for in advance. It may call any contract. Where the arguments do not fit, the node drops the
 * call without a log, and its gas is lost.
 */
export function runBooking(
  setting: Setting,
  booking: Booking,
  args: readonly SilexValue[],
  origin: Origin,
): Result | undefined {
  const { contract, chunk } = booking
  const access = setting.world.contracts.get(contract)?.code.module.chunks[chunk]?.access
  if (access && 'parameters' in access && !argumentsFit(access.parameters, args)) return undefined
  const maxGas = gasOf(booking)
  const result = invoke(setting, { contract, chunk, args, maxGas, deposits: new Map(), permission: 'all' }, origin)
  refund(setting, booking, Math.max(0, maxGas - result.gas))
  return result
}

/** Calls the listeners of what an execution emitted, and of what they emit. Their failures do not undo it. */
function notify(setting: Setting, origin: Origin, own: Result): void {
  const { world, block } = setting
  const logs: Log[] = []
  for (const { address, id, args } of own.emissions) {
    const event = `${address}:${id}`
    const listeners = args && world.listeners.get(event)
    if (!listeners) continue
    world.listeners.delete(event)
    for (const booking of listeners.toSorted((left, right) => (left.contract < right.contract ? -1 : 1))) {
      world.heardAt.set(`${event}:${booking.contract}`, block.height)
      const heard = runBooking(setting, booking, args, { id: origin.id, emitter: address })
      if (!heard) continue
      logs.push(...heard.logs)
      own.movements.push(...heard.movements)
      own.emissions.push(...heard.emissions)
      own.printed.push(...heard.printed)
    }
  }
  own.logs.unshift(...logs)
}

/**
 * Runs a chunk, and keeps its effects only if it succeeds. The caller has taken `maxGas` and gives back `unused`.
 * `isExposed` is for the test kit's call of a function that is no entry: whatever that returns is its payload.
 */
export function invoke(setting: Setting, invocation: Invocation, origin: Origin, isExposed = false): Result {
  const { world, listener } = setting
  const { contract, maxGas, deposits, permission } = invocation
  const code = world.contracts.get(contract)?.code
  if (!code) throw new RangeError(`There is no contract ${contract}`)
  const run = new Execution(
    setting,
    { code, address: contract, caller: undefined, deposits },
    maxGas,
    origin,
    permission,
  )
  const tracing = listener && new Tracing(run, listener)
  const checkpoint = world.journal.checkpoint()
  run.inspector = tracing
  const exit = execute(run, invocation, isExposed)
  const failure = failureOf(exit)
  const succeeded = !failure
  if (failure) world.journal.rollback(checkpoint)
  const gas = run.gas - run.reserved
  const unused = Math.max(0, maxGas - (succeeded ? run.gas : gas))
  const [logs, movements, emissions] = succeeded ? [run.logs, run.movements, run.emissions] : [[], [], []]
  if (run.added) settleAdded(run, gas - maxGas, succeeded, logs)
  if (failure && deposits.size > 0) logs.push({ type: 'refund_deposits' })
  if (origin.from && unused > 0) logs.push({ type: 'refund_gas', value: { amount: unused } })
  logs.push(...exitLogs(exit))
  const result = { exit, succeeded, gas, unused, logs, movements, emissions, printed: run.printed }
  tracing?.unwind(failure)
  if (!origin.emitter && emissions.length > 0) notify(setting, origin, result)
  tracing?.finish(failure)
  return result
}
