import { fromHex } from '@quoin/serialization'
import { describe, expect, it } from 'vitest'
import { callContract, describeFailure, newContractState, testContract, type UnitTest } from './index.js'
import { ALICE, ALPH, block, fixture, ID, method, txId, verdict } from './testing/programs.js'

const call = { block, txId, methodIndex: 0, args: [] }

/** Inserts this many map entries, each of which needs a deposit. */
function inserting(count: number, change?: Partial<UnitTest>) {
  const insert = (key: number) =>
    [Uint8Array.of(key), 'SelfContractId', { op: 'CreateMapEntry', immutableCount: 1, mutableCount: 0 }] as const
  const contract = fixture(method(Array.from({ length: count }, (_, key) => insert(key)).flat()))
  return testContract({ ...call, contract, inputs: [{ lockupScript: ALICE, amount: 0n, tokens: [] }], ...change })
}

describe('a unit test', () => {
  it('reaches a private method, which a call does not', () => {
    const contract = fixture(method([5n], { isPublic: false, returnLength: 1 }))
    const outcome = testContract({ ...call, contract })
    expect(outcome).toMatchObject({ returns: [{ value: 5n }] })
    expect(outcome.ok && outcome.contracts[0]?.code.original).toBe(contract.code)
    const world = new Map([
      [ID, newContractState(fromHex(ID), contract.code, [], contract.mutableFields, contract.assets)],
    ])
    expect(verdict(callContract({ ...call, world, contractId: ID }))).toBe('ExternalPrivateMethodCall')
  })

  it('finds the dust for three deposits, and says how far it got with a fourth', () => {
    expect(inserting(3)).toMatchObject({ ok: true, autoFunded: (3n * ALPH) / 10n, contracts: { length: 4 } })
    const outcome = inserting(4)
    expect(!outcome.ok && describeFailure(outcome)).toContain(
      'dust amount to 0.3 ALPH, but at least 0.1 ALPH is still required',
    )
    expect(verdict(inserting(4, { dustAmount: ALPH }))).toBe('ok')
  })

  it('draws the same random values for the same transaction id', () => {
    const random = { op: 'DevInstr', action: 'RandomU256' } as const
    const contract = fixture(method([random, random], { returnLength: 2 }))
    const draws = [txId, txId, new Uint8Array(32)].flatMap((id) => {
      const outcome = testContract({ ...call, contract, txId: id })
      return outcome.ok ? outcome.returns.map(({ value }) => value) : []
    })
    expect(draws.slice(0, 2)).toEqual(draws.slice(2, 4))
    expect(new Set(draws).size).toBe(4)
  })

  it.each([
    [{ methodIndex: 1 }, 'Invalid method index 1'],
    [{ args: [{ type: 'Bool', value: true }] }, 'The number of parameters is different'],
    [{ existing: [{ ...fixture(method([])), mutableFields: [] }] }, 'has 1 fields, but 0 were given'],
  ] as const)('refuses a request that cannot run (%#)', (change, text) => {
    const attempt = () => testContract({ ...call, contract: fixture(method([])), ...change })
    expect(attempt).toThrow(expect.objectContaining({ code: 'INVALID_CALL', message: expect.stringContaining(text) }))
  })
})
