import { blake3 } from '@noble/hashes/blake3.js'
import { ByteWriter, fromHex, toHex } from '@quoin/serialization'
import { sizeOf } from '@quoin/serialization/silex/internal'
import { XEL } from '../../client/names.js'
import { FEES, LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Native, type Natives } from '../../vm/native.js'
import { asBool, asHandle, asInt, bool, freeze, Handle, handle, int, look, NULL, type Slot } from '../../vm/values.js'
import { type Execution, hashValue } from '../execution.js'
import { gasOf, type Job } from '../world.js'
import { amountOrNull, burn } from './assets.js'
import { asChunk, asGas, itemsOf } from './calls.js'

/** A contract has one job for each height, and one for the end of this block. */
class Schedule extends Handle {
  readonly hash: string
  readonly height: bigint | undefined

  constructor(contract: string, height: bigint | undefined) {
    super('ScheduledExecution')
    const writer = new ByteWriter().bytes(fromHex(contract))
    this.hash = toHex(blake3((height === undefined ? writer.u8(1) : writer.u8(0).u64(height)).finish()))
    this.height = height
  }
}

/** Contracts see only the jobs that were booked in this block. */
function pending(run: Execution, { hash }: Schedule): Job | undefined {
  const job = run.world.jobs.get(hash)
  return job?.bookedAt === run.height ? job : undefined
}

function jobOf(run: Execution, slot: Slot): Job {
  const job = pending(run, asHandle(Schedule, slot))
  if (!job) throw refused('scheduled execution not found in cache')
  return job
}

/** Takes gas for later from the contract's balance or from the sender's gas. Gives the payer, unless it cannot pay. */
function prepay(run: Execution, fromBalance: boolean, gas: number, fee: number): string | undefined {
  if (!fromBalance) {
    if (!run.origin.from) throw refused('cannot pay from non transaction call')
    run.reserve(gas)
    run.charge(fee)
    return run.origin.from
  }
  return run.affords(XEL, BigInt(gas + fee)) ? run.self : undefined
}

const book: Native<Execution> = (run, callback, given, maxGas, fromBalance, topoheight) => {
  const { world, self } = run
  const schedule = new Schedule(self, topoheight && asInt('u64', topoheight))
  const { hash } = schedule
  const height = schedule.height === undefined ? undefined : Number(schedule.height)
  // Only a transaction may book the end of its block.
  const isRefused =
    height === undefined ? !run.origin.from : height <= run.height || (world.jobs.has(hash) && !pending(run, schedule))
  const [chunk, args] = [asChunk(callback), itemsOf(given).map(freeze)]
  if (isRefused || !run.instance.code.isCallable(chunk)) return NULL
  const gas = asGas(maxGas)
  const size = args.reduce((total, argument) => total + sizeOf(argument), 2)
  if (args.length > 254 || size > LIMITS.storageValue) return NULL
  if (pending(run, schedule)) return bool(false)
  const fee =
    height === undefined
      ? FEES.scheduledAtBlockEnd + size * FEES.perMemoryByte
      : FEES.scheduled + size * FEES.perStoredByte
  const payer = prepay(run, asBool(fromBalance), gas, fee)
  if (!payer) return NULL
  world.jobs.set(hash, { contract: self, chunk, args, height, bookedAt: run.height, payers: new Map([[payer, gas]]) })
  world.agenda.set(height ?? 'end', [...(world.agenda.get(height ?? 'end') ?? []), hash])
  const kind =
    height === undefined
      ? { block_end: { chunk_id: chunk, max_gas: gas, params: args } }
      : { topo_height: { topoheight: schedule.height } }
  run.log('scheduled_execution', { hash, kind })
  if (payer === self) {
    const burned = Math.floor((fee * FEES.burned) / 100)
    burn(run, XEL, BigInt(burned))
    run.credit(self, XEL, BigInt(burned - fee - gas))
  }
  return handle(schedule)
}

export const SCHEDULES: Natives<Execution> = {
  get_cost_per_scheduled_execution: () => int('u64', FEES.scheduled),
  'ScheduledExecution::new_at_topoheight': book,
  'ScheduledExecution::new_at_block_end': book,
  'ScheduledExecution::get_pending'(run, height) {
    const schedule = new Schedule(run.self, look(height).kind === 'null' ? undefined : asInt('u64', height))
    return pending(run, schedule) ? handle(schedule) : NULL
  },
  ...methodsOf<Execution>('ScheduledExecution', {
    get_hash: (_, schedule) => hashValue(asHandle(Schedule, schedule).hash),
    get_topoheight: (_, schedule) => amountOrNull(asHandle(Schedule, schedule).height),
    get_max_gas: (run, schedule) => int('u64', gasOf(jobOf(run, schedule))),
    increase_max_gas(run, schedule, amount, fromBalance) {
      const gas = Number(asInt('u64', amount))
      if (gas === 0 || !run.origin.from) return bool(false)
      const job = jobOf(run, schedule)
      if (job.contract !== run.self) return bool(false)
      if (gasOf(job) + gas > LIMITS.gas) throw refused('max_gas exceeds allowed limit')
      const payer = prepay(run, asBool(fromBalance), gas, 0)
      if (!payer) return bool(false)
      const { hash } = asHandle(Schedule, schedule)
      if (!run.logs.some(({ value }) => Object(value).hash === hash))
        throw refused('scheduled execution not found in cache')
      if (payer === run.self) run.credit(payer, XEL, BigInt(-gas))
      run.world.jobs.set(hash, { ...job, payers: new Map(job.payers).set(payer, (job.payers.get(payer) ?? 0) + gas) })
      return bool(true)
    },
  }),
}
