import {
  type Abi,
  type AbiConstant,
  type AbiEvent,
  type AbiFunction,
  type AbiState,
  type AbiType,
  valueToJson,
} from '@quoin/core/adapter'
import type { ContractInterface } from '@quoin/serialization/phantasma/internal'
import { type EventNative, type FunctionNative, fromObject, type Shape, type StateNative } from '../client/shapes.js'
import { reachAmong } from '../language/check/methods.js'
import type { Global, Method, Module, Signature } from '../language/check/program.js'
import { ADDRESS, type Field, STRING, type Type, typeFromVm, vmTypeOf } from '../language/check/types.js'
import { CONSTRUCTOR } from '../language/live-chain.js'

const UINT32: AbiType = { kind: 'int', signed: false, bits: 32 }
/** Wide enough for any NFT's id, which is a hash, and for its negative. */
const NUMBER: AbiType = { kind: 'int', signed: true, bits: 257 }

function shapeOf(type: Type): Shape {
  if (type.kind === 'array') return { item: shapeOf(type.item) }
  if (type.kind === 'struct' && type.name)
    return { fields: type.fields.map(({ name, type: inner }) => ({ name, shape: shapeOf(inner) })) }
  const vmType = vmTypeOf(type)
  return type.kind === 'hash' ? 'Hash' : type.kind === 'any' || vmType === 'Struct' ? 'Any' : vmType
}

const BY_SHAPE: Record<Extract<Shape, string>, AbiType> = {
  None: { kind: 'unit' },
  Any: { kind: 'any' },
  Bool: { kind: 'bool' },
  Bytes: { kind: 'bytes' },
  Hash: { kind: 'bytes', length: 32 },
  String: { kind: 'string', encoding: 'utf8' },
  Object: { kind: 'address' },
  Number: NUMBER,
  Timestamp: UINT32,
  Enum: UINT32,
}

const fieldsOf = (fields: readonly Field[]) => fields.map(({ name, type }) => ({ name, type: abiTypeOf(type) }))

function abiTypeOf(type: Type): AbiType {
  const shape = shapeOf(type)
  if (typeof shape === 'string') return BY_SHAPE[shape]
  return type.kind === 'struct'
    ? { kind: 'struct', name: type.name, fields: fieldsOf(type.fields) }
    : { kind: 'list', item: abiTypeOf('item' in type ? type.item : type) }
}

const documented = (docs: string | undefined) => (docs === undefined ? {} : { docs })

export function functionNative({
  parameters,
  returns,
  multiple,
}: Pick<Signature, 'parameters' | 'returns' | 'multiple'>): FunctionNative {
  return {
    inputs: parameters.map(({ type }) => shapeOf(type)),
    output: shapeOf(returns),
    ...(multiple && { multiple }),
  }
}

function functionOf(method: Omit<Signature, 'role' | 'span'>, access: AbiFunction['access']): AbiFunction {
  const { name, parameters, returns, multiple, docs } = method
  const output = abiTypeOf(multiple ? { kind: 'array', item: returns } : returns)
  return { name, access, inputs: fieldsOf(parameters), output, ...documented(docs), native: functionNative(method) }
}

const WRITES =
  /^(?!this\.)\w+\.(Set|Delete|Remove|Clear|Add|Replace|Notify|Transfer|Mint|Burn|Infuse|Write|Create|Deploy|Upgrade|Attach|GenerateUID|Swap|Start|Stop)/

/** What may write, and what has an answer only in a transaction: a read has no signer. */
const EITHER = ['contract', 'asm', 'Runtime.IsWitness', 'Runtime.GasTarget']

/** TOMB does not mark a method as read-only, so that follows from what it reaches. */
function accessOf(method: Method, reachOf: ReturnType<typeof reachAmong>): AbiFunction['access'] {
  if (method.role === 'private') return 'private'
  const uses = reachOf(method)
  if ([...uses].some((use) => WRITES.test(use))) return 'write'
  return EITHER.some((use) => uses.has(use)) || method.returns.kind === 'none' ? 'read-write' : 'read'
}

