import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  admits,
  admitsType,
  bufferType,
  contractType,
  type Epoch,
  equalTypes,
  formatTrait,
  formatType,
  leastSupertype,
  maxEncodedSize,
  parseTrait,
  parseType,
  principalType,
  traitType,
} from './internal.js'
import { minSize } from './sizes.js'
import { pairsOf, typedPairs, types } from './testing/arbitraries.js'

const BOOT = 'SP000000000000000000002Q6VF78'
const code = (expected: string) => expect.objectContaining({ code: expected })

describe('a type', () => {
  it.each([
    ['uint', 16, 1, 16, 17],
    ['principal', 148, 1, 148, 151],
    ['(string-utf8 10)', 44, 1, 4, 45],
    ['(optional (buff 34))', 39, 2, 2, 40],
    ['(response bool uint)', 17, 2, 2, 18],
    ['(list 10 int)', 166, 2, 6, 175],
    ['{ a: int, bb: bool }', 33, 2, 33, 28],
  ])('%s has the sizes that the chain gives it', (text, size, depth, least, encoded) => {
    const type = parseType(text)
    expect([type.size, type.depth, minSize(type), maxEncodedSize(type)]).toEqual([size, depth, least, encoded])
  })

  it('is refused past 1 MiB or 32 levels', () => {
    expect(bufferType(1_048_576).size).toBe(1_048_580)
    expect(parseType('(list 65535 int)').size).toBe(1_048_566)
    for (const text of ['(buff 1048577)', '(string-utf8 262145)', '(list 65536 int)', '(optional (buff 1048572))']) {
      expect(() => parseType(text)).toThrow(code('VALUE_TOO_LARGE'))
    }
    const nested = (depth: number) => `${'(optional '.repeat(depth - 1)}int${')'.repeat(depth - 1)}`
    expect(parseType(nested(32)).depth).toBe(32)
    for (const depth of [33, 100_000]) expect(() => parseType(nested(depth))).toThrow(code('TYPE_TOO_DEEP'))
  })

  it('reads back from its text', () => {
    fc.assert(fc.property(types, (type) => equalTypes(parseType(formatType(type)), type)))
  })

  it.each([
    '',
    'number',
    '(buff)',
    '(buff -1)',
    '(list int 3)',
    '(tuple)',
    '{ a: int, a: int }',
    'int int',
    '(constructor 1)',
  ])('cannot be %j', (text) => {
    expect(() => parseType(text)).toThrow(expect.objectContaining({ name: 'ClarityError' }))
  })

  it('admits its values, which are no larger than it says', () => {
    fc.assert(fc.property(typedPairs, ({ type, ours }) => admits(type, ours) && ours.type.size <= type.size))
  })

  it('admits a literal contract as a principal only from epoch 2.1', () => {
    const literal = contractType(`${BOOT}.pox`)
    expect([admitsType(principalType, literal, 2.05), admitsType(principalType, literal, 2.1)]).toEqual([false, true])
  })

  it('cannot be compared where it is open', () => {
    expect(() => admitsType(parseType('(optional UnknownType)'), parseType('(optional int)'))).toThrow(
      code('UNDETERMINED_TYPE'),
    )
  })
})

describe('the least supertype', () => {
  const join = (a: string, b: string, epoch?: Epoch) => {
    const joined = leastSupertype(parseType(a), parseType(b), epoch)
    return joined && formatType(joined)
  }

  it.each([
    ['(buff 1)', '(buff 5)', '(buff 5)'],
    ['(response int UnknownType)', '(response UnknownType bool)', '(response int bool)'],
    ['(list 0 int)', '(list 2 bool)', '(list 2 bool)'],
    ['(list 5 (buff 1))', '(list 2 (buff 3))', '(list 5 (buff 3))'],
    ['{ a: int }', '{ a: int, b: int }', '(tuple (a int))'],
    ['{ a: int, b: int }', '{ a: int }', undefined],
    ['int', 'uint', undefined],
    ['(string-ascii 1)', '(string-utf8 1)', undefined],
  ])('of %s and %s is %s', (a, b, expected) => {
    expect(join(a, b)).toBe(expected)
  })

  it('admits both sides', () => {
    const twoOfAType = types.chain((type) => fc.tuple(pairsOf(type), pairsOf(type)))
    fc.assert(
      fc.property(twoOfAType, ([a, b]) => {
        const joined = leastSupertype(a.ours.type, b.ours.type)
        return joined !== undefined && admits(joined, a.ours) && admits(joined, b.ours)
      }),
    )
  })

  it('is refused where it would be too large', () => {
    expect(() => join('(list 1000 (buff 1))', '(list 1 (buff 2000))')).toThrow(code('SUPERTYPE_TOO_LARGE'))
  })

  it('of two callables is a union, from epoch 2.1', () => {
    const [a, b] = [traitType(`${BOOT}.t.a`), traitType(`${BOOT}.t.b`)]
    expect([leastSupertype(a, b, 2.05), leastSupertype(a, b, 2.1)?.kind]).toEqual([undefined, 'union'])
    expect(leastSupertype(a, principalType)).toBeUndefined()
    expect(leastSupertype(contractType(`${BOOT}.pox`), principalType)).toBe(principalType)
  })
})

it('reads and prints a trait', () => {
  const text = `((transfer (uint <${BOOT}.t.a>) (response bool uint)) (get-name () (response (string-ascii 32) uint)))`
  expect(formatTrait(parseTrait(text))).toBe(text)
  expect(() => parseTrait('((a () int) (a () int))')).toThrow(/two functions named a/)
})
