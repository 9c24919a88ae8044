import { toHex } from '@quoin/serialization'
import {
  addressFromBytes,
  formatAddress,
  type SilexPrimitive,
  type SilexValue,
} from '@quoin/serialization/silex/internal'
import type { Cell, Value } from './values.js'

type Either = SilexValue | Value

const open = (part: Either | Cell): Either => ('kind' in part ? part : part.value)

let strangers = 0

/** A text that two values share exactly when they are equal. Maps are equal only in the same order. */
export function identify(cell: Either): string {
  switch (cell.kind) {
    case 'string':
      return `"${cell.value.length}:${cell.value}`
    case 'bytes':
      return `#${toHex(cell.value)}`
    case 'opaque':
      return `${cell.name}#${toHex(cell.value)}`
    case 'handle':
      return `${cell.value.name}@${cell.value.key ?? strangers++}`
    case 'range':
    case 'object':
      return `${cell.kind}[${cell.value.map((part) => identify(open(part)))}]`
    case 'map':
      return `{${[...cell.value.values()].map(([key, part]) => `${identify(key)},${identify(open(part))}`)}}`
    default:
      return `${cell.kind}:${cell.value}`
  }
}

export function showPrimitive(cell: SilexPrimitive): string {
  if (cell.kind === 'range') return cell.value.map(showPrimitive).join('..')
  if (cell.kind !== 'opaque') return String(cell.value)
  if (cell.name === 'Address') return `Address(${formatAddress(addressFromBytes(cell.value))})`
  return cell.name === 'Hash' ? toHex(cell.value) : `Opaque(${cell.name})`
}

/** A value as `println` and `panic` write it. */
export function show(cell: Value): string {
  switch (cell.kind) {
    case 'bytes':
      return `bytes[${cell.value.join(', ')}]`
    case 'object':
      return `[${cell.value.map((part) => show(part.value)).join(', ')}]`
    case 'map':
      return `map{${[...cell.value.values()].map(([key, part]) => `${show(key)}: ${show(part.value)}`).join(', ')}}`
    case 'handle':
      return `Opaque(${cell.value.name})`
    default:
      return showPrimitive(cell)
  }
}
