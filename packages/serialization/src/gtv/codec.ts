import { ByteReader, ByteWriter } from '../bytes.js'
import { fromHex, toHex } from '../hex.js'
import { deeper, type Gtv, invalid, isGtvArray, isGtvDict, sortedEntries } from './value.js'

// In ASN.1, each kind is a context tag around a universal one.
const CHOICE = {
  null: 0xa0,
  bytes: 0xa1,
  text: 0xa2,
  integer: 0xa3,
  dict: 0xa4,
  array: 0xa5,
  bigInteger: 0xa6,
} as const
const UNIVERSAL = { integer: 0x02, bytes: 0x04, null: 0x05, text: 0x0c, sequence: 0x30 } as const

const encoder = /* @__PURE__ */ new TextEncoder()
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true })

/** UTF-8 as the JVM writes it: half of a surrogate pair becomes `?`. */
export const toUtf8 = (text: string): Uint8Array => encoder.encode(text.replace(/\p{Cs}/gu, '?'))

/** The shortest big-endian two's complement. */
export function toSignedBytes(value: bigint): Uint8Array {
  const magnitude = (value < 0n ? ~value : value).toString(16)
  const length = (magnitude.length >> 1) + (magnitude.length % 2 === 1 || magnitude >= '8' ? 1 : 0)
  return fromHex(
    BigInt.asUintN(length * 8, value)
      .toString(16)
      .padStart(length * 2, '0'),
  )
}

export const fromSignedBytes = (bytes: Uint8Array): bigint =>
  BigInt.asIntN(bytes.length * 8, BigInt(`0x0${toHex(bytes)}`))

/** An element whose length is known, so that it is written in one pass. */
interface Element {
  readonly tag: number
  readonly length: number
  readonly content: Uint8Array | readonly Element[]
}

const lengthBytes = (length: number): number => (length < 0x80 ? 0 : (39 - Math.clz32(length)) >> 3)
const primitive = (tag: number, content: Uint8Array): Element => ({ tag, length: content.length, content })

function constructed(tag: number, content: readonly Element[]): Element {
  return { tag, content, length: content.reduce((sum, { length }) => sum + 2 + lengthBytes(length) + length, 0) }
}

function layOut(value: Gtv, depth: number): Element {
  if (value === null) return constructed(CHOICE.null, [primitive(UNIVERSAL.null, new Uint8Array())])
  if (value instanceof Uint8Array) return constructed(CHOICE.bytes, [primitive(UNIVERSAL.bytes, value)])
  if (typeof value === 'string') return constructed(CHOICE.text, [primitive(UNIVERSAL.text, toUtf8(value))])
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) !== value) throw invalid('An integer has 64 bits: write a wider one as { bigInteger }')
    return constructed(CHOICE.integer, [primitive(UNIVERSAL.integer, toSignedBytes(value))])
  }
  if (isGtvArray(value)) {
    return constructed(CHOICE.array, [
      constructed(
        UNIVERSAL.sequence,
        Array.from(value, (item) => layOut(item, deeper(depth))),
      ),
    ])
  }
  if (isGtvDict(value)) {
    const pairs = sortedEntries(value).map(([key, item]) => {
      if (typeof key !== 'string') throw invalid(`A dict's keys are strings, not of type ${typeof key}`)
      return constructed(UNIVERSAL.sequence, [primitive(UNIVERSAL.text, toUtf8(key)), layOut(item, deeper(depth))])
    })
    return constructed(CHOICE.dict, [constructed(UNIVERSAL.sequence, pairs)])
  }
  if (typeof value?.bigInteger !== 'bigint') {
    throw invalid(
      `A GTV is null, a Uint8Array, a string, a bigint, { bigInteger }, an array or a Map, not this ${typeof value}`,
    )
  }
  return constructed(CHOICE.bigInteger, [primitive(UNIVERSAL.integer, toSignedBytes(value.bigInteger))])
}

function write(writer: ByteWriter, { tag, length, content }: Element): ByteWriter {
  const count = lengthBytes(length)
  writer.u8(tag).u8(count === 0 ? length : 0x80 | count)
  for (let index = count - 1; index >= 0; index--) writer.u8(length >>> (8 * index))
  if (content instanceof Uint8Array) return writer.bytes(content)
  for (const part of content) write(writer, part)
  return writer
}

/** The canonical (DER) bytes of a value. */
export function encodeGtv(value: Gtv): Uint8Array {
  const element = layOut(value, 0)
  return write(new ByteWriter(element.length + 6), element).finish()
}

/** Reads a length, and gives the offset at which its content ends. */
function readEnd(reader: ByteReader): number {
  let length = reader.u8()
  if (length >= 0x80) {
    const count = length - 0x80
    if (count < 1 || count > 4) throw reader.fail('expected a definite length of at most 4 bytes')
    length = reader.bytes(count).reduce((sum, byte) => sum * 256 + byte, 0)
  }
  if (length > reader.remaining) throw reader.fail(`expected ${length} more bytes, found ${reader.remaining}`)
  return reader.offset + length
}

function open(reader: ByteReader, tag: number): number {
  const found = reader.u8()
  if (found !== tag) throw reader.fail(`expected the ASN.1 tag ${tag}, found ${found}`)
  return readEnd(reader)
}

function close<Value>(reader: ByteReader, end: number, value: Value): Value {
  if (reader.offset !== end) throw reader.fail(`the content should end at byte ${end}`)
  return value
}

const readContent = (reader: ByteReader, tag: number): Uint8Array => reader.bytes(open(reader, tag) - reader.offset)
const readText = (reader: ByteReader): string => decoder.decode(readContent(reader, UNIVERSAL.text))

function readInteger(reader: ByteReader): bigint {
  const bytes = readContent(reader, UNIVERSAL.integer)
  if (bytes.length === 0) throw reader.fail('an integer has no bytes')
  return fromSignedBytes(bytes)
}

function readSequence<Item>(reader: ByteReader, readItem: () => Item): Item[] {
  const end = open(reader, UNIVERSAL.sequence)
  const items: Item[] = []
  while (reader.offset < end) items.push(readItem())
  return close(reader, end, items)
}

function readChoice(reader: ByteReader, tag: number, depth: number): Gtv {
  switch (tag) {
    case CHOICE.null:
      return close(reader, open(reader, UNIVERSAL.null), null)
    case CHOICE.bytes:
      return readContent(reader, UNIVERSAL.bytes)
    case CHOICE.text:
      return readText(reader)
    case CHOICE.integer: {
      const value = readInteger(reader)
      if (BigInt.asIntN(64, value) !== value) throw reader.fail('an integer has more than 64 bits')
      return value
    }
    case CHOICE.bigInteger:
      return { bigInteger: readInteger(reader) }
    case CHOICE.array:
      return readSequence(reader, () => read(reader, deeper(depth)))
    case CHOICE.dict: {
      const readPair = () =>
        close<[string, Gtv]>(reader, open(reader, UNIVERSAL.sequence), [readText(reader), read(reader, deeper(depth))])
      return new Map(sortedEntries(new Map(readSequence(reader, readPair))))
    }
    default:
      throw reader.fail(`${tag} is not the tag of a GTV`)
  }
}

function read(reader: ByteReader, depth: number): Gtv {
  const tag = reader.u8()
  return close(reader, readEnd(reader), readChoice(reader, tag, depth))
}

/** Reads one value and nothing after it. As on a node, a dict may come in any order, and its last entry for a key counts. */
export function decodeGtv(bytes: Uint8Array): Gtv {
  const reader = new ByteReader(bytes)
  const value = read(reader, 0)
  reader.end()
  return value
}
