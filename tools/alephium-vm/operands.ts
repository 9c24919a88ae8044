import {
  constantInstruction,
  type Instruction,
  type LockupScript,
  type PlainOp,
  type Value,
  type ValueType,
} from '@quoin/serialization/ralph/internal'
import type { Dice } from '../dice.js'

export type Snippet = readonly Instruction[]

/** What the statements of one case can refer to. */
export interface Cast {
  readonly dice: Dice
  readonly users: readonly LockupScript[]
  readonly contractIds: readonly Uint8Array[]
  readonly tokenIds: readonly Uint8Array[]
  /** The node runs a script at the time of day, and on a block of its choice. */
  readonly fixesBlock: boolean
  readonly timestamp: number
}

export const ALPH = 10n ** 18n

export const ops = (...names: PlainOp[]): Snippet => names.map((op) => ({ op }))
export const push = (value: Value): Snippet => [constantInstruction(value)]
export const pushU256 = (value: bigint | number): Snippet => push({ type: 'U256', value: BigInt(value) })
export const pushI256 = (value: bigint | number): Snippet => push({ type: 'I256', value: BigInt(value) })
export const pushBytes = (value: Uint8Array): Snippet => push({ type: 'ByteVec', value })
export const pushAddress = (value: LockupScript): Snippet => push({ type: 'Address', value })

/** Mostly at the edges of the compact encodings, of the conversions and of the types. */
function anyInteger(dice: Dice): bigint {
  if (dice.chance(35)) return BigInt(dice.below(7))
  if (dice.chance(35)) return dice.bits(1 + dice.below(256))
  const edge = 1n << BigInt(dice.pick([5, 6, 8, 13, 14, 16, 29, 30, 31, 32, 63, 64, 128, 255, 256]))
  return edge + BigInt(dice.below(3) - 1)
}

export function anyOwner(dice: Dice): LockupScript {
  const hash = dice.bytes(32)
  const group = dice.below(4)
  const type = dice.pick(['secp256k1', 'secp256r1', 'ed25519', 'webauthn'] as const)
  return dice.pick<LockupScript>([
    { kind: 'p2pkh', hash },
    { kind: 'p2pkh', hash },
    { kind: 'p2sh', hash },
    { kind: 'p2mpkh', hashes: [hash, dice.bytes(32)], threshold: 1 + dice.below(2) },
    { kind: 'p2pk', publicKey: { type, bytes: type === 'ed25519' ? hash : Uint8Array.of(2, ...hash) }, group },
    { kind: 'p2hmpk', hash, group },
  ])
}

const TYPES = ['Bool', 'I256', 'U256', 'ByteVec', 'Address'] as const

export function anyValue(cast: Cast, type: ValueType = cast.dice.pick(TYPES)): Value {
  const { dice } = cast
  switch (type) {
    case 'Bool':
      return { type, value: dice.chance(50) }
    case 'U256':
      return { type, value: BigInt.asUintN(256, anyInteger(dice)) }
    case 'I256':
      return { type, value: BigInt.asIntN(256, dice.chance(50) ? anyInteger(dice) : -anyInteger(dice)) }
    case 'ByteVec':
      return { type, value: dice.bytes(dice.pick([0, 0, 1, 2, 4, 7, 8, 9, 16, 32, 32, 33, 64, 101])) }
    case 'Address':
      if (dice.chance(30)) return { type, value: { kind: 'p2c', contractId: dice.pick(cast.contractIds) } }
      return { type, value: dice.chance(50) ? dice.pick(cast.users) : anyOwner(dice) }
  }
}

/** Pushes a value, now and then of the wrong type. */
export const operand = (cast: Cast, type?: ValueType): Snippet =>
  push(anyValue(cast, cast.dice.chance(2) ? undefined : type))

/** Makes the top of the stack visible, with its type, even in a script and in a run that fails later. */
export const SHOW: Snippet = [
  ...pushU256(1),
  { op: 'Encode' },
  { op: 'DEBUG', parts: [new Uint8Array(), new Uint8Array()] },
]
