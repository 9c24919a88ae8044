import { ByteWriter } from '../bytes.js'
import { addressParts } from './address.js'
import { notAValue } from './errors.js'
import * as prefix from './prefixes.js'
import type { ClarityValue } from './values.js'

function writeInteger(writer: ByteWriter, value: bigint): void {
  // `u64` keeps the low 64 bits, in two's complement.
  if (value >= 0n && value < 0x1_0000_0000_0000_0000n) writer.u32(0).u32(0).u64(value)
  else writer.u64(value >> 64n).u64(value)
}

function writeAscii(writer: ByteWriter, text: string): void {
  for (let index = 0; index < text.length; index++) writer.u8(text.charCodeAt(index))
}

/** A name: its length in one byte, then its characters. */
export function writeName(writer: ByteWriter, name: string): void {
  writeAscii(writer.u8(name.length), name)
}

/** A canonical principal without a prefix: version, hash and, for a contract, its name. */
export function writePrincipal(writer: ByteWriter, principal: string): void {
  const { version, hash } = addressParts(principal)
  writer.u8(version).bytes(hash)
  const dot = principal.indexOf('.')
  if (dot >= 0) writeName(writer, principal.slice(dot + 1))
}

function utf8Length(text: string): number {
  let length = text.length
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    // Each half of a surrogate pair stands for two of its four bytes.
    if (code >= 0x80) length += code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2
  }
  return length
}

let encoder: TextEncoder | undefined

function writeUtf8(writer: ByteWriter, text: string): void {
  const length = utf8Length(text)
  writer.u32(length)
  encoder ??= new TextEncoder()
  if (length === text.length) writeAscii(writer, text)
  else writer.bytes(encoder.encode(text))
}

/** Appends a value's consensus bytes. */
export function writeValue(writer: ByteWriter, value: ClarityValue): void {
  switch (value.kind) {
    case 'int':
    case 'uint':
      writeInteger(writer.u8(value.kind === 'int' ? prefix.INT : prefix.UINT), value.value)
      break
    case 'bool':
      writer.u8(value.value ? prefix.TRUE : prefix.FALSE)
      break
    case 'principal':
    case 'callable':
      writePrincipal(writer.u8(value.value.includes('.') ? prefix.CONTRACT : prefix.ADDRESS), value.value)
      break
    case 'buffer':
      writer.u8(prefix.BUFFER).u32(value.value.length).bytes(value.value)
      break
    case 'ascii':
      writeAscii(writer.u8(prefix.ASCII).u32(value.value.length), value.value)
      break
    case 'utf8':
      writeUtf8(writer.u8(prefix.UTF8), value.value)
      break
    case 'none':
      writer.u8(prefix.NONE)
      break
    case 'some':
      writeValue(writer.u8(prefix.SOME), value.value)
      break
    case 'ok':
    case 'err':
      writeValue(writer.u8(value.kind === 'ok' ? prefix.OK : prefix.ERR), value.value)
      break
    case 'list':
      writer.u8(prefix.LIST).u32(value.value.length)
      for (const item of value.value) writeValue(writer, item)
      break
    case 'tuple': {
      writer.u8(prefix.TUPLE).u32(value.value.length)
      let index = 0
      for (const field of value.value) {
        writeName(writer, value.type.names[index++] ?? '')
        writeValue(writer, field)
      }
      break
    }
    default:
      throw notAValue()
  }
}

// Allocating a buffer costs more than filling it, so one is reused. Writing calls no code of the caller's.
let scratch: ByteWriter | undefined

/** A value's consensus bytes, as `to-consensus-buff?` gives them. */
export function encodeValue(value: ClarityValue): Uint8Array {
  scratch ??= new ByteWriter(1024)
  scratch.length = 0
  writeValue(scratch, value)
  return scratch.finish()
}

/** The length of `encodeValue(value)`, without building it. */
export function encodedSize(value: ClarityValue): number {
  switch (value.kind) {
    case 'int':
    case 'uint':
      return 17
    case 'bool':
    case 'none':
      return 1
    case 'principal':
    case 'callable': {
      const dot = value.value.indexOf('.')
      return dot < 0 ? 22 : 22 + value.value.length - dot
    }
    case 'buffer':
    case 'ascii':
      return 5 + value.value.length
    case 'utf8':
      return 5 + utf8Length(value.value)
    case 'some':
    case 'ok':
    case 'err':
      return 1 + encodedSize(value.value)
    case 'list':
    case 'tuple': {
      let size = 5
      for (const item of value.value) size += encodedSize(item)
      if (value.kind === 'tuple') for (const name of value.type.names) size += 1 + name.length
      return size
    }
    default:
      throw notAValue()
  }
}
