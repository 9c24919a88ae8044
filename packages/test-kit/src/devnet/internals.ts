import { type Abi, type Artifact, type Contract, type ContractSpec, type Deployer, QuoinError } from '@quoin/core'
import {
  type Binding,
  checkFields,
  checkValue,
  namespace,
  publicFunctions,
  settle,
  toRecord,
  writeMember,
} from '@quoin/core/adapter'
import { quote, unsupported } from '@quoin/serialization'
import type { Runner } from './runner.js'

function privateFunctions({ abi }: Pick<Artifact, 'abi'>) {
  return abi.functions.filter(({ access }) => access === 'private')
}

type AbiFunction = Abi['functions'][number]
const testable = new WeakMap<Abi, Readonly<Record<string, AbiFunction>>>()

/** Each function by its JavaScript name. A public one hides a private one of the same name. */
function functionNamed(abi: Abi, name: string): AbiFunction | undefined {
  let functions = testable.get(abi)
  if (!functions) {
    const byName = (list: readonly AbiFunction[]) => namespace(list, (fn) => fn)
    functions = { ...byName(privateFunctions({ abi })), ...byName(publicFunctions(abi)) }
    testable.set(abi, functions)
  }
  return Object.hasOwn(functions, name) ? functions[name] : undefined
}

export function expose(contract: Contract<ContractSpec>): object {
  // A handle holds its binding's fields, which its type keeps from users.
  const binding = contract as unknown as Binding
  const functions = privateFunctions(contract)
  return {
    write: namespace(functions, (fn) => writeMember(binding, fn, 'send')),
    simulate: namespace(functions, (fn) => writeMember(binding, fn, 'simulate')),
  }
}

export function setState(runner: Runner, handle: object, entry: readonly unknown[]): void {
  const { ledger } = runner
  const { query } = Object(handle)
  if (!query?.state) throw new QuoinError('INVALID_ARGUMENT', 'setState takes a member of contract.state', { path: '' })
  const { abi, address, state }: Parameters<typeof ledger.writeState>[0] = query
  const place = `setState(${abi.name}.${state.name})`
  if (entry.length !== (state.key ? 2 : 1)) {
    throw new QuoinError('INVALID_ARGUMENT', `${place} takes ${state.key ? 'a key and ' : ''}a value`, { path: place })
  }
  const key = state.key && checkValue(state.key, entry[0], ledger.dialect, `${place}: key`)
  // A map's entry is given as `get` returns it: as an optional.
  const type = state.key ? ({ kind: 'optional', value: state.type } as const) : state.type
  const checked = checkValue(type, entry.at(-1), ledger.dialect, `${place}: value`)
  const value = state.key && state.type.kind === 'optional' ? Object(checked).some : checked
  runner.atomically(() =>
    ledger.writeState({ abi, address, state, key }, state.key && checked === null ? null : { value }),
  )
}

export function unitTest(
  runner: Runner,
  { artifact, callees }: Pick<Deployer<ContractSpec>, 'artifact' | 'callees'>,
  name: string,
  { fields: givenFields, args: givenArgs, ...options }: Readonly<Record<string, unknown>> = {},
): object {
  const { ledger } = runner
  const { abi } = artifact
  const run = ledger.unitTest?.bind(ledger)
  if (!run) throw unsupported(`unitTest on ${abi.chain}`, 'deploy the contract and use devnet.expose')
  const fn = functionNamed(abi, name)
  if (!fn) throw new QuoinError('INVALID_ARGUMENT', `${abi.name} has no function ${quote(name)}`, { path: name })
  const place = `${abi.name}.${fn.name}`
  const fields = checkFields(abi.fields, givenFields, ledger.dialect, `${abi.name}: fields`)
  const args = checkFields(fn.inputs, givenArgs, ledger.dialect, place)
  const sent = runner.execute(undefined, () => run({ artifact, fn, args, fields, options }), abi)
  const receipt = settle(sent, { place, address: sent.receipt.address, abi, callees }, ledger.dialect)
  return Object.assign(receipt, sent.receipt.extra, { fields: toRecord(abi.fields, sent.receipt.fields) })
}
