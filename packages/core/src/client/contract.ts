import { QuoinError, quote } from '@quoin/serialization'
import { checkFields, checkValue, toAddress } from '../abi/input.js'
import type { Abi, AbiFunction, AbiState } from '../abi/model.js'
import { keysOf } from '../abi/names.js'
import { valueFromJson } from '../abi/values.js'
import { eventHandle } from '../events/handle.js'
import { toContractError } from './contract-error.js'
import { multicall, subjectOf } from './multicall.js'
import { COMMON_READ, checkOptions, checkReadOptions } from './options.js'
import type { EventSources, Options, Provider, Signer } from './provider.js'
import type { Call, ContractSpec, Definition } from './types.js'

/** An object without a prototype, so that `constructor` or `toString` is a member only if the contract has it. */
export function namespace<Member extends { readonly name: string }, Value>(
  members: readonly Member[],
  build: (member: Member, key: string) => Value | undefined,
): Record<string, Value> {
  const space: Record<string, Value> = Object.create(null)
  const keys = keysOf(members)
  members.forEach((member, index) => {
    const key = keys[index] ?? ''
    const value = build(member, key)
    if (value !== undefined) space[key] = value
  })
  return space
}

/** A contract at an address, as one provider or signer reaches it. */
export type Binding = Omit<Call, 'fn' | 'args' | '~types'>

export function prepare(binding: Binding, fn: AbiFunction, input: unknown, place: string): Call {
  const { address, abi, provider, signer, callees } = binding
  return { address, abi, fn, args: checkFields(fn.inputs, input, provider.dialect, place), provider, signer, callees }
}

function reader(binding: Binding, fn: AbiFunction): (input?: unknown, options?: object) => Promise<unknown> {
  const { provider } = binding
  const place = `${binding.abi.name}.${fn.name}`
  return async (input, options) => {
    const call = prepare(binding, fn, input, place)
    const result = await provider.read(call, checkReadOptions(options, provider.dialect, place))
    if (result.failure) throw toContractError(subjectOf(call), provider.dialect, result.failure, result.explain)
    return result.value
  }
}

/** A member of `write` or `simulate`. A handle without a signer has them too, so that they can say what is wrong. */
export function writeMember(binding: Binding, fn: AbiFunction, how: 'send' | 'simulate'): ReturnType<Signer['writer']> {
  const { signer, abi } = binding
  if (signer) return signer.writer(signer, binding, fn, how)
  return async () => {
    throw new QuoinError('SIGNER_REQUIRED', `${abi.name}.${fn.name} needs a signer: use connect(signer)`, {})
  }
}

function stateHandle({ address, abi, provider }: Binding, state: AbiState): object {
  const place = `${abi.name}.${state.name}`
  const get = async (input: unknown, given: Options = {}): Promise<unknown> => {
    const options = checkOptions(given, COMMON_READ, place)
    const key = state.key && checkValue(state.key, input, provider.dialect, place)
    const entry = await provider.readState({ address, abi, state, key }, options)
    if (!entry) return null
    return state.key && state.type.kind === 'optional' ? { some: entry.value } : entry.value
  }
  return { query: { address, abi, state }, get: state.key ? get : (options?: Options) => get(undefined, options) }
}

/** Refuses a provider or signer of another chain. */
export function checkChain(abi: Abi, provider: Provider | undefined): void {
  // A devnet has a `chain` too, and is easily passed in place of one of its accounts.
  const chain = provider?.dialect && provider.chain
  if (chain === abi.chain) return
  const message = `${abi.name} needs a provider or signer for ${abi.chain}${chain ? `, not ${chain}` : ''}`
  throw new QuoinError('WRONG_CHAIN', message, { chain: abi.chain })
}

type Untyped = Pick<Definition<ContractSpec>, 'abi' | 'callees' | 'errors' | 'constants'>

function bind(definition: Untyped, through: Provider | Signer, at: unknown): object {
  const { abi, callees, errors, constants } = definition
  const signer = typeof through === 'object' && through && 'send' in through ? through : undefined
  const provider = signer?.provider ?? (through as Provider)
  checkChain(abi, provider)
  const address = toAddress(at, provider.dialect, `${abi.name}.at`, true)
  const binding = { address, abi, provider, signer, callees }
  // Private functions take no part in naming, so that an ABI without them gives the same keys.
  const open = publicFunctions(abi)
  const writers = (how: 'send' | 'simulate'): object =>
    namespace(open, (fn) => (fn.access === 'read' ? undefined : writeMember(binding, fn, how)))
  const call = namespace(open, (fn) => (input?: unknown) => prepare(binding, fn, input, `${abi.name}.${fn.name}`))
  const { subscribe, watch, query } = eventHandle(binding)
  return {
    ...binding,
    errors,
    constants,
    subscribe,
    watch,
    query,
    call,
    read: namespace(open, (fn) => (fn.access === 'write' ? undefined : reader(binding, fn))),
    write: writers('send'),
    simulate: writers('simulate'),
    events: namespace(abi.events, (_, key) => eventHandle(binding, key)),
    state: namespace(abi.state, (state) => stateHandle(binding, state)),
    assets: namespace(abi.assets, ({ name }) => provider.dialect.assetOf(address, name)),
    connect: (other: Provider | Signer) => bind(definition, other, address),
    async multicall(inputs: object, options?: object) {
      const entries = Object.entries(inputs)
      const calls = entries.map(([key, input]) => {
        const prepared = call[key]?.(input)
        if (prepared) return prepared
        throw new QuoinError('INVALID_ARGUMENT', `${abi.name} has no function ${quote(key)}`, { path: key })
      })
      const values = await multicall(calls, options)
      return Object.fromEntries(entries.map(([key], index) => [key, values[index]]))
    },
  }
}

/** The functions that `read`, `write` and `call` share one set of keys for. */
export function publicFunctions(abi: Abi): readonly AbiFunction[] {
  return abi.functions.filter(({ access }) => access !== 'private')
}

/** The contract that an ABI describes. Generated modules call this, with the types that they spell out. */
export function defineContract<Spec extends ContractSpec>(
  abi: Abi,
  callees: EventSources = () => [],
): Definition<Spec> {
  const definition = {
    abi,
    callees,
    errors: namespace(abi.errors, ({ name, type, value }) => ({ name, value: valueFromJson(type, value) })),
    constants: namespace(abi.constants, ({ type, value }) => valueFromJson(type, value)),
    at: (through: Provider | Signer, address: unknown): object => bind(definition, through, address),
  }
  // The members are built from the ABI, and `Spec` is that ABI as types.
  return definition as unknown as Definition<Spec>
}
