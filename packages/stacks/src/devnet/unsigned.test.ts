import { Cl } from '@quoin/serialization/clarity/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encodeTransaction } from '../client/transaction/encode.js'
import type { PostCondition } from '../client/transaction/types.js'
import { alice, bob, createBench } from '../ledger/testing/bench.js'
import { UnsignedTransactions } from './unsigned.js'

const name = fc.stringMatching(/^[a-z][a-z0-9-]{0,30}$/)
const contract = name.map((each) => `${alice.address}.${each}`)
const asset = fc.tuple(contract, name).map((parts) => parts.join('::'))
const principal = fc.oneof(fc.constantFrom('origin', bob.address), contract)
const value = fc.oneof(fc.nat().map(Cl.uint), fc.uint8Array().map(Cl.buffer), contract.map(Cl.principal))
const bound = { principal, comparison: fc.constant('lte' as const), amount: fc.bigInt({ min: 0n, max: 99n }) }
const condition: fc.Arbitrary<PostCondition> = fc.oneof(
  fc.record({ kind: fc.constantFrom('stx', 'staking'), ...bound }),
  fc.record({ kind: fc.constant('ft'), asset, ...bound }),
  fc.record({ kind: fc.constant('nft'), principal, asset, id: value, condition: fc.constant('sent') }),
  fc.record({ kind: fc.constant('pox'), principal, condition: fc.constant('performed') }),
)

test('the default fee of a call is the length of its bytes', () => {
  const unsigned = new UnsignedTransactions(createBench().chain)
  const payload = fc.record({ kind: fc.constant('call'), contract, functionName: name, args: fc.array(value) })
  const sponsor = fc.constantFrom(undefined, bob.address)
  fc.assert(
    fc.property(fc.record({ payload, sponsor, postConditions: fc.array(condition) }), (given) => {
      const intent = {
        ...given,
        postConditionMode: 'deny',
        fee: undefined,
        nonce: undefined,
        address: undefined,
      } as const
      const { transaction } = unsigned.build(alice.address, intent)
      expect((transaction.sponsor ?? transaction.origin).fee).toBe(BigInt(encodeTransaction(transaction).length))
    }),
  )
})
