import fc from 'fast-check'
import { decodeInstruction, type Instruction } from '../instruction.js'
import type { LockupScript, Method, Value } from '../internal.js'
import { opOf } from '../opcodes.js'

const fixed = (length: number) => fc.uint8Array({ minLength: length, maxLength: length })
const byte = fc.nat(255)
const group = fc.nat(3)

/** Powers of two and their neighbours are where an encoding changes its width. */
const nearPowers = fc.tuple(fc.nat(256), fc.integer({ min: -1, max: 1 }), fc.boolean()).map(([bits, step, negate]) => {
  return (negate ? -1n : 1n) * (1n << BigInt(bits)) + BigInt(step)
})
const integer = fc.oneof(nearPowers, fc.bigInt({ min: 0n, max: 1n << 256n }))
export const u256 = integer.map((value) => BigInt.asUintN(256, value))
export const i256 = integer.map((value) => BigInt.asIntN(256, value))
export const int = integer.map((value) => Number(BigInt.asIntN(32, value)))

/** Plain objects, so that they equal what a decoder gives. */
const record = <T>(model: { [Key in keyof T]: fc.Arbitrary<T[Key]> }) => fc.record(model).map((made) => ({ ...made }))
const oneOf = <const T extends string>(...names: T[]) => fc.constantFrom(...names)

export const lockupScript: fc.Arbitrary<LockupScript> = fc.oneof(
  record({ kind: oneOf('p2pkh', 'p2sh'), hash: fixed(32) }),
  record({ kind: oneOf('p2c'), contractId: fc.tuple(fixed(32), group).map(([id, last]) => id.with(31, last)) }),
  record({
    kind: oneOf('p2mpkh'),
    hashes: fc.array(fixed(32), { minLength: 2, maxLength: 5 }),
    threshold: fc.constantFrom(1, 2),
  }),
  record({ kind: oneOf('p2hmpk'), hash: fixed(32), group }),
  record({
    kind: oneOf('p2pk'),
    publicKey: record({ type: oneOf('secp256k1', 'secp256r1', 'webauthn'), bytes: fixed(33) }),
    group,
  }),
  record({ kind: oneOf('p2pk'), publicKey: record({ type: oneOf('ed25519'), bytes: fixed(32) }), group }),
)

export const value: fc.Arbitrary<Value> = fc.oneof(
  record({ type: oneOf('Bool'), value: fc.boolean() }),
  record({ type: oneOf('I256'), value: i256 }),
  record({ type: oneOf('U256'), value: u256 }),
  record({ type: oneOf('ByteVec'), value: fc.uint8Array({ maxLength: 80 }) }),
  record({ type: oneOf('Address'), value: lockupScript }),
)

/** Every opcode that is a whole instruction by itself. */
export const PLAIN_INSTRUCTIONS = Array.from({ length: 256 }, (_, opcode) => opcode).flatMap((opcode) => {
  try {
    return opOf(opcode) ? [decodeInstruction(Uint8Array.of(opcode))] : []
  } catch {
    return []
  }
})

export const instruction: fc.Arbitrary<Instruction> = fc.oneof(
  fc.constantFrom(...PLAIN_INSTRUCTIONS),
  record({
    op: oneOf('CallLocal', 'CallExternal', 'LoadLocal', 'StoreLocal', 'LoadImmField', 'LoadMutField', 'StoreMutField'),
    index: byte,
  }),
  record({ op: oneOf('Jump', 'IfTrue', 'IfFalse'), offset: fc.integer({ min: -65_536, max: 65_536 }) }),
  record({ op: oneOf('MethodSelector', 'CallExternalBySelector'), selector: fc.integer() }),
  record({ op: oneOf('I256Const'), value: i256 }),
  record({ op: oneOf('U256Const'), value: u256 }),
  record({ op: oneOf('BytesConst'), value: fc.uint8Array() }),
  record({ op: oneOf('AddressConst'), value: lockupScript }),
  record({ op: oneOf('CreateMapEntry'), immutableCount: byte, mutableCount: byte }),
  record({ op: oneOf('DEBUG'), parts: fc.array(fc.uint8Array()) }),
  record({ op: oneOf('DevInstr'), action: oneOf('TestCheckStart', 'TestEqual', 'RandomAssetAddress') }),
)

export const method: fc.Arbitrary<Method> = record({
  isPublic: fc.boolean(),
  usePreapprovedAssets: fc.boolean(),
  useContractAssets: fc.boolean(),
  usePayToContractOnly: fc.boolean(),
  argsLength: fc.nat(40),
  localsLength: fc.integer({ min: 40, max: 255 }),
  returnLength: fc.nat(40),
  instructions: fc.array(instruction),
})
