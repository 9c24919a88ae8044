import {
  asAddress,
  contractAddress,
  encodeObject,
  NULL_ADDRESS,
  vmAddress,
  vmBool,
  vmNumber,
  vmString,
} from '@quoin/serialization/phantasma/internal'
import { FIRST_CUSTOM_EVENT } from '../../client/dialect.js'
import { MAIN_CHAIN } from '../../client/transaction.js'
import { PROTOCOL } from '../../language/live-chain.js'
import { halt } from '../../vm/limits.js'
import type { Interops } from './index.js'

export const CONTEXT: Interops = {
  'Runtime.Version': () => vmNumber(PROTOCOL),
  'Runtime.Time': ({ environment }) => ({ type: 'Timestamp', value: environment.time }),
  'Runtime.GasTarget'({ escrow }) {
    const { target } = escrow ?? halt('InvalidGas', 'there is no gas target outside a transaction')
    return vmAddress(target === NULL_ADDRESS ? contractAddress(MAIN_CHAIN) : target)
  },
  'Runtime.Context': ({ context }) => vmString(context),
  'Runtime.PreviousContext': ({ contexts, context }) => vmString(contexts.at(-2) ?? context),
  'Runtime.IsTrigger': ({ triggers }) => vmBool(triggers.length > 0),
  'Runtime.IsWitness': (runtime) => vmBool(runtime.isWitness(runtime.address())),
  'Runtime.GenerateUID'({ state: { lastUid } }) {
    lastUid.set(lastUid.get() + 1n)
    return vmNumber(lastUid.get())
  },
  'Runtime.Log'({ text, logs, environment }) {
    const line = text()
    logs.push(line)
    environment.listener?.debug?.(line)
  },
  'Runtime.Notify'(runtime) {
    runtime.ownContract('emit an event')
    const [kind, address] = [runtime.number(), runtime.address()]
    if (kind < FIRST_CUSTOM_EVENT || kind > 0xff)
      halt('InvalidEvent', `a contract's events are numbered from ${FIRST_CUSTOM_EVENT} to 255`)
    runtime.notify({ kind: Number(kind), address, data: encodeObject(runtime.pop()) })
  },
  // Registering a name is no longer possible through a script, so no account of a devnet has one.
  'Account.Name': (runtime) => vmString(runtime.state.contractAt(runtime.address())?.name ?? 'anonymous'),

  'Address()'(runtime) {
    const given = runtime.pop()
    return vmAddress(given.type === 'Bytes' && given.value.length === 0 ? NULL_ADDRESS : asAddress(given))
  },
  'Hash()'({ bytes }) {
    const value = bytes()
    return value.length === 32
      ? { type: 'Object', kind: 'hash', value }
      : halt('InvalidCast', `a hash is 32 bytes, not ${value.length}`)
  },
  'Timestamp()'({ number }) {
    const value = number()
    return BigInt.asUintN(32, value) === value
      ? { type: 'Timestamp', value: Number(value) }
      : halt('InvalidCast', `${value} is not a timestamp`)
  },
}
