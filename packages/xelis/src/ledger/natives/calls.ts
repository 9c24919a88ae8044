import { sizeOf } from '@quoin/serialization/silex/internal'
import type { Permission } from '../../client/intent.js'
import { FEES, LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Natives } from '../../vm/native.js'
import { argumentsFit } from '../../vm/validation.js'
import {
  as,
  asCells,
  asHandle,
  asInt,
  bool,
  contains,
  copy,
  freeze,
  Handle,
  handle,
  look,
  NULL,
  type Slot,
  type Value,
} from '../../vm/values.js'
import { asHash, type Execution, hashValue } from '../execution.js'

class ContractHandle extends Handle {}

const addressOf = (slot: Slot): string => asHandle(ContractHandle, slot).key ?? ''
export const asChunk = (slot: Slot): number => Number(asInt('u16', slot))
export const itemsOf = (slot: Slot): Value[] => asCells(slot).map((cell) => copy(cell.value))

export function asGas(slot: Slot): number {
  const gas = Number(asInt('u64', slot))
  if (gas > LIMITS.gas) throw refused('max_gas exceeds allowed limit')
  return gas
}

function permits(permission: Permission, contract: string, chunk: number): boolean {
  if (typeof permission === 'string') return permission === 'all'
  const calls = 'specific' in permission ? permission.specific : permission.exclude
  const chunks = calls.find((call) => call.contract === contract)?.chunk ?? { specific: [] }
  const listed =
    chunks === 'all' || ('specific' in chunks ? chunks.specific.includes(chunk) : !chunks.exclude.includes(chunk))
  return listed === 'specific' in permission
}

/** The code and the arguments for a call of another contract's `pub fn`. */
function prepare(run: Execution, how: 'call' | 'delegate', contract: string, chunk: number, given: Slot) {
  const args = itemsOf(given)
  const { code } = run.contractAt(contract)
  const access = code.module.chunks[chunk]?.access
  if (args.length > 254) throw refused('Too many parameters')
  if (access?.kind !== 'public') throw refused('Chunk is not public')
  if (how === 'call' && !permits(run.permission, contract, chunk))
    throw refused('Permission denied to call this contract')
  if (!argumentsFit(access.parameters, args.map(freeze))) throw refused(`Invalid parameters for contract ${how}`)
  return { code, args }
}

export const CALLS: Natives<Execution> = {
  get_contract_hash: (run) => hashValue(run.self),
  get_contract_entry: (run) => hashValue(run.entry),
  get_contract_caller: (run) => hashValue(run.instance.caller ?? run.origin.emitter),
  is_contract_callable: (run, contract, chunk) => bool(permits(run.permission, asHash(contract), asChunk(chunk))),

  fire_rpc_event(run, id, slot) {
    const data = freeze(look(slot))
    run.charge(sizeOf(data) * FEES.perEventByte)
    if (contains(look(slot), 'handle')) throw refused('Event not serializable')
    run.emit({ id: asInt('u64', id), data })
  },
  emit_event(run, slot, args) {
    const id = asInt('u64', slot)
    run.log('event', { event_id: id })
    run.emit({ id, args: itemsOf(args).map(freeze) })
  },

  'Contract::new': (run, hash) =>
    run.world.contracts.has(asHash(hash)) ? handle(new ContractHandle('Contract', asHash(hash))) : NULL,
  ...methodsOf<Execution>('Contract', {
    get_hash: (_, contract) => hashValue(addressOf(contract)),
    call(run, contract, id, given, assets) {
      const [address, chunk] = [addressOf(contract), asChunk(id)]
      const { code, args } = prepare(run, 'call', address, chunk, given)
      const deposits = new Map<string, bigint>()
      for (const [key, cell] of as('map', assets).value.values()) {
        const [asset, amount] = [asHash(key), asInt('u64', cell.value)]
        if (!run.affords(asset, amount))
          throw refused(amount === 0n ? 'amount is zero' : 'Insufficient funds for deposit')
        run.move(run.self, address, asset, amount)
        deposits.set(asset, amount)
      }
      return { kind: 'module', value: { code, address, caller: run.self, deposits }, chunk, args }
    },
    delegate(run, contract, id, given) {
      const { code, args } = prepare(run, 'delegate', addressOf(contract), asChunk(id), given)
      return { kind: 'module', value: { ...run.instance, code }, chunk: asChunk(id), args }
    },
    listen_event(run, contract, id, callback, maxGas) {
      const { world, self } = run
      const [gas, chunk] = [asGas(maxGas), asChunk(callback)]
      if (gas === 0) throw refused('max_gas must be greater than zero')
      if (!run.instance.code.isCallable(chunk)) return NULL
      const event = `${addressOf(contract)}:${asInt('u64', id)}`
      const listeners = world.listeners.get(event) ?? []
      if (world.heardAt.get(`${event}:${self}`) === run.height || listeners.some((each) => each.contract === self))
        return bool(false)
      world.listeners.set(event, [
        ...listeners,
        { contract: self, chunk, payers: new Map([[run.origin.from ?? self, gas]]) },
      ])
      run.reserve(gas)
      return bool(true)
    },
  }),
}
