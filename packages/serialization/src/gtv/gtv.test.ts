import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { QuoinError } from '../errors.js'
import { fromHex, toHex } from '../hex.js'
import {
  decodeGtv,
  encodeGtv,
  type Gtv,
  gtvFromJson,
  gtvToJson,
  merkleHash,
  proofHash,
  prove,
  Revealed,
  readProof,
} from './index.js'
import { arbitraryGtv } from './testing/arbitrary.js'

const dict = (entries: Record<string, Gtv>): Gtv => new Map(Object.entries(entries))
const SAMPLE = [null, Uint8Array.of(1, 2), 'é', -129n, { bigInteger: 2n ** 64n }, dict({ b: [[1n]], a: [] })]

describe('bytes', () => {
  test('are those of postchain-client 2.1.5', () => {
    expect(toHex(encodeGtv(SAMPLE))).toBe(
      'a5443042a0020500a10404020102a2040c02c3a9a3040202ff7fa60b0209010000000000000000a41d301b30070c0161a502300030100c0162a50b3009a5073005a303020101',
    )
  })

  test('decode to what was encoded', () => {
    fc.assert(fc.property(arbitraryGtv(), (value) => void expect(decodeGtv(encodeGtv(value))).toEqual(value)))
  })

  test('that are damaged give a value or a QuoinError', () => {
    fc.assert(
      fc.property(arbitraryGtv(), fc.nat(), fc.nat(255), (value, at, byte) => {
        const bytes = encodeGtv(value)
        try {
          encodeGtv(decodeGtv(bytes.with(at % bytes.length, byte)))
        } catch (error) {
          expect(error).toBeInstanceOf(QuoinError)
        }
      }),
    )
  })

  test.each([
    ['a002050000', /trailing/],
    ['a30b0209010000000000000000', /64 bits/],
    ['a7020500', /not the tag/],
    ['a1847fffffff', /more bytes/],
    ['a003050000', /should end/],
  ])('%s are refused', (hex, problem) => expect(() => decodeGtv(fromHex(hex))).toThrow(problem))

  test('are not made of a wide integer, a number or a cycle', () => {
    const cycle: Gtv[] = []
    cycle.push(cycle)
    expect(() => encodeGtv(2n ** 63n)).toThrow(/64 bits/)
    expect(() => encodeGtv(1 as never)).toThrow(/not this number/)
    expect(() => encodeGtv(cycle)).toThrow(/deeper than the limit of 512/)
  })
})

describe('merkle hashes', () => {
  test('are those of postchain-client 2.1.5', () => {
    expect(toHex(merkleHash(SAMPLE, 1))).toBe('997a609e63f161f3c9f20782b6dcb38d77d67f4ca6cb9375e393bad9479ca991')
    expect(toHex(merkleHash(SAMPLE, 2))).toBe('79ee71427e2a4167482767a193e68c79e960e5b78763bd46ab6704542ff93700')
  })

  test('tell [[1]] from [1] only under version 2', () => {
    expect(merkleHash([[1n]], 1)).toEqual(merkleHash([1n], 1))
    expect(merkleHash([[1n]], 2)).not.toEqual(merkleHash([1n], 2))
  })
})

describe('a proof', () => {
  test('shows its part alone, and leads to the hash of the whole', () => {
    const items = fc.array(arbitraryGtv(), { minLength: 2, maxLength: 12 })
    fc.assert(
      fc.property(items, fc.nat(), fc.constantFrom(1 as const, 2 as const), (list, at, version) => {
        const index = at % list.length
        const whole = dict({ hidden: 'secret', list })
        const proof = prove(whole, [['list', index]], version)
        const { parts } = readProof(proof)
        const shown = parts.get('list')
        expect(proofHash(proof, version)).toEqual(merkleHash(whole, version))
        expect([...parts.keys()]).toEqual(['list'])
        expect(shown instanceof Revealed && [shown.size, [...shown.parts]]).toEqual([
          list.length,
          [[index, list[index]]],
        ])
      }),
    )
  })

  test('is refused for a part that is not there, or in another form', () => {
    expect(() => prove([1n], [[1]], 2)).toThrow('no part at [1]')
    expect(() => readProof([101n, 0n, 1n])).toThrow('root of a proof')
    expect(() => proofHash([99n], 2)).toThrow('step of a merkle proof')
  })
})

describe('JSON', () => {
  test('keeps every digit, and writes bytes as hex', () => {
    expect(gtvFromJson(' {"b": [9223372036854775807, true, 1.5e1], "a": null}')).toEqual(
      dict({ a: null, b: [2n ** 63n - 1n, 1n, 15n] }),
    )
    expect(gtvToJson(SAMPLE)).toBe('[null,"0102","é",-129,18446744073709551616,{"a":[],"b":[[1]]}]')
  })

  test.each(['1.5', '9223372036854775808', '1e999999999', '[1,]', '{"a" 1}', '"a', '1 1'])('%s is refused', (text) => {
    expect(() => gtvFromJson(text)).toThrow(QuoinError)
  })
})
