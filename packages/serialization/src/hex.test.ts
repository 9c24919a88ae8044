import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fromHex, toHex } from './hex.js'

test("hex is Node's at any length, and reads back", () => {
  const lengths = fc.oneof(fc.nat(70), fc.constantFrom(1023, 1024, 1025, 200_000))
  fc.assert(
    fc.property(lengths, fc.nat(255), (length, seed) => {
      const bytes = Buffer.from(Uint8Array.from({ length }, (_, index) => seed + index * index + (index >> 8)))
      expect(toHex(bytes)).toBe(bytes.toString('hex'))
      expect(bytes.equals(fromHex(toHex(bytes)))).toBe(true)
    }),
    { numRuns: 40 },
  )
})
