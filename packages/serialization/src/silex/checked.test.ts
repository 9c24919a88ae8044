import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { checkedValue, decodeValue, encodeValue, INT_KINDS, type SilexValue } from './internal.js'

function survivesCodec(value: unknown): boolean {
  try {
    return isDeepStrictEqual(decodeValue(encodeValue(value as SilexValue)), value)
  } catch {
    return false
  }
}

const cell = (kinds: readonly string[], value: fc.Arbitrary<unknown>) =>
  fc.tuple(fc.constantFrom(...kinds), value).map(([kind, content]) => ({ kind, value: content }))

const ints = cell([...INT_KINDS, 'u7'], fc.constantFrom(0n, 255n, 256n, 2n ** 64n, 2n ** 256n, -1n, 1))
const opaques = fc
  .tuple(fc.constantFrom('Hash', 'Address', 'Scalar', 'Proof'), fc.constantFrom(32, 34), fc.nat(2), fc.nat(1))
  .map(([name, length, first, last]) => ({
    kind: 'opaque',
    value: new Uint8Array(length).with(0, first).with(-1, last),
    name,
  }))

const { nearValue } = fc.letrec<{ nearValue: unknown }>((tie) => ({
  nearValue: fc.oneof(
    { maxDepth: 3 },
    ints,
    opaques,
    cell(['null', 'bool', 'string', 'bytes', 'object'], fc.constantFrom(null, true, 'é', '\ud800', Uint8Array.of(1))),
    cell(['range'], fc.array(ints, { maxLength: 3 })),
    cell(['object'], fc.array(tie('nearValue'), { maxLength: 2 })),
    cell(['map'], fc.array(fc.array(tie('nearValue'), { maxLength: 3 }), { maxLength: 1 })),
  ),
}))

it('takes just the values that come back the same from their bytes', () => {
  fc.assert(
    fc.property(nearValue, (value) => {
      expect(checkedValue(value)).toEqual(survivesCodec(value) ? value : undefined)
    }),
    { numRuns: 2000 },
  )
})

it.each([16, 17])('agrees with the codec on a value that nests %i deep', (depth) => {
  let value: SilexValue = { kind: 'null', value: null }
  for (let level = 0; level < depth; level++) value = { kind: 'object', value: [value] }
  expect([checkedValue(value) !== undefined, survivesCodec(value)]).toEqual([depth === 16, depth === 16])
})
