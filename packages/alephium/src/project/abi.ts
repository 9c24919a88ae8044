import type { Abi, AbiConstant, AbiEvent, AbiField, AbiFunction, AbiState, AbiType } from '@quoin/core/adapter'
import type { AbiNative, EventNative, FunctionNative, StateNative } from './abi-native.js'
import {
  type ConstantResult,
  type ContractResult,
  type FunctionResult,
  type GlobalsResult,
  STD_ID_FIELD,
} from './results.js'
import type { Signatures } from './signatures.js'

/** What a contract's, a script's and an interface's result have between them. */
export type Description = Partial<ContractResult> & Pick<ContractResult, 'name' | 'functions'>

type Docs = { readonly docs?: string }
type Family = 'function' | 'event' | 'field' | 'constant'

/** What the sources tell beyond the node's result. An artifact has little of it. */
export interface Notes {
  readonly docs: Docs
  /** An enum's member is `Enum.Member`, and a parameter or an event's field `function.name`. Maps count as fields. */
  docsOf(family: Family, name: string): Docs
  /** The global constants and enums that concern it. */
  readonly globals: GlobalsResult
  /** The constants and enum members that it fails with. */
  readonly errorCodes: ReadonlySet<string>
  readonly calls: readonly string[]
  /** Where a function stands, if that is not its place in the list. */
  readonly placeOf?: (name: string) => Pick<FunctionNative, 'index' | 'selector'> | undefined
}

const ERROR_NAME = /Err(?:ors?)?(?![a-z])|(?:^|_)ERR(?:ORS?)?(?:_|$)/

function fieldsOf(
  signatures: Signatures,
  names: readonly string[],
  types: readonly string[],
  docs: (name: string) => Docs,
): AbiField[] {
  return names.map((name, index) => ({ name, type: signatures.shape(types[index] ?? '').type, ...docs(name) }))
}

function functionOf(signatures: Signatures, notes: Notes, one: FunctionResult, index: number): AbiFunction {
  const { name } = one
  const items = one.returnTypes.map((type) => signatures.shape(type).type)
  const output: AbiType = items.length > 1 ? { kind: 'tuple', items } : (items[0] ?? { kind: 'unit' })
  const native: FunctionNative = {
    usePreapprovedAssets: one.usePreapprovedAssets === true,
    useContractAssets: one.useAssetsInContract === true,
    index,
    ...notes.placeOf?.(name),
  }
  const inputs = fieldsOf(signatures, one.paramNames, one.paramTypes, (input) =>
    notes.docsOf('function', `${name}.${input}`),
  )
  // The node can call any public function for its result, and a script can call any in a transaction.
  return {
    name,
    access: one.isPublic ? 'read-write' : 'private',
    inputs,
    output,
    ...notes.docsOf('function', name),
    native,
  }
}

function eventsOf(signatures: Signatures, notes: Notes, { events = [] }: Description): AbiEvent[] {
  return events.map(({ name, fieldNames, fieldTypes }, index) => ({
    name,
    type: {
      kind: 'struct',
      fields: fieldsOf(signatures, fieldNames, fieldTypes, (field) => notes.docsOf('event', `${name}.${field}`)),
    },
    ...notes.docsOf('event', name),
    native: { index } satisfies EventNative,
  }))
}

function stateOf(
  signatures: Signatures,
  notes: Notes,
  { fields, maps }: Description,
  declared: readonly AbiField[],
): AbiState[] {
  let immutableAt = 0
  let mutableAt = 0
  const stored = declared.map((field, index): AbiState => {
    const { mutability: inner } = signatures.shape(fields?.types[index] ?? '')
    const mutability = inner.map((mutable) => mutable && fields?.isMutable[index] === true)
    const native: StateNative = { mutability, immutableAt, mutableAt }
    const mutable = mutability.filter(Boolean).length
    immutableAt += mutability.length - mutable
    mutableAt += mutable
    return { ...field, native }
  })
  const mapped = (maps?.names ?? []).map((name, map): AbiState => {
    const { key, value } = signatures.entry(maps?.types[map] ?? '')
    const native: StateNative = { mutability: value.mutability, map }
    return { name, key: key.type, type: value.type, ...notes.docsOf('field', name), native }
  })
  return [...stored, ...mapped]
}

