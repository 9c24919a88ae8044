import { codec } from '@alephium/web3'
import { QuoinError, toHex } from '@quoin/serialization'
import { encodeWith, type LockupScript, U256_MAX } from '@quoin/serialization/ralph/internal'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createTransaction, decodeTransaction, withBytecode, writeUnlockScript } from './codec.js'
import { KEY_TYPES, type KeyType, ownerOfKey, unlockBytesOfKey } from './owners.js'
import { entryScript } from './scripts.js'
import type { UnlockScript } from './types.js'

const bytes = (length: number) => fc.uint8Array({ minLength: length, maxLength: length })
const id = bytes(32).map(toHex)
const amount = fc.bigInt(0n, U256_MAX)

const owner = fc.oneof(
  bytes(33).map((key) => ownerOfKey(key)),
  bytes(33).map((key) => ownerOfKey(key, 'gl-webauthn')),
  bytes(32).map((key) => ownerOfKey(key, 'bip340-schnorr')),
)

const unlockScript = fc.oneof<fc.Arbitrary<UnlockScript>[]>(
  owner.map((one) => one.unlockScript),
  fc.constant({ kind: 'same-as-previous' }),
  bytes(33).map((publicKey) => ({ kind: 'p2mpkh', keys: [{ publicKey, index: 2 }] })),
  bytes(32).map((key) => ({ kind: 'p2hmpk', publicKeys: [{ type: 'ed25519', bytes: key }], indexes: [0] })),
)

const transactions = fc
  .record({
    version: fc.constant(0),
    networkId: fc.nat(255),
    script: fc.option(
      amount.map((value) => withBytecode(entryScript([{ op: 'U256Const', value }], true))),
      { nil: undefined },
    ),
    gasAmount: fc.nat(),
    gasPrice: amount,
    inputs: fc.array(
      fc.record({ ref: fc.record({ hint: fc.integer().map((hint) => hint | 1), key: id }), unlockScript }),
      { maxLength: 3 },
    ),
    fixedOutputs: fc.array(
      fc.record({
        amount,
        lockupScript: owner.map((one): LockupScript => one.lockupScript),
        lockTime: fc.bigInt(0n, 2n ** 63n - 1n),
        tokens: fc.array(fc.record({ id, amount }), { maxLength: 2 }),
        message: fc.uint8Array(),
      }),
      { maxLength: 3 },
    ),
  })
  .map(createTransaction)

it('reads back what it wrote', () => {
  fc.assert(
    fc.property(transactions, (transaction) => {
      expect(decodeTransaction(transaction.bytes)).toEqual(transaction)
    }),
  )
})

it('writes what the official SDK reads and writes again, with the same id', () => {
  fc.assert(
    fc.property(transactions, (transaction) => {
      const theirs = codec.unsignedTxCodec.decode(transaction.bytes)
      expect(theirs).toMatchObject({ gasAmount: transaction.gasAmount, gasPrice: transaction.gasPrice })
      expect(codec.UnsignedTxCodec.txId(theirs)).toBe(toHex(transaction.id))
    }),
  )
})

it('refuses a transaction that is cut short', () => {
  fc.assert(
    fc.property(transactions, fc.nat(), ({ bytes: whole }, cut) => {
      expect(() => decodeTransaction(whole.subarray(0, cut % whole.length))).toThrow(QuoinError)
    }),
  )
})

it('reads damaged bytes as another transaction, or refuses them by name', () => {
  fc.assert(
    fc.property(transactions, fc.nat(), fc.nat(255), (transaction, at, byte) => {
      const damaged = transaction.bytes.with(at % transaction.bytes.length, byte)
      let read: Uint8Array
      try {
        read = decodeTransaction(damaged).bytes
      } catch (error) {
        expect(error).toMatchObject({ code: 'INVALID_BYTES' })
        return
      }
      expect(decodeTransaction(read).bytes).toEqual(read)
    }),
    { numRuns: 300 },
  )
})

it.each(Object.keys(KEY_TYPES) as KeyType[])('knows the unlock script of a %s key without the codec', (keyType) => {
  const key = new Uint8Array(KEY_TYPES[keyType].length).fill(7)
  expect(unlockBytesOfKey(key, keyType)).toEqual(encodeWith(writeUnlockScript, ownerOfKey(key, keyType).unlockScript))
})
