import type { ContractInterface } from '@quoin/serialization/phantasma/internal'
import { NONE, typeFromVm } from '../check/types.js'
import { fromMemory, text } from '../check/values.js'
import { CHAIN_LIBRARIES, genericOf } from './chain.js'
import { INTEROP_LIBRARIES } from './interops.js'
import { argumentsFor, callContract, callInterop, type Library, readRow } from './library.js'
import { NATIVE_LIBRARIES } from './natives.js'
import { VALUE_LIBRARIES } from './values.js'

type Method = Library[string]

function interopMethod(row: string): [string, Method] {
  const declared = readRow(row)
  const method: Method = (site) => {
    const type = declared.returns ?? genericOf(site)
    const result = callInterop(site, declared.target ?? '', argumentsFor(site, declared), type)
    return declared.returns ? result : { type, value: fromMemory(type, result.value) }
  }
  return [declared.name, method]
}

function nativeMethod(contract: string, row: string): [string, Method] {
  const declared = readRow(row)
  const name = declared.target ?? declared.name.charAt(0).toUpperCase() + declared.name.slice(1)
  return [
    declared.name,
    (site) =>
      callContract(site, text(contract), [text(name), ...argumentsFor(site, declared)], declared.returns ?? NONE, [
        contract,
        name,
      ]),
  ]
}

export function libraryNames(): string[] {
  return [
    'Utils',
    ...[INTEROP_LIBRARIES, NATIVE_LIBRARIES, CHAIN_LIBRARIES, VALUE_LIBRARIES].flatMap((table) => Object.keys(table)),
  ]
}

const built = new Map<string, ReadonlyMap<string, Method>>()

/** The methods of a library that is among `libraryNames`. */
export function builtInLibrary(name: string): ReadonlyMap<string, Method> {
  const [contract = '', ...rows] = NATIVE_LIBRARIES[name] ?? []
  const methods =
    built.get(name) ??
    new Map([
      ...(INTEROP_LIBRARIES[name] ?? []).map(interopMethod),
      ...rows.map((row) => nativeMethod(contract, row)),
      ...Object.entries({ ...CHAIN_LIBRARIES[name], ...VALUE_LIBRARIES[name] }),
    ])
  built.set(name, methods)
  return methods
}

/** The methods of a contract whose .abi file was imported. */
export function importedLibrary(contract: string, { methods }: ContractInterface): ReadonlyMap<string, Method> {
  return new Map(
    methods.map(({ name, parameters, returnType }): [string, Method] => [
      name,
      (site) => {
        const args = site.values(...parameters.map(({ type }) => typeFromVm(type)))
        return callContract(site, text(contract), [text(name), ...args], typeFromVm(returnType), [contract, name])
      },
    ]),
  )
}