function eventOf(name: string, kind: number, type: Type, docs?: string): AbiEvent {
  const native: EventNative = { kind, data: shapeOf(type) }
  return {
    name,
    type: {
      kind: 'struct',
      fields: fieldsOf([
        { name: 'address', type: ADDRESS },
        { name: 'data', type },
      ]),
    },
    ...documented(docs),
    native,
  }
}

function stateOf({ name, type, docs }: Global): AbiState {
  if (type.kind !== 'storage_map' && type.kind !== 'storage_list') {
    return {
      name,
      type: abiTypeOf(type),
      ...documented(docs),
      native: { read: 'Data.Get', value: shapeOf(type) } satisfies StateNative,
    }
  }
  const [read, key, keyType] =
    type.kind === 'storage_map'
      ? (['Map.Get', shapeOf(type.key), abiTypeOf(type.key)] as const)
      : (['List.Get', 'Number', { kind: 'int', signed: false, bits: 64 }] as const)
  return {
    name,
    key: keyType,
    type: abiTypeOf(type.item),
    ...documented(docs),
    native: { read, key, value: shapeOf(type.item) } satisfies StateNative,
  }
}

function constantsOf({ constants }: Module, types: readonly Type[]): AbiConstant[] {
  const members = types.flatMap((type) => {
    return type.kind === 'enum'
      ? [...type.entries].map(([name, value]) => ({ name: `${type.name}.${name}`, type: UINT32, value: String(value) }))
      : []
  })
  const declared = constants.map(({ name, type, value, docs }) => {
    return { name, type: abiTypeOf(type), value: valueToJson(fromObject(shapeOf(type), value)), ...documented(docs) }
  })
  return [...declared, ...members]
}

const isCallable = ({ name }: { name: string }): boolean => name !== CONSTRUCTOR && !/^(on[A-Z]|\d)/.test(name)

/** `types` are the enums and structs of the module's file. */
export function abiOfModule(module: Module, types: readonly Type[]): Abi {
  const { name, kind, methods, docs, calls } = module
  const reachOf = reachAmong(methods)
  const code = methods.find(({ role }) => role === 'code')
  return {
    chain: 'phantasma',
    kind: code ? 'script' : 'contract',
    name,
    codeId: name,
    ...documented(docs),
    functions: code
      ? [functionOf(code, 'write')]
      : methods.filter(isCallable).map((method) => functionOf(method, accessOf(method, reachOf))),
    events: module.events.map((event) => eventOf(event.name, event.value, event.type, event.docs)),
    errors: module.errors.map((message) => ({ name: message, type: abiTypeOf(STRING), value: message })),
    constants: constantsOf(module, types),
    state: module.globals.map(stateOf),
    assets: kind === 'token' ? [{ name }] : [],
    fields: code ? fieldsOf(code.parameters) : [],
    calls,
    ...(code && { native: functionNative(code) }),
  }
}

/** A .abi file tells less: not what a struct holds, nor whether a method writes. */
export function abiOfInterface(name: string, { methods, events }: ContractInterface): Abi {
  const functions = methods.filter(isCallable).map((method) => {
    const parameters = method.parameters.map((parameter) => ({
      name: parameter.name,
      type: typeFromVm(parameter.type),
    }))
    const signature = {
      name: method.name,
      parameters,
      returns: typeFromVm(method.returnType),
      multiple: false,
      docs: undefined,
    }
    return functionOf(signature, method.returnType === 'None' ? 'write' : 'read-write')
  })
  return {
    chain: 'phantasma',
    kind: 'contract',
    name,
    codeId: name,
    functions,
    events: events.map((event) => eventOf(event.name, event.value, typeFromVm(event.returnType))),
    errors: [],
    constants: [],
    state: [],
    assets: /^[A-Z]+$/.test(name) ? [{ name }] : [],
    fields: [],
  }
}
