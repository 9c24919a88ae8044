import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromHex, QuoinError } from '../index.js'
import {
  addressFromBytes,
  addressToBytes,
  decodeModule,
  decodeValue,
  encodeModule,
  encodeValue,
  formatAddress,
  INT_BITS,
  INT_KINDS,
  parseAddress,
  type SilexValue,
  sizeOf,
  valueFromJson,
  valueToJson,
} from './internal.js'

/** What the reference compiler gives for `entry main(a: u64[], b: optional<string>) { return a[0] + 7; }`. */
const MODULE = fromHex('010200030000000000040000000000000007000112020000020100010000000000150001001c1402010210031308')
const ADDRESS = 'xet:eqk5lw5ev4lygdzh9599qxft8tv5z8lt8t7jx8fy05fq5n53nc0sqf0ha6c'

const integer = fc.constantFrom(...INT_KINDS).chain((kind) => {
  return fc.bigInt(0n, 2n ** BigInt(INT_BITS[kind]) - 1n).map((value): SilexValue => ({ kind, value }))
})
const { value: anyValue } = fc.letrec<{ value: SilexValue }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    integer,
    fc.string({ unit: 'grapheme' }).map((value): SilexValue => ({ kind: 'string', value })),
    fc.uint8Array().map((value): SilexValue => ({ kind: 'bytes', value })),
    fc.array(tie('value'), { maxLength: 4 }).map((value): SilexValue => ({ kind: 'object', value })),
    fc.tuple(integer, tie('value')).map((entry): SilexValue => ({ kind: 'map', value: [entry] })),
  ),
}))

function refusesCleanly(decode: () => unknown): void {
  try {
    decode()
  } catch (error) {
    expect(error).toBeInstanceOf(QuoinError)
  }
}

function damage(bytes: Uint8Array, at: number, byte: number): Uint8Array {
  return byte > 255 ? bytes.slice(0, at % bytes.length) : bytes.with(at % bytes.length, byte)
}

test('a value comes back from its bytes and from its JSON', () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      expect(decodeValue(encodeValue(value))).toEqual(value)
      expect(sizeOf(value)).toBe(encodeValue(value).length)
      expect(valueFromJson(JSON.parse(JSON.stringify(valueToJson(value))))).toEqual(value)
    }),
  )
})

test("a module of the reference's encodes to the same bytes", () => {
  expect(encodeModule(decodeModule(MODULE))).toEqual(MODULE)
})

test('an address comes back from its bytes, and a changed character is refused', () => {
  expect(formatAddress(addressFromBytes(addressToBytes(parseAddress(ADDRESS))))).toBe(ADDRESS)
  expect(() => parseAddress(ADDRESS.replace('eqk', 'eqq'))).toThrow(QuoinError)
})

test('damaged input is decoded or refused cleanly', () => {
  const property = fc.property(anyValue, fc.nat(), fc.nat(300), fc.jsonValue(), (value, at, byte, json) => {
    refusesCleanly(() => decodeValue(damage(encodeValue(value), at, byte)))
    refusesCleanly(() => decodeModule(damage(MODULE, at, byte)))
    refusesCleanly(() => valueFromJson({ ...valueToJson(value), value: json }))
  })
  fc.assert(property, { numRuns: 2000 })
})
