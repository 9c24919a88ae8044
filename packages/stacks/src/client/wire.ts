import { type AbiType, keysOf } from '@quoin/core/adapter'
import { fromHex, toHex, unsupported } from '@quoin/serialization'
import {
  addressParts,
  type BareValue,
  decodeBareValue,
  prefix,
  sortFields,
} from '@quoin/serialization/clarity/internal'

// A node takes a read's arguments in hex. Going there directly spares a page the VM's values and types.

const numberHex = (value: number | bigint, bytes = 1): string => value.toString(16).padStart(2 * bytes, '0')
const sizedHex = (bytes: Uint8Array, width = 4): string => numberHex(bytes.length, width) + toHex(bytes)
const textHex = (text: string, width?: number): string => sizedHex(new TextEncoder().encode(text), width)

function principalHex(principal: string): string {
  const { version, hash } = addressParts(principal)
  const address = numberHex(version) + toHex(hash)
  const [, name] = principal.split('.')
  return name ? numberHex(prefix.CONTRACT) + address + textHex(name, 1) : numberHex(prefix.ADDRESS) + address
}

// Core has checked the value against its type, which is what each cast relies on.
function valueHex(type: AbiType, value: unknown): string {
  switch (type.kind) {
    case 'bool':
      return numberHex(value ? prefix.TRUE : prefix.FALSE)
    case 'int':
      return numberHex(type.signed ? prefix.INT : prefix.UINT) + numberHex(BigInt.asUintN(128, value as bigint), 16)
    case 'bytes':
      return numberHex(prefix.BUFFER) + sizedHex(value as Uint8Array)
    case 'string':
      return numberHex(type.encoding === 'ascii' ? prefix.ASCII : prefix.UTF8) + textHex(value as string)
    case 'address':
      return principalHex(value as string)
    case 'optional':
      if (value === null) return numberHex(prefix.NONE)
      return numberHex(prefix.SOME) + valueHex(type.value, type.value.kind === 'optional' ? Object(value).some : value)
    case 'result':
      return Object(value).ok
        ? numberHex(prefix.OK) + valueHex(type.ok, Object(value).value)
        : numberHex(prefix.ERR) + valueHex(type.error, Object(value).error)
    case 'list': {
      const items = (value as unknown[]).map((item) => valueHex(type.item, item))
      return numberHex(prefix.LIST) + numberHex(items.length, 4) + items.join('')
    }
    case 'struct': {
      const keys = keysOf(type.fields)
      const [, items] = sortFields(
        type.fields.map(
          ({ name, type: field }, index) =>
            [name, textHex(name, 1) + valueHex(field, Object(value)[keys[index] ?? ''])] as const,
        ),
      )
      return numberHex(prefix.TUPLE) + numberHex(items.length, 4) + items.join('')
    }
    default:
      throw unsupported(`A Clarity value of the kind ${type.kind}`)
  }
}

/** A checked client value as a node takes it: the bytes of its `toClarity`, in hex. */
export const toWire = (type: AbiType, value: unknown): string => `0x${valueHex(type, value)}`

export const fromWire = (hex: string): BareValue => decodeBareValue(fromHex(hex))
