// Random types, and random values of a type, leaning towards the edges where implementations differ.
import {
  asciiType,
  asciiValue,
  boolType,
  boolValue,
  bufferType,
  bufferValue,
  type ClarityType,
  type ClarityValue,
  errValue,
  formatValue,
  intType,
  intValue,
  listType,
  listValue,
  MAX_INT,
  MAX_UINT,
  MIN_INT,
  NONE,
  okValue,
  optionalType,
  principalType,
  principalValue,
  responseType,
  someValue,
  type TupleType,
  tupleType,
  tupleValue,
  uintType,
  uintValue,
  utf8Type,
  utf8Value,
} from '@quoin/serialization/clarity/internal'
import type { Dice } from '../dice.js'

export const DEPLOYER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'
export const ACCOUNTS = [DEPLOYER, 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5']
const PRINCIPALS = [...ACCOUNTS, 'SP2J6ZY48GV1EZ5V2V5RB9MP66SW86PYKKNRV9EJ7', `${DEPLOYER}.bank`, `${DEPLOYER}.nobody`]

const FIELD_NAMES = ['a', 'b', 'id', 'Zed', 'long-name', 'x_1']
const LENGTHS = [1, 1, 2, 3, 4, 8, 16, 20, 32, 33, 40, 65]

export function randomTuple(dice: Dice, depth: number): TupleType {
  const names = new Set(dice.times(1 + dice.below(3), () => dice.pick(FIELD_NAMES)))
  return tupleType([...names].map((name) => [name, randomType(dice, depth - 1)] as const))
}

export function randomSequence(dice: Dice, depth: number): ClarityType {
  if (depth > 0 && dice.chance(50)) return listType(randomType(dice, depth - 1), 1 + dice.below(5))
  return dice.pick([bufferType, asciiType, utf8Type])(dice.pick(LENGTHS))
}

export function randomType(dice: Dice, depth = 2): ClarityType {
  const roll = dice.below(depth > 0 ? 100 : 70)
  if (roll < 50) return dice.pick([uintType, uintType, intType, intType, boolType, boolType, principalType])
  if (roll < 70) return randomSequence(dice, 0)
  if (roll < 78) return listType(randomType(dice, depth - 1), 1 + dice.below(5))
  if (roll < 86) return optionalType(randomType(dice, depth - 1))
  if (roll < 92) return responseType(randomType(dice, depth - 1), dice.chance(70) ? uintType : randomType(dice, 0))
  return randomTuple(dice, depth)
}

function magnitude(dice: Dice, bits: number, edges: readonly bigint[]): bigint {
  if (dice.chance(80)) return BigInt(dice.below(dice.chance(70) ? 5 : 200))
  return dice.chance(40) ? dice.pick(edges) : dice.bits(1 + dice.below(bits))
}

const NUMERALS = [
  '0',
  '-0',
  '+7',
  '-12',
  '007',
  '1 ',
  '',
  '-',
  'u1',
  '1e3',
  `${MAX_UINT}`,
  `${MAX_INT + 1n}`,
  `${MIN_INT}`,
]
// No backslash: the parser of epochs 2.0 and 2.05 misreads one that ends a string, and the peer never uses that parser.
const ASCII = [...'abzAZ019-_ ."\n']
const WIDE = [...'aZ0 é€\uffee😀\u{10ffff}\u0001']

const lengthUpTo = (dice: Dice, most: number) => (dice.chance(50) ? most : dice.below(most + 1))

function text(dice: Dice, most: number, alphabet: readonly string[]): string {
  if (dice.chance(25)) return dice.pick(NUMERALS).slice(0, most)
  const letters = dice.chance(30) ? ['a', 'b'] : alphabet
  return dice.times(lengthUpTo(dice, most), () => dice.pick(letters)).join('')
}

export function randomValue(dice: Dice, type: ClarityType): ClarityValue {
  switch (type.kind) {
    case 'uint':
      return uintValue(magnitude(dice, 128, [MAX_UINT, MAX_INT, MAX_INT + 1n, 1n << 32n, 1n << 64n, 127n, 128n]))
    case 'int':
      if (dice.chance(2)) return intValue(MIN_INT)
      return intValue(magnitude(dice, 127, [MAX_INT, 1n << 32n, 127n]) * (dice.chance(30) ? -1n : 1n))
    case 'bool':
      return boolValue(dice.chance(65))
    case 'buffer':
      return bufferValue(dice.bytes(lengthUpTo(dice, type.length)).map((byte) => (type.length < 5 ? byte % 32 : byte)))
    case 'ascii':
      return asciiValue(text(dice, type.length, ASCII))
    case 'utf8':
      return utf8Value(text(dice, type.length, WIDE))
    case 'list':
      return listValue(dice.times(lengthUpTo(dice, Math.min(type.length, 6)), () => randomValue(dice, type.item)))
    case 'optional':
      return dice.chance(20) ? NONE : someValue(randomValue(dice, type.item))
    case 'response':
      return dice.chance(20) ? errValue(randomValue(dice, type.err)) : okValue(randomValue(dice, type.ok))
    case 'tuple':
      return tupleValue(fieldsOf(type).map(([name, field]) => [name, randomValue(dice, field)] as const))
    default:
      return principalValue(dice.pick(PRINCIPALS))
  }
}

export function fieldsOf({ names, fields }: TupleType): [string, ClarityType][] {
  return fields.map((field, index) => [names[index] ?? '', field])
}

/** A literal whose type leaves nothing open, as that of `none`, `(list)` or `(ok 1)` does. */
export function witness(dice: Dice, type: ClarityType): string {
  switch (type.kind) {
    case 'list':
      return `(list ${witness(dice, type.item)})`
    case 'optional':
      return `(some ${witness(dice, type.item)})`
    case 'response':
      return `(if true (ok ${witness(dice, type.ok)}) (err ${witness(dice, type.err)}))`
    case 'tuple':
      return `(tuple ${fieldsOf(type)
        .map(([name, field]) => `(${name} ${witness(dice, field)})`)
        .join(' ')})`
    case 'principal':
      return 'tx-sender'
    default:
      return formatValue(randomValue(dice, type))
  }
}
