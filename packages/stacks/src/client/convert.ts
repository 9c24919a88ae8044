import { type AbiField, type AbiType, keysOf } from '@quoin/core/adapter'
import { QuoinError, unsupported } from '@quoin/serialization'
import {
  type BareTuple,
  type BareValue,
  boolValue,
  bufferValue,
  type ClarityValue,
  checkedAscii,
  checkedUtf8,
  errValue,
  fieldOf,
  intValue,
  listValue,
  NONE,
  okValue,
  principalValue,
  someValue,
  sortFields,
  tupleBuilder,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import type { StacksMovement } from './chain-types.js'

// Core has checked a client value against its type before it gets here, which is what lets these take `never`.
type Encode = (value: never) => ClarityValue

function structEncoder(fields: readonly AbiField[]): Encode {
  const keys = keysOf(fields)
  const [names, members] = sortFields(
    fields.map(({ name, type }, index) => [name, { key: keys[index] ?? name, encode: encoderFor(type) }] as const),
  )
  const build = tupleBuilder(names)
  return (value: Record<string, never>) => build(members.map(({ key, encode }) => encode(value[key] as never)))
}

function encoderFor(type: AbiType): Encode {
  switch (type.kind) {
    case 'bool':
      return boolValue
    case 'int':
      return type.signed ? intValue : uintValue
    case 'bytes':
      // A copy, so that the caller cannot change a devnet's state through its array.
      return (bytes: Uint8Array) => bufferValue(new Uint8Array(bytes))
    case 'string':
      return type.encoding === 'ascii' ? checkedAscii : checkedUtf8
    case 'address':
      return principalValue
    case 'optional': {
      const encode = encoderFor(type.value)
      const wrapped = type.value.kind === 'optional'
      return (value: { some: never } | null) =>
        value === null ? NONE : someValue(encode(wrapped ? value.some : (value as never)))
    }
    case 'result': {
      const [ok, error] = [encoderFor(type.ok), encoderFor(type.error)]
      return (result: { ok: boolean; value: never; error: never }) =>
        result.ok ? okValue(ok(result.value)) : errValue(error(result.error))
    }
    case 'list': {
      const encode = encoderFor(type.item)
      return (items: never[]) => listValue(items.map((item) => encode(item)))
    }
    case 'struct':
      return structEncoder(type.fields)
    default:
      return () => {
        throw unsupported(`A Clarity value of the kind ${type.kind}`)
      }
  }
}

const encoders = /* @__PURE__ */ new WeakMap<AbiType, Encode>()

/** A checked client value as Clarity. It has the type of its content, as an argument that a node has decoded does. */
export function toClarity(type: AbiType, value: unknown): ClarityValue {
  let encode = encoders.get(type)
  if (!encode) {
    encode = encoderFor(type)
    encoders.set(type, encode)
  }
  return encode(value as never)
}

/** The checked arguments of a call, as Clarity. */
export function toArguments(inputs: readonly AbiField[], args: readonly unknown[]): ClarityValue[] {
  return inputs.map((input, index) => toClarity(input.type, args[index]))
}

const isOptional = ({ kind }: BareValue): boolean => kind === 'some' || kind === 'none'

/** The client value of `value`, or `undefined`, which no Clarity value maps to, where it is not of that type. */
export function matchClarity(type: AbiType, value: BareValue): unknown {
  switch (value.kind) {
    case 'int':
    case 'uint':
      return type.kind === 'int' && type.signed === (value.kind === 'int') ? value.value : undefined
    case 'bool':
      return type.kind === 'bool' ? value.value : undefined
    case 'principal':
    case 'callable':
      return type.kind === 'address' ? value.value : undefined
    case 'buffer':
      return type.kind === 'bytes' ? value.value.slice() : undefined
    case 'ascii':
    case 'utf8':
      return type.kind === 'string' && type.encoding === value.kind ? value.value : undefined
    case 'none':
      return type.kind === 'optional' ? null : undefined
    case 'some': {
      const some = type.kind === 'optional' ? matchClarity(type.value, value.value) : undefined
      return some !== undefined && isOptional(value.value) ? { some } : some
    }
    case 'ok':
    case 'err': {
      const ok = value.kind === 'ok'
      const inner = type.kind === 'result' ? matchClarity(ok ? type.ok : type.error, value.value) : undefined
      if (inner === undefined) return undefined
      return ok ? { ok, value: inner } : { ok, error: inner }
    }
    case 'list': {
      const items = type.kind === 'list' ? value.value.map((item) => matchClarity(type.item, item)) : undefined
      return items?.includes(undefined) ? undefined : items
    }
    case 'tuple':
      return type.kind === 'struct' ? matchFields(type.fields, value) : undefined
  }
}

/** A tuple may have fields that its static type lacks, because the chain sanitises only in some places. */
function matchFields(fields: readonly AbiField[], tuple: BareTuple): object | undefined {
  const keys = keysOf(fields)
  const struct: Record<string, unknown> = {}
  let index = 0
  for (const { name, type } of fields) {
    const field = fieldOf(tuple, name)
    const matched = field && matchClarity(type, field)
    if (matched === undefined) return undefined
    struct[keys[index++] ?? name] = matched
  }
  return struct
}

export function abiMismatch(what: string, value: BareValue): QuoinError<'ABI_MISMATCH'> {
  const message = `${what} does not have the type that the client expects: is the client generated from this contract?`
  return new QuoinError('ABI_MISMATCH', message, { value: describeClarity(value) })
}

/** The client value of `value`. Throws `ABI_MISMATCH` where it is not of that type. */
export function fromClarity(type: AbiType, value: BareValue): unknown {
  const matched = matchClarity(type, value)
  if (matched === undefined) throw abiMismatch(`The ${value.kind} value that the contract gave`, value)
  return matched
}

/** The client value of `value`, where no type is known. */
export function describeClarity(value: BareValue): unknown {
  switch (value.kind) {
    case 'buffer':
      return value.value.slice()
    case 'some':
      return isOptional(value.value) ? { some: describeClarity(value.value) } : describeClarity(value.value)
    case 'ok':
      return { ok: true, value: describeClarity(value.value) }
    case 'err':
      return { ok: false, error: describeClarity(value.value) }
    case 'list':
      return value.value.map(describeClarity)
    case 'tuple': {
      const keys = keysOf(value.type.names.map((name) => ({ name })))
      return Object.fromEntries(value.value.map((field, index) => [keys[index], describeClarity(field)]))
    }
    default:
      return value.value
  }
}

/** A movement for a receipt. It keeps the chain's form of a token's id, out of the way of printing and comparing. */
export function clientMovement({ asset, from, to, amount, token }: StacksMovement): StacksMovement {
  if (!token) return { asset, from, to, amount }
  return Object.defineProperty({ asset, from, to, amount, id: describeClarity(token) }, 'token', { value: token })
}
