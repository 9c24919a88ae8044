import { fromHex } from '@quoin/serialization'
import { encodeContract, encodeFields, type Method } from '@quoin/serialization/ralph/internal'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ALPH_ID, CONTRACT_DEPOSIT, DUST_AMOUNT, newContractState, runScript } from './index.js'
import {
  ALICE,
  ALPH,
  BOB,
  block,
  CONTRACT,
  callOf,
  fixture,
  ID,
  method,
  transaction,
  verdict,
} from './testing/programs.js'

const PAYABLE = { usePreapprovedAssets: true }
const FEE = ALPH / 100n

function worldOf(...methods: Method[]) {
  const { code, mutableFields, assets } = fixture(...methods)
  return new Map([[ID, newContractState(fromHex(ID), code, [], mutableFields, assets)]])
}

const run = (main: Method, change?: Partial<Parameters<typeof runScript>[0]>) =>
  runScript({ world: new Map(), block, transaction, gas: 1_000_000, script: { methods: [main] }, ...change })

describe('a transaction script', () => {
  const store = method([7n, { op: 'StoreMutField', index: 0 }])

  it('reports its changes, and leaves the world as it was', () => {
    const world = worldOf(store)
    const outcome = run(method(callOf(0)), { world })
    expect(outcome.ok && outcome.changes.get(ID)?.mutableFields).toEqual([{ type: 'U256', value: 7n }])
    expect(world.get(ID)?.mutableFields).toEqual([{ type: 'U256', value: 0n }])
  })

  it('does not read the id of its transaction or block unless it must', () => {
    const unread = (): never => expect.unreachable()
    const lazy = {
      transaction: Object.defineProperty({ ...transaction }, 'id', { get: unread }),
      block: Object.defineProperty({ ...block }, 'hash', { get: unread }),
    }
    const world = worldOf(method([BOB, ALPH / 2n, 'TransferAlphFromSelf'], { useContractAssets: true }))
    expect(verdict(run(method(callOf(0), PAYABLE), { world, ...lazy }))).toBe('ok')
  })

  it('spends its inputs less the fee and the fixed outputs, and numbers new outputs after those', () => {
    const fixedOutputs = [{ lockupScript: ALICE, amount: ALPH, tokens: [], lockTime: 0n }]
    const none = encodeFields([])
    const main = method(
      [encodeContract({ fieldLength: 0, methods: [method([])] }), none, none, 'CreateContract'],
      PAYABLE,
    )
    const outcome = run(main, { transaction: { ...transaction, fixedOutputs } })
    if (!outcome.ok) return expect.unreachable(outcome.failure.message)
    expect(outcome.generatedOutputs.map(({ amount }) => amount)).toEqual([
      CONTRACT_DEPOSIT,
      9n * ALPH - FEE - CONTRACT_DEPOSIT,
    ])
    expect([...outcome.changes.values()].map((state) => state?.origin?.index)).toEqual([1])
    expect(outcome.autoFunded).toBe(CONTRACT_DEPOSIT)
  })

  it('records every movement, so that they add up to its outputs', () => {
    const amount = fc.oneof(fc.bigInt(1n, DUST_AMOUNT * 2n), fc.bigInt(1n, ALPH / 2n))
    fc.assert(
      fc.property(amount, amount, (gift, withdrawal) => {
        const world = worldOf(method([BOB, withdrawal, 'TransferAlphFromSelf'], { useContractAssets: true }))
        const outcome = run(method([ALICE, BOB, gift, 'TransferAlph', ...callOf(0)], PAYABLE), { world })
        if (!outcome.ok) return expect.unreachable(outcome.failure.message)
        const balances = new Map([
          [ALICE, 10n * ALPH - FEE],
          [BOB, 0n],
          [world.get(ID)?.output.lockupScript, ALPH],
        ])
        for (const { token, from, to, amount } of outcome.transfers) {
          if (!from || !to || token !== ALPH_ID) return expect.unreachable()
          balances.set(from, (balances.get(from) ?? 0n) - amount).set(to, (balances.get(to) ?? 0n) + amount)
        }
        expect(new Map(outcome.generatedOutputs.map((output) => [output.lockupScript, output.amount]))).toEqual(
          balances,
        )
      }),
    )
  })

  it('names every open call when it fails', () => {
    const world = worldOf(
      method([{ op: 'CallLocal', index: 1 }]),
      method(['ConstFalse', 42n, 'AssertWithErrorCode', 'Return']),
    )
    expect(run(method(callOf(0)), { world })).toMatchObject({
      failure: {
        errorCode: 42,
        contractId: ID,
        stack: [
          { contractId: ID, method: 1, instruction: 2 },
          { contractId: ID, method: 0, instruction: 0 },
          { contractId: undefined, method: 0, instruction: 3 },
        ],
      },
    })
  })

  it('overflows after 1,024 open calls', () => {
    const outcome = run(method([{ op: 'CallLocal', index: 0 }]))
    expect(outcome).toMatchObject({ gasUsed: 1024 * 200, failure: { kind: 'StackOverflow', stack: { length: 1024 } } })
  })

  it('runs out of gas at the same instruction with or without shortcuts', () => {
    // 2 + 2 + 3 + 3 gas
    const main = method([1n, 2n, 'U256Add', { op: 'StoreLocal', index: 0 }], { localsLength: 1 })
    expect(run(main, { gas: 10 })).toMatchObject({ ok: true, gasUsed: 10 })
    expect(run(main, { gas: 9 })).toMatchObject({
      gasUsed: 7,
      failure: { kind: 'OutOfGas', stack: [{ instruction: 3 }] },
    })
  })

  it.each([
    ['NonEmptyReturnForMainFunction', method([1n], { returnLength: 1 }), {}],
    ['InvalidMethodArgLength', method([], { argsLength: 1 }), {}],
    ['UnableToPayGasFee', method([], PAYABLE), { transaction: { ...transaction, gasPrice: ALPH } }],
    ['TooManySignatures', method([]), { transaction: { ...transaction, signatures: [new Uint8Array(64)] } }],
    ['NoBlockHashAvailable', method(['BlockHash']), {}],
    ['PayToContractAddressNotInCallerTrace', method([ALICE, CONTRACT, 1n, 'TransferAlph'], PAYABLE), {}],
    ['DebugIsNotSupportedForMainnet', method([{ op: 'DEBUG', parts: [] }]), { block: { ...block, networkId: 0 } }],
    [
      'DevInstrIsOnlySupportedOnDevnet',
      method([{ op: 'DevInstr', action: 'RandomU256' }]),
      { block: { ...block, networkId: 1 } },
    ],
  ])('fails with %s', (kind, main, change) => {
    expect(verdict(run(main, change))).toBe(kind)
  })

  it("skips a script's signature checks, but not a contract's, while gas is estimated", () => {
    const check = method([new Uint8Array(33), 'VerifyTxSignature'])
    const signed = { transaction: { ...transaction, signatures: [new Uint8Array(64), new Uint8Array(64)] } }
    expect(verdict(run(check, signed))).toBe('InvalidSignature')
    expect(run(check, { ...signed, estimate: true })).toMatchObject({ ok: true, gasUsed: 2002, signaturesLeft: 1 })
    expect(verdict(run(method(callOf(0)), { ...signed, estimate: true, world: worldOf(check) }))).toBe(
      'InvalidSignature',
    )
  })
})
