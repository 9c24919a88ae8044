import { QuoinError, toHex } from '@quoin/serialization'
import {
  GROUP_COUNT,
  I256_MAX,
  I256_MIN,
  type LockupScript,
  parseAddress,
  U256_MAX,
  type Value,
} from '@quoin/serialization/ralph/internal'
import type { KeyType } from '../client/transaction/owners.js'
import type { Destination } from '../ledger/index.js'
import { type Assets, type Code, decodeCode } from '../vm/index.js'
import {
  boolean,
  bounded,
  bytes,
  int,
  isHex,
  list,
  mapped,
  mismatch,
  oneOf,
  optional,
  type Reader,
  record,
  tagged,
  text,
} from './readers.js'

// The chain's values as requests spell them.

export const u256 = bounded(0n, U256_MAX, (value) => `Invalid U256: ${value}`)
const i256 = bounded(I256_MIN, I256_MAX, (value) => `Invalid I256: ${value}`)
export const timestamp = bounded(0n, 2n ** 63n - 1n, () => 'expect positive timestamp')

export const gas = mapped(int, (value) => (value >= 0 ? value : mismatch(`Invalid Gas: ${value}`)))

export const isGroup = (value: number): boolean => value >= 0 && value < GROUP_COUNT
export const group = mapped(int, (value) => (isGroup(value) ? value : mismatch(`Invalid group index : ${value}`)))

/** AttoALPH in digits, or a decimal such as `1.5 ALPH`. */
export const amount = mapped(text, (input) => {
  const [, whole = '', fraction = ''] = /^(?=\.?\d)(\d{0,80})(?:\.(\d{1,18}))? *ALPH$/.exec(input) ?? []
  const digits = whole + fraction ? whole + fraction.padEnd(18, '0') : input
  const value = /^\+?\d{1,200}$/.test(digits) ? BigInt(digits) : undefined
  return value !== undefined && value <= U256_MAX ? value : mismatch(`Invalid amount: ${input}`)
})

const hexOf32 = (problem: string) => mapped(bytes, (value) => (value.length === 32 ? toHex(value) : mismatch(problem)))
export const hash = hexOf32('cannot decode 32 bytes hash')
export const blockHash = hexOf32('cannot decode block hash')

function keyOfLength(length: number): Reader<Uint8Array> {
  return mapped(text, (input) =>
    input.length === 2 * length && isHex(input) ? bytes(input) : mismatch(`Unable to decode key from ${input}`),
  )
}

export const signature = keyOfLength(64)
export const publicKey = keyOfLength(33)

export const keyType = oneOf<KeyType>('public key type', [
  'default',
  'bip340-schnorr',
  'gl-secp256k1',
  'gl-secp256r1',
  'gl-ed25519',
  'gl-webauthn',
])

function orMismatch<T>(parse: () => T, problem: (cause: string) => string): T {
  try {
    return parse()
  } catch (error) {
    if (error instanceof QuoinError) mismatch(problem(error.message))
    throw error
  }
}

export const address = mapped(text, (input) =>
  orMismatch(
    () => parseAddress(input),
    () => `Invalid address ${input}`,
  ),
)

export const assetAddress: Reader<LockupScript> = (json) => {
  const script = address(json)
  return script.kind === 'p2c' ? mismatch(`Expect asset address, but was contract address: ${json}`) : script
}

/** A contract's address, as its id. */
export const contractId: Reader<string> = (json) => {
  const script = address(json)
  if (script.kind === 'p2c') return toHex(script.contractId)
  return mismatch(`Expected a contract address, but got an asset address: ${json}`)
}

export const code: Reader<Code> = mapped(text, (input) => {
  if (!isHex(input)) mismatch(`Invalid hex string for stateful contract ${input}`)
  return orMismatch(
    () => decodeCode(bytes(input)),
    (cause) => `Invalid stateful contract: ${cause}`,
  )
})

/** Above any array of arrays that fits a contract's 255 fields. */
const MAX_ARRAY_DEPTH = 256

function valuesAt(depth: number): Reader<Value[]> {
  const one = <T>(reader: Reader<T>, wrap: (value: T) => Value) =>
    mapped(record({ value: reader }), (v) => [wrap(v.value)])
  const value = tagged<Value[]>({
    Bool: one(boolean, (value) => ({ type: 'Bool', value })),
    I256: one(i256, (value) => ({ type: 'I256', value })),
    U256: one(u256, (value) => ({ type: 'U256', value })),
    ByteVec: one(bytes, (value) => ({ type: 'ByteVec', value })),
    Address: one(address, (value) => ({ type: 'Address', value })),
    Array: (json) => {
      if (depth === MAX_ARRAY_DEPTH) mismatch(`arrays nest at most ${MAX_ARRAY_DEPTH} deep`)
      return record({ value: valuesAt(depth + 1) })(json).value
    },
  })
  return mapped(list(value), (values) => values.flat())
}

/** Fields or arguments, flattened. */
export const values = valuesAt(0)

export const tokens = list(record({ id: hash, amount: u256 }))

export const assets: Reader<Assets> = mapped(record({ attoAlphAmount: u256, tokens: optional(tokens) }), (state) => ({
  amount: state.attoAlphAmount,
  tokens: state.tokens ?? [],
}))

export const outputRefs = list(record({ hint: int, key: hash }))

export const destinations: Reader<Destination[]> = list(
  mapped(
    record({
      address: assetAddress,
      attoAlphAmount: optional(amount),
      tokens: optional(tokens),
      lockTime: optional(timestamp),
      message: optional(bytes),
    }),
    ({ address, attoAlphAmount = 0n, tokens = [], lockTime, message }) => ({
      lockupScript: address,
      amount: attoAlphAmount,
      tokens,
      lockTime,
      message,
    }),
  ),
)
