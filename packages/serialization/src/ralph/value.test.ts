import { codec } from '@alephium/web3'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fromHex, toHex } from '../hex.js'
import {
  decodeFields,
  decodeValue,
  decodeWith,
  encodeFields,
  encodeValue,
  encodeWith,
  equalValues,
  I256_MAX,
  I256_MIN,
  readI256,
  readInt,
  readU256,
  U256_MAX,
  writeI256,
  writeInt,
  writeU256,
} from './internal.js'
import * as any from './testing/arbitraries.js'

describe('compact integers', () => {
  it('are written as the official SDK writes them, and read back', () => {
    fc.assert(
      fc.property(any.u256, any.i256, any.int, (unsigned, signed, small) => {
        const encoded = [
          encodeWith(writeU256, unsigned),
          encodeWith(writeI256, signed),
          encodeWith(writeInt, small),
        ] as const
        const official = [
          codec.u256Codec.encode(unsigned),
          codec.i256Codec.encode(signed),
          codec.i32Codec.encode(small),
        ]
        expect(encoded.map(toHex)).toEqual(official.map(toHex))
        expect(decodeWith(readU256, encoded[0])).toBe(unsigned)
        expect(decodeWith(readI256, encoded[1])).toBe(signed)
        expect(decodeWith(readInt, encoded[2])).toBe(small)
      }),
      { numRuns: 1000 },
    )
  })

  it('are refused outside their type', () => {
    for (const value of [-1n, U256_MAX + 1n]) expect(() => encodeWith(writeU256, value)).toThrow('a U256 is 0 to')
    for (const value of [I256_MIN - 1n, I256_MAX + 1n]) expect(() => encodeWith(writeI256, value)).toThrow('an I256 is')
    for (const value of [2 ** 31, 0.5, Number.NaN]) expect(() => encodeWith(writeInt, value)).toThrow('32-bit')
    expect(() => decodeWith(readU256, fromHex(`dd01${'00'.repeat(32)}`), { lenient: true })).toThrow('at most 32 bytes')
    expect(() => decodeWith(readInt, fromHex('c10000000001'), { lenient: true })).toThrow('at most 4 bytes')
  })

  it.each(['4005', '80000005', 'c000000005', `dd${'00'.repeat(32)}05`])(
    'are read with padding (%s) only on request',
    (hex) => {
      expect(() => decodeWith(readU256, fromHex(hex))).toThrow('more bytes than it needs')
      expect(decodeWith(readU256, fromHex(hex), { lenient: true })).toBe(5n)
    },
  )
})

describe('values', () => {
  it('survive a round trip as fields', () => {
    fc.assert(
      fc.property(fc.array(any.value), (fields) => void expect(decodeFields(encodeFields(fields))).toEqual(fields)),
    )
  })

  it('are equal exactly when their bytes are', () => {
    fc.assert(
      fc.property(any.value, any.value, (left, right) => {
        expect(equalValues(left, decodeValue(encodeValue(left)))).toBe(true)
        expect(equalValues(left, right)).toBe(toHex(encodeValue(left)) === toHex(encodeValue(right)))
      }),
    )
    expect(equalValues({ type: 'U256', value: 1n }, { type: 'I256', value: 1n })).toBe(false)
  })

  it('have one encoding: damaged bytes are refused, or are the encoding of what they give', () => {
    fc.assert(
      fc.property(any.value, fc.nat(), fc.nat(255), (value, at, byte) => {
        const sound = encodeValue(value)
        expect(() => decodeValue(sound.subarray(0, at % sound.length))).toThrow(
          expect.objectContaining({ code: 'INVALID_BYTES' }),
        )
        expect(() => decodeValue(Uint8Array.of(...sound, byte))).toThrow('1 trailing byte')
        const damaged = sound.with(at % sound.length, byte)
        let again: unknown
        try {
          again = encodeValue(decodeValue(damaged))
        } catch (error) {
          return void expect(error).toMatchObject({ code: 'INVALID_BYTES' })
        }
        expect(again).toEqual(damaged)
      }),
      { numRuns: 500 },
    )
  })

  it('refuse a huge count before allocating for it', () => {
    expect(() => decodeFields(fromHex('c07fffffff'))).toThrow('a length of 2147483647 passes the 0 bytes left')
    expect(() => decodeFields(fromHex('3f'))).toThrow('a length cannot be -1')
  })
})
