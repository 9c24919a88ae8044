import { fromHex, toHex } from '@quoin/serialization'
import { utf8Length } from '@quoin/serialization/silex/internal'
import { refused } from '../faults.js'
import { methodsOf, type Natives } from '../native.js'
import {
  as,
  asBytes,
  asIndex,
  asInt,
  asText,
  type Bytes,
  bool,
  bytes,
  int,
  list,
  NULL,
  type Slot,
  text,
} from '../values.js'
import { indexUpTo, sliceBounds } from './arrays.js'

const byteOrNull = (byte: number | undefined): Slot => (byte === undefined ? NULL : int('u8', byte))

export const byteList = (data: Uint8Array): Slot => list(Array.from(data, (byte) => int('u8', byte)))

export function decodeHex(hex: string): Uint8Array {
  if (hex.length % 2 !== 0 || /[^\da-f]/i.test(hex)) throw refused('decoding hex')
  return fromHex(hex)
}

/** No two values share a buffer, so the room after one is its own to grow into. */
function append(target: Bytes, added: ArrayLike<number>): void {
  const { value } = target
  const length = value.length + added.length
  if (value.byteOffset + length <= value.buffer.byteLength) {
    target.value = new Uint8Array(value.buffer, value.byteOffset, length)
  } else {
    target.value = new Uint8Array(new ArrayBuffer(length * 2), 0, length)
    target.value.set(value)
  }
  target.value.set(added, value.length)
}

/** Shortens the bytes, and gives a copy of the rest. */
function cut(target: Bytes, length: number): Uint8Array {
  const rest = target.value.slice(length)
  target.value = target.value.subarray(0, length)
  return rest
}

export const BYTES: Natives = {
  ...methodsOf('bytes', {
    len: (_, data) => int('u32', asBytes(data).length),
    get: (_, data, index) => byteOrNull(asBytes(data)[asIndex(index)]),
    first: (_, data) => byteOrNull(asBytes(data)[0]),
    last: (_, data) => byteOrNull(asBytes(data).at(-1)),
    push: (_, data, byte) => append(as('bytes', data), [Number(asInt('u8', byte))]),
    pop: (_, data) => byteOrNull(cut(as('bytes', data), -1)[0]),
    remove(vm, data, index) {
      const { length } = asBytes(data)
      const at = indexUpTo(length - 1, index, length)
      vm.charge((length - at) * 2)
      const rest = cut(as('bytes', data), at)
      append(as('bytes', data), rest.subarray(1))
      return byteOrNull(rest[0])
    },
    slice(vm, data, range) {
      const [start, end] = sliceBounds(range, asBytes(data).length)
      vm.charge(end - start)
      return bytes(asBytes(data).slice(start, end))
    },
    contains(vm, data, byte) {
      const wanted = Number(asInt('u8', byte))
      vm.charge(asBytes(data).length)
      return bool(asBytes(data).includes(wanted))
    },
    split_off(vm, data, index) {
      const { length } = asBytes(data)
      const at = indexUpTo(length, index, length)
      vm.charge(length - at)
      return bytes(cut(as('bytes', data), at))
    },
    truncate(vm, data, size) {
      const { length } = asBytes(data)
      vm.charge(cut(as('bytes', data), indexUpTo(length, size, length)).length)
    },
    extend(vm, data, other) {
      vm.charge(asBytes(other).length)
      append(as('bytes', data), asBytes(other))
    },
    to_array(vm, data) {
      vm.charge(asBytes(data).length * 2)
      return byteList(asBytes(data))
    },
    to_hex(vm, data) {
      vm.charge(asBytes(data).length)
      return text(toHex(asBytes(data)))
    },
  }),
  'bytes::from_hex'(vm, hex) {
    vm.charge(utf8Length(asText(hex)))
    return bytes(decodeHex(asText(hex)))
  },
}
