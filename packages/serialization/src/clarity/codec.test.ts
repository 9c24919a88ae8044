import * as peer from '@stacks/transactions'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ByteReader, fromHex, QuoinError, toHex } from '../index.js'
import {
  asStored,
  Cl,
  type ClarityValue,
  codecFor,
  decodeValue,
  encodedSize,
  encodeValue,
  equalValues,
  formatValue,
  MAX_ARGUMENT_DEPTH,
  maxEncodedSize,
  parseType,
  parseValue,
  readValue,
} from './internal.js'
import { typedPairs } from './testing/arbitraries.js'

const hexOf = (literal: string) => toHex(encodeValue(parseValue(literal)))
const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) })

/** stacks.js writes a tuple's fields in the order of the locale, and the chain in that of the bytes. Both read either. */
function sortsAlike(value: ClarityValue): boolean {
  if (value.kind === 'some' || value.kind === 'ok' || value.kind === 'err') return sortsAlike(value.value)
  if (value.kind !== 'tuple') return value.kind !== 'list' || value.value.every(sortsAlike)
  const { names } = value.type
  return names.toSorted((a, b) => a.localeCompare(b)).join() === names.join() && value.value.every(sortsAlike)
}

describe('consensus bytes', () => {
  it('put the fields of a tuple in the order of their bytes', () => {
    expect(hexOf('{ a: true, B: false }')).toBe('0c00000002014204016103')
  })

  it('agree with stacks.js on values of every type, in both directions', () => {
    fc.assert(
      fc.property(typedPairs, ({ type, ours, theirs }) => {
        const [ourBytes, theirBytes] = [encodeValue(ours), peer.serializeCVBytes(theirs)]
        if (sortsAlike(ours)) expect(toHex(ourBytes)).toBe(toHex(theirBytes))
        expect(peer.serializeCV(peer.deserializeCV(ourBytes))).toBe(toHex(theirBytes))
        expect(equalValues(decodeValue(theirBytes), ours)).toBe(true)
        expect(equalValues(codecFor(type).decode(theirBytes), ours)).toBe(true)
        expect(encodedSize(ours)).toBe(theirBytes.length)
        expect(maxEncodedSize(type)).toBeGreaterThanOrEqual(theirBytes.length)
      }),
      { numRuns: 1500 },
    )
  })

  it('give a typed read the size that asStored predicts', () => {
    fc.assert(
      fc.property(typedPairs, ({ type, ours }) => {
        const codec = codecFor(type)
        expect(asStored(type, ours)).toEqual(codec.decode(codec.encode(ours)))
      }),
    )
  })

  it('are refused or read whole, whichever byte is damaged', () => {
    fc.assert(
      fc.property(typedPairs, fc.nat(), fc.nat(255), ({ type, ours }, at, byte) => {
        const bytes = encodeValue(ours)
        bytes[at % bytes.length] = byte
        for (const decode of [decodeValue, codecFor(type).decode]) {
          try {
            expect(encodedSize(decode(bytes))).toBe(bytes.length)
          } catch (error) {
            if (!(error instanceof QuoinError) || error.code !== 'INVALID_BYTES') throw error
          }
        }
      }),
      { numRuns: 500 },
    )
  })

  it('keep a byte order mark at the start of a string', () => {
    expect(decodeValue(fromHex('0e00000004efbbbf61')).value).toBe('\ufeffa')
  })

  it.each([
    ['0300', /1 trailing byte/],
    ['', /expected 1 more bytes/],
    ['0f', /no value starts with the byte 15/],
    ['020000000501', /length is 5, but 1 bytes remain/],
    ['0bffffffff', /over the limit/],
    ['0e00000002c328', /not valid UTF-8/],
    ['0e00000003eda080', /not valid UTF-8/],
    ['0d0000000100', /string-ascii cannot hold/],
    [`0520${'00'.repeat(20)}`, /version below 32/],
    [`061a${'00'.repeat(20)}0131`, /not a contract name/],
    ['0c00000000', /at least one field/],
    ['0c00000002016103016104', /two fields named "a"/],
    ['0b000000020309', /must have one type/],
    [`${'0a'.repeat(100_000)}03`, /nest 32 deep/],
  ])('refuse malformed input %#', (hex, message) => {
    expect(() => decodeValue(fromHex(hex))).toThrow(failure('INVALID_BYTES', message))
  })

  it('nest 32 deep, and 16 in an argument', () => {
    const nested = (depth: number) => fromHex(`${'0a'.repeat(depth - 1)}03`)
    expect(decodeValue(nested(32)).type.depth).toBe(32)
    expect(readValue(new ByteReader(nested(16)), MAX_ARGUMENT_DEPTH).type.depth).toBe(16)
    expect(() => readValue(new ByteReader(nested(17)), MAX_ARGUMENT_DEPTH)).toThrow(/nest 16 deep/)
  })
})

describe('a codec for a type', () => {
  const decode = (type: string, hex: string, epoch?: 2.3 | 2.4) =>
    formatValue(codecFor(parseType(type), epoch && { epoch }).decode(fromHex(hex)))

  it('names the path of the field that does not fit', () => {
    const hex = hexOf('{ rows: (list { memo: none } { memo: (some 0x0102) }) }')
    expect(() => decode('{ rows: (list 2 { memo: (optional (buff 1)) }) }', hex)).toThrow(
      'value.rows[1].memo.some: expected (buff 1), found (buff 2)',
    )
  })

  it('drops undeclared fields only as the chain does, from epoch 2.4', () => {
    const hex = hexOf('{ a: 1, b: 2, c: 3 }')
    expect(() => decode('{ b: int }', hex)).toThrow(/a field named a/)
    expect(() => decode('{ b: int }', hex, 2.3)).toThrow(/a field named a/)
    expect(decode('{ b: int }', hex, 2.4)).toBe('{ b: 2 }')
    expect(() => decode('{ d: int }', hex, 2.4)).toThrow(/no field named d/)
  })

  it('reads fields in any order, but none twice', () => {
    expect(decode('{ a: bool, b: bool }', '0c00000002016203016104')).toBe('{ a: false, b: true }')
    expect(() => decode('{ a: bool }', '0c00000002016103016104')).toThrow(/a repeated field/)
    expect(() => decode('{ a: bool, b: bool }', '0c00000002016103016104', 2.4)).toThrow(
      failure('UNSUPPORTED', /repeats/),
    )
  })

  it('refuses a long list, and a value of another type', () => {
    expect(() => decode('(list 1 int)', hexOf('(list 1 2)'))).toThrow(/found 2 items/)
    expect(() => decode('(optional int)', hexOf('u1'))).toThrow('expected (optional int), found uint')
    expect(() => codecFor(parseType('int')).encode(Cl.uint(1))).toThrow(failure('TYPE_MISMATCH', /expected int/))
  })
})
