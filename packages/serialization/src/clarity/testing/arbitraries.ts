import * as peer from '@stacks/transactions'
import fc from 'fast-check'
import { toHex } from '../../hex.js'
import * as clarity from '../internal.js'
import { Cl, type ClarityType, type ClarityValue } from '../internal.js'

/** One value, as Quoin and as stacks.js build it from the same plain data. */
export interface Pair {
  readonly ours: ClarityValue
  readonly theirs: peer.ClarityValue
}

const names = fc.stringMatching(/^[a-zA-Z][a-zA-Z0-9!?+<>=/*_-]{0,12}$/)

export const types: fc.Arbitrary<ClarityType> = fc.letrec<{ type: ClarityType }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(clarity.intType, clarity.uintType, clarity.boolType, clarity.principalType),
    fc
      .tuple(fc.constantFrom(clarity.bufferType, clarity.asciiType, clarity.utf8Type), fc.nat(80))
      .map(([type, length]) => type(length)),
    tie('type').map(clarity.optionalType),
    fc.tuple(tie('type'), tie('type')).map(([ok, err]) => clarity.responseType(ok, err)),
    fc.tuple(tie('type'), fc.nat(4)).map(([item, length]) => clarity.listType(item, length)),
    fc
      .uniqueArray(fc.tuple(names, tie('type')), { minLength: 1, maxLength: 4, selector: ([name]) => name })
      .map(clarity.tupleType),
  ),
})).type

/** Leading zero bytes are the hard case of c32. */
export const addresses = fc
  .tuple(fc.nat(31), fc.uint8Array({ minLength: 20, maxLength: 20 }), fc.oneof(fc.constant(0), fc.nat(20)))
  .map(([version, bytes, zeros]) => {
    const hash = bytes.slice().fill(0, 0, zeros)
    return { version, hash, text: peer.addressToString(peer.addressFromVersionHash(version, toHex(hash))) }
  })

const principals = fc
  .tuple(addresses, fc.option(fc.stringMatching(/^[a-zA-Z][\w-]{0,39}$/)))
  .map(([{ text }, name]) => (name ? `${text}.${name}` : text))

const integers = (min: bigint, max: bigint) =>
  fc.oneof(fc.bigInt({ min, max }), fc.bigInt({ min: min && -(2n ** 54n), max: 2n ** 54n }))

function both<Data>(
  data: fc.Arbitrary<Data>,
  ours: (data: Data) => ClarityValue,
  theirs: (data: Data) => peer.ClarityValue,
): fc.Arbitrary<Pair> {
  return data.map((each) => ({ ours: ours(each), theirs: theirs(each) }))
}

function wrapped(
  type: ClarityType,
  ours: (inner: ClarityValue) => ClarityValue,
  theirs: (inner: peer.ClarityValue) => peer.ClarityValue,
) {
  return pairsOf(type).map((inner): Pair => ({ ours: ours(inner.ours), theirs: theirs(inner.theirs) }))
}

export function pairsOf(type: ClarityType): fc.Arbitrary<Pair> {
  switch (type.kind) {
    case 'int':
      return both(integers(clarity.MIN_INT, clarity.MAX_INT), Cl.int, peer.Cl.int)
    case 'uint':
      return both(integers(0n, clarity.MAX_UINT), Cl.uint, peer.Cl.uint)
    case 'bool':
      return both(fc.boolean(), Cl.bool, peer.Cl.bool)
    case 'buffer':
      return both(fc.uint8Array({ maxLength: type.length, size: 'max' }), Cl.buffer, peer.Cl.buffer)
    case 'ascii':
      return both(fc.string({ maxLength: type.length, size: 'max' }), Cl.ascii, peer.Cl.stringAscii)
    case 'utf8':
      return both(
        fc.string({
          maxLength: type.length,
          unit: fc.oneof(
            ...(['binary', 'binary-ascii'] as const).map((unit) => fc.string({ unit, minLength: 1, maxLength: 1 })),
          ),
        }),
        Cl.utf8,
        peer.Cl.stringUtf8,
      )
    case 'optional':
      return fc.oneof(both(fc.constant(0), Cl.none, peer.Cl.none), wrapped(type.item, Cl.some, peer.Cl.some))
    case 'response':
      return fc.oneof(wrapped(type.ok, Cl.ok, peer.Cl.ok), wrapped(type.err, Cl.err, peer.Cl.error))
    case 'list':
      return both(
        fc.array(pairsOf(type.item), { maxLength: type.length }),
        (items) => Cl.list(items.map(({ ours }) => ours)),
        (items) => peer.Cl.list(items.map(({ theirs }) => theirs)),
      )
    case 'tuple': {
      const side = <Side extends keyof Pair>(fields: Pair[], key: Side) =>
        Object.fromEntries(fields.map((field, index) => [type.names[index], field[key]]))
      return both(
        fc.tuple(...type.fields.map(pairsOf)),
        (fields) => Cl.tuple(side(fields, 'ours')),
        (fields) => peer.Cl.tuple(side(fields, 'theirs')),
      )
    }
    default:
      return both(principals, Cl.principal, peer.Cl.principal)
  }
}

export const typedPairs = types.chain((type) => pairsOf(type).map((pair) => ({ type, ...pair })))
