import type { Span } from '@quoin/core/engine'
import { VM_TYPES, type VMObject, type VMType, vmNumber, vmString } from '@quoin/serialization/phantasma/internal'
import type { Opcode } from '../../client/opcodes.js'
import { refuse } from '../problems.js'
import type { Typed, Value } from './program.js'
import { fits, formatType, isStorage, type Type, vmTypeOf } from './types.js'

export const constant = (value: VMObject): Value => ({ kind: 'constant', value })
export const text = (value: string): Value => constant(vmString(value))
export const number = (value: bigint | number): Value => constant(vmNumber(value))
export const op = (opcode: Opcode, ...args: Value[]): Value => ({ kind: 'op', opcode, args })
export const castTo = (type: VMType, value: Value): Value => ({
  kind: 'op',
  opcode: 'CAST',
  args: [value],
  suffix: `#${type}`,
})
export const interop = (name: string, args: readonly Value[], returns = true): Value => ({
  kind: 'interop',
  name,
  args,
  returns,
})

/** The text of a value that is known when compiling. */
export function literalText({ value }: Pick<Typed, 'value'>): string | undefined {
  return value.kind === 'constant' && value.value.type === 'String' ? value.value.value : undefined
}

/** A value of a type from its loose form: an argument, or what storage gave. */
export function restore(type: Type, value: Value): Value {
  if (type.kind === 'struct' || type.kind === 'array') return op('UNPACK', value)
  const constructors: Partial<Record<Type['kind'], string>> = {
    address: 'Address()',
    hash: 'Hash()',
    timestamp: 'Timestamp()',
  }
  const name = constructors[type.kind]
  return name ? interop(name, [value]) : value
}

/** A value of a type from the bytes of an NFT's ROM or RAM. */
export function fromMemory(type: Type, bytes: Value): Value {
  const held = vmTypeOf(type)
  return held === 'String' || held === 'Number' || held === 'Bool' ? castTo(held, bytes) : restore(type, bytes)
}

/** Reads storage through an interop whose last argument is the type wanted. Structs are read as their bytes. */
export function readStored(name: string, args: readonly Value[], type: Type): Value {
  const stored = vmTypeOf(type)
  const value = interop(name, [...args, number(VM_TYPES.indexOf(stored === 'Struct' ? 'Bytes' : stored))])
  return stored === 'Timestamp' ? value : restore(type, value)
}

/** A value that can be held or passed. */
export function settled({ type, value, span, module }: Typed): Value {
  if (type.kind === 'none') refuse('type-mismatch', 'This gives no value', span)
  if (isStorage(type) || module) refuse('type-mismatch', `A ${type.kind} is not a value`, span)
  return value
}

export function mismatch(given: Type, wanted: Type, span: Span): never {
  return refuse('type-mismatch', `Expected ${formatType(wanted)}, found ${formatType(given)}`, span)
}

/** A value where a type is wanted. A decimal gains places, or counts as its number of smallest units. */
export function coerce(given: Typed, wanted: Type): Value {
  const { type, span } = given
  if (type.kind === 'decimal' && wanted.kind === 'decimal') {
    if (type.places > wanted.places)
      refuse('type-mismatch', `${formatType(type)} would lose precision as ${formatType(wanted)}`, span)
    const scale = 10n ** BigInt(wanted.places - type.places)
    const { value } = given
    if (value.kind === 'constant' && value.value.type === 'Number') return number(value.value.value * scale)
    return scale === 1n ? value : op('MUL', value, number(scale))
  }
  if (wanted.kind === 'number' && (type.kind === 'decimal' || given.loose)) return given.value
  return fits(type, wanted) ? settled(given) : mismatch(type, wanted, span)
}
