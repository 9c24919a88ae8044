import fc from 'fast-check'
import type { Gtv } from '../value.js'

/** Any GTV whose integers have at most this many bits. Containers of one part are common, as version 1 treats them apart. */
export function arbitraryGtv(integerBits = 64): fc.Arbitrary<Gtv> {
  const bound = 2n ** BigInt(integerBits - 1)
  const text = fc.string({ unit: 'binary', maxLength: 60 })
  return fc.letrec<{ gtv: Gtv }>((tie) => ({
    gtv: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(
        fc.constant(null),
        fc.uint8Array({ maxLength: 300, size: 'max' }),
        text,
        fc.bigInt(-bound, bound - 1n),
        fc.bigInt(-300n, 300n),
        fc.record({ bigInteger: fc.bigInt() }, { noNullPrototype: true }),
      ),
      fc.array(tie('gtv'), { maxLength: 1 }),
      fc.array(tie('gtv'), { maxLength: 9 }),
      fc.array(fc.tuple(text, tie('gtv')), { maxLength: 5 }).map((pairs) => new Map(pairs)),
    ),
  })).gtv
}
