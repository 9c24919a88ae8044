import { ByteReader, ByteWriter } from '../bytes.js'
import { unsupported } from '../errors.js'
import {
  INT_KINDS,
  type IntKind,
  MAX_DEPTH,
  readFlag,
  readLength,
  readValue,
  type SilexValue,
  writeLength,
  writeValue,
} from './value.js'

/** What the chain checks an argument against. Structs are tuples, and enums are `oneOf`. */
export type ParameterType =
  | { readonly kind: IntKind | 'bool' | 'bytes' | 'string' | 'any' }
  /** `id` is the type's place among the library's opaque types. */
  | { readonly kind: 'opaque'; readonly id: number }
  | { readonly kind: 'range'; readonly of: IntKind }
  | { readonly kind: 'array' | 'optional'; readonly item: ParameterType }
  | { readonly kind: 'tuple'; readonly items: readonly ParameterType[] }
  | { readonly kind: 'map'; readonly key: ParameterType; readonly value: ParameterType }
  | { readonly kind: 'oneOf'; readonly variants: readonly (readonly ParameterType[])[] }

/** Who may call a chunk: a transaction (`entry`), other contracts (`public`), the chain (`hook`), or its own module. */
export type Access =
  | { readonly kind: 'public' | 'entry'; readonly parameters?: readonly ParameterType[] }
  | { readonly kind: 'internal' }
  | { readonly kind: 'hook'; readonly id: number }

/** One function. Its id is its place in the module. */
export interface Chunk {
  readonly code: Uint8Array
  readonly access: Access
}

export interface SilexModule {
  readonly constants: readonly SilexValue[]
  readonly chunks: readonly Chunk[]
}

const PLAIN = [...INT_KINDS, 'bool', 'bytes', 'string'] as const
const TAGS = { opaque: 9, range: 10, array: 16, tuple: 17, map: 18, optional: 19, any: 20, oneOf: 21 } as const
const ACCESS = ['public', 'internal', 'entry', 'hook'] as const

function writeTypes(writer: ByteWriter, types: readonly ParameterType[]): void {
  writer.u8(types.length)
  for (const type of types) writeType(writer, type)
}

function writeType(writer: ByteWriter, type: ParameterType): void {
  switch (type.kind) {
    case 'opaque':
      writer.u8(TAGS.opaque).u16(type.id)
      break
    case 'range':
      writer.u8(TAGS.range + INT_KINDS.indexOf(type.of))
      break
    case 'array':
    case 'optional':
      writeType(writer.u8(TAGS[type.kind]), type.item)
      break
    case 'tuple':
      writeTypes(writer.u8(TAGS.tuple), type.items)
      break
    case 'map':
      writeType(writer.u8(TAGS.map), type.key)
      writeType(writer, type.value)
      break
    case 'oneOf':
      writer.u8(TAGS.oneOf).u8(type.variants.length)
      for (const variant of type.variants) writeTypes(writer, variant)
      break
    default:
      writer.u8(type.kind === 'any' ? TAGS.any : PLAIN.indexOf(type.kind))
  }
}

function readTypes(reader: ByteReader, depth: number): ParameterType[] {
  return Array.from({ length: reader.u8() }, () => readType(reader, depth))
}

function readType(reader: ByteReader, depth: number): ParameterType {
  if (depth > MAX_DEPTH) throw reader.fail(`a type nests deeper than ${MAX_DEPTH} levels`)
  const tag = reader.u8()
  const inner = (): ParameterType => readType(reader, depth + 1)
  const [plain, of] = [PLAIN[tag], INT_KINDS[tag - TAGS.range]]
  if (plain) return { kind: plain }
  if (of) return { kind: 'range', of }
  switch (tag) {
    case TAGS.opaque:
      return { kind: 'opaque', id: reader.u16() }
    case TAGS.array:
      return { kind: 'array', item: inner() }
    case TAGS.optional:
      return { kind: 'optional', item: inner() }
    case TAGS.tuple:
      return { kind: 'tuple', items: readTypes(reader, depth + 1) }
    case TAGS.map:
      return { kind: 'map', key: inner(), value: inner() }
    case TAGS.any:
      return { kind: 'any' }
    case TAGS.oneOf:
      return { kind: 'oneOf', variants: Array.from({ length: reader.u8() }, () => readTypes(reader, depth + 1)) }
    default:
      throw reader.fail(`${tag} is not the tag of a type`)
  }
}

export interface ModuleFormat {
  /** Without the version byte and the parameter types: the form in which a wallet up to v1.24 reads a module. */
  readonly bare?: boolean
}

/** A module of contract version V1, as a deploy transaction holds it. */
export function encodeModule({ constants, chunks }: SilexModule, { bare }: ModuleFormat = {}): Uint8Array {
  const writer = new ByteWriter(1024)
  if (!bare) writer.u8(1)
  writeLength(writer, constants.length)
  for (const constant of constants) writeValue(writer, constant)
  writer.u16(chunks.length)
  for (const { code, access } of chunks) {
    writeLength(writer, code.length).bytes(code).u8(ACCESS.indexOf(access.kind))
    if (access.kind === 'hook') writer.u8(access.id)
    if (bare || access.kind === 'hook' || access.kind === 'internal') continue
    writer.u8(access.parameters ? 1 : 0)
    if (access.parameters) writeTypes(writer, access.parameters)
  }
  return writer.finish()
}

/** Throws `INVALID_BYTES`, or `UNSUPPORTED` for a module of version V0. */
export function decodeModule(bytes: Uint8Array, { bare }: ModuleFormat = {}): SilexModule {
  const reader = new ByteReader(bytes)
  if (!bare && !readFlag(reader)) throw unsupported('Contract version V0')
  const constants = Array.from({ length: readLength(reader) }, () => readValue(reader))
  const readAccess = (): Access => {
    const kind = ACCESS[reader.u8()]
    if (!kind) throw reader.fail('a chunk has an unknown access')
    if (kind === 'hook') return { kind, id: reader.u8() }
    if (kind === 'internal') return { kind }
    return !bare && readFlag(reader) ? { kind, parameters: readTypes(reader, 0) } : { kind }
  }
  const chunks = Array.from({ length: reader.u16() }, () => ({
    code: reader.bytes(readLength(reader)),
    access: readAccess(),
  }))
  reader.end()
  return { constants, chunks }
}