/** An enum is one of errors if its name says so, or the contract fails with a member of it. So is a single constant. */
function constantsOf(
  signatures: Signatures,
  notes: Notes,
  description: Description,
): Pick<Abi, 'constants' | 'errors'> {
  const { errorCodes, globals } = notes
  const entry = (path: string, { name, value }: ConstantResult, isError: boolean) => {
    const json = value.type === 'ByteVec' ? `0x${value.value}` : value.value
    const constant: AbiConstant = {
      name: path,
      type: signatures.shape(value.type).type,
      value: json,
      ...notes.docsOf('constant', path),
    }
    return { constant, shortName: name, isError: isError && value.type === 'U256' }
  }
  const all = [
    ...[...(description.constants ?? []), ...(globals.constants ?? [])].map((one) =>
      entry(one.name, one, errorCodes.has(one.name) || ERROR_NAME.test(one.name)),
    ),
    ...[...(description.enums ?? []), ...(globals.enums ?? [])].flatMap(({ name, fields }) => {
      const isError = ERROR_NAME.test(name) || fields.some((field) => errorCodes.has(`${name}.${field.name}`))
      return fields.map((field) => entry(`${name}.${field.name}`, field, isError))
    }),
  ]
  const errors = all.filter(({ isError }) => isError)
  const uses = new Map<string, number>()
  for (const { shortName } of errors) uses.set(shortName, (uses.get(shortName) ?? 0) + 1)
  return {
    constants: all.flatMap(({ constant, isError }) => (isError ? [] : constant)),
    errors: errors.map(({ constant, shortName }) =>
      uses.get(shortName) === 1 ? { ...constant, name: shortName } : constant,
    ),
  }
}

/** Quoin's model of what the node describes. Throws `INVALID_ARTIFACT` for a type that cannot be read. */
export function abiOf(kind: Abi['kind'], description: Description, signatures: Signatures, notes: Notes): Abi {
  const { name, fields, codeHash, codeHashDebug, stdInterfaceId } = description
  const names = (fields?.names ?? []).filter((field) => field !== STD_ID_FIELD)
  const declared = fieldsOf(signatures, names, fields?.types ?? [], (field) => notes.docsOf('field', field))
  // Of a script's functions, only `main` can be reached.
  const functions = kind === 'script' ? description.functions.slice(0, 1) : description.functions
  const native: AbiNative = {
    ...(stdInterfaceId !== undefined && { stdId: stdInterfaceId }),
    ...(codeHashDebug !== undefined && codeHashDebug !== codeHash && { debugCodeHash: codeHashDebug }),
  }
  return {
    chain: 'alephium',
    kind,
    name,
    ...(codeHash !== undefined && { codeId: codeHash }),
    ...notes.docs,
    functions: functions.map((one, index) => functionOf(signatures, notes, one, index)),
    events: eventsOf(signatures, notes, description),
    ...constantsOf(signatures, notes, description),
    state: kind === 'contract' ? stateOf(signatures, notes, description, declared) : [],
    // Any contract may be created with a token, whose id is its own.
    assets: kind === 'script' ? [] : [{ name: 'token' }],
    fields: declared,
    calls: notes.calls,
    native,
  }
}

/** The contracts and interfaces that a type names. */
export function contractsIn(type: AbiType): string[] {
  if (type.kind === 'list') return contractsIn(type.item)
  if (type.kind === 'tuple') return type.items.flatMap(contractsIn)
  if (type.kind === 'struct') return type.fields.flatMap((field) => contractsIn(field.type))
  return type.kind === 'address' && type.contract ? [type.contract] : []
}
