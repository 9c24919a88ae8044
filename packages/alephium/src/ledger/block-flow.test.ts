import { formatAddress, type LockupScript } from '@quoin/serialization/ralph/internal'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { withBytecode } from '../client/transaction/codec.js'
import { entryScript } from '../client/transaction/scripts.js'
import { ALPH_ID, DUST_AMOUNT } from '../vm/index.js'
import { attempt } from './errors.js'
import {
  BlockFlow,
  balanceOf,
  buildScript,
  buildTransfer,
  Coins,
  type Destination,
  impersonate,
  LedgerError,
  setBalance,
} from './index.js'

const ALPH = 10n ** 18n
const TOKEN = 'ab'.repeat(32)
const DAY = 86_400_000

const address = (name: number, group = 0): LockupScript => ({
  kind: 'p2hmpk',
  hash: new Uint8Array(32).fill(name),
  group,
})
const [alice, bob, abroad] = [address(1), address(2), address(3, 2)]
const everyone = [alice, bob, abroad]

function funded(): BlockFlow {
  const flow = new BlockFlow()
  setBalance(flow, alice, TOKEN, 1000n)
  setBalance(flow, alice, ALPH_ID, 100n * ALPH)
  flow.mine()
  return flow
}

function pay(flow: BlockFlow, from: LockupScript, payment: Partial<Destination> = {}, gasAmount?: number) {
  const destination = { lockupScript: bob, amount: ALPH, tokens: [], ...payment }
  const { transaction } = buildTransfer(new Coins(flow, impersonate(from)), [destination], { gasAmount })
  flow.submit({ transaction, signatures: () => [] })
  return transaction
}

const stateOf = (flow: BlockFlow) => ({
  blocks: flow.history.blocks.map(({ hash }) => hash),
  utxos: everyone.map((owner) => flow.utxos.of(owner).all()),
  balances: everyone.map((owner) => [balanceOf(flow, owner, ALPH_ID), balanceOf(flow, owner, TOKEN)]),
})

const payments = fc.array(
  fc.record({
    from: fc.constantFrom(alice, ...everyone),
    lockupScript: fc.constantFrom(...everyone),
    amount: fc.bigInt(0n, 10n * ALPH),
    tokens: fc.array(fc.record({ id: fc.constant(TOKEN), amount: fc.bigInt(0n, 400n) }), { maxLength: 1 }),
    isMined: fc.boolean(),
  }),
)

type Payments = typeof payments extends fc.Arbitrary<infer T> ? T : never

/** Gives the fees of those that could be made. */
function payAll(flow: BlockFlow, all: Payments): bigint {
  let fees = 0n
  for (const { from, isMined, ...payment } of all) {
    const transaction = attempt(() => pay(flow, from, payment))
    if (!(transaction instanceof LedgerError)) fees += transaction.gasPrice * BigInt(transaction.gasAmount)
    if (isMined) flow.mine()
  }
  return fees
}

describe('any payments', () => {
  it('neither make nor lose assets, beyond their fees', () => {
    fc.assert(
      fc.property(payments, (all) => {
        const flow = funded()
        const fees = payAll(flow, all)
        const total = (asset: string) => everyone.reduce((sum, owner) => sum + balanceOf(flow, owner, asset), 0n)
        expect([total(ALPH_ID) + fees, total(TOKEN)]).toEqual([100n * ALPH, 1000n])
      }),
    )
  })

  it('can be undone and redone, and leave no trace in what follows', () => {
    fc.assert(
      fc.property(payments, payments, (undone, kept) => {
        const [flow, untouched] = [funded(), funded()]
        const before = flow.journal.snapshot()
        payAll(flow, undone)
        const [after, stateAfter] = [flow.journal.snapshot(), stateOf(flow)]
        flow.journal.restore(before)
        for (const ledger of [flow, untouched]) payAll(ledger, kept)
        expect(stateOf(flow)).toEqual(stateOf(untouched))
        flow.journal.restore(after)
        expect(stateOf(flow)).toEqual(stateAfter)
      }),
      { numRuns: 40 },
    )
  })
})

describe('mining', () => {
  it('puts pending transactions in one block until its gas is used up', () => {
    const flow = funded()
    for (const gas of [4_000_000, 4_000_000, 4_000_000]) pay(flow, alice, {}, gas)
    const [first, second] = flow.mine()
    expect([first?.entries.length, second?.entries.length]).toEqual([2, 1])
    expect(second?.timestamp).toBeGreaterThan(first?.timestamp ?? Infinity)
  })

  it('follows a payment to another group with a block of the sender’s own', () => {
    const flow = funded()
    pay(flow, alice, { lockupScript: abroad })
    expect(flow.mine().map(({ from, to }) => [from, to])).toEqual([
      [0, 2],
      [0, 0],
    ])
  })

  it('frees a locked output when its time has come', () => {
    const flow = funded()
    pay(flow, alice, { lockTime: BigInt(flow.now() + DAY) })
    flow.advanceTime(DAY / 2)
    expect(() => pay(flow, bob, { amount: DUST_AMOUNT })).toThrow('Not enough balance: got 0')
    flow.advanceTime(DAY / 2)
    expect(pay(flow, bob, { amount: DUST_AMOUNT }).inputs).toHaveLength(1)
  })

  it('stays ahead of an outside clock by the time that was skipped', () => {
    const flow = funded()
    let time = 2e12
    flow.clock = () => time
    flow.advanceTime(DAY)
    time += 5
    expect(flow.now()).toBe(time + DAY)
  })
})

describe('the past', () => {
  it('can be read at a block, for as long as it is kept', () => {
    const flow = funded()
    const block = flow.history.tip()
    pay(flow, alice)
    flow.mine()
    expect(flow.at(block, () => balanceOf(flow, bob, ALPH_ID))).toBe(0n)
    expect(balanceOf(flow, bob, ALPH_ID)).toBe(ALPH)
    for (let count = 0; count < 1024; count++) flow.mine()
    expect(() => flow.at(block, () => 0)).toThrow(expect.objectContaining({ code: 'UNSUPPORTED' }))
  })

  it('is replaced by a longer run of other blocks in a reorganisation', () => {
    const flow = funded()
    pay(flow, alice)
    const replaced = [...flow.mine(), ...flow.mine()]
    flow.reorg(2)
    expect(flow.history.tip().height).toBe(4)
    expect(replaced.map(({ hash }) => flow.history.block(hash))).toEqual([undefined, undefined])
    expect(balanceOf(flow, bob, ALPH_ID)).toBe(0n)
  })

  it('ends at the genesis', () => {
    const flow = funded()
    const before = stateOf(flow)
    expect(() => flow.reorg(2)).toThrow('passes the genesis')
    expect(stateOf(flow)).toEqual(before)
  })
})

describe('a sender that is vouched for', () => {
  const hash = new Uint8Array(32).fill(9)
  const senders: LockupScript[] = [
    { kind: 'p2pkh', hash },
    { kind: 'p2sh', hash },
    { kind: 'p2mpkh', hashes: [hash, hash, hash], threshold: 2 },
    { kind: 'p2pk', publicKey: { type: 'webauthn', bytes: new Uint8Array(33) }, group: 1 },
  ]

  it.each(senders)('needs no key as $kind, though bytes from outside do', (sender) => {
    const flow = new BlockFlow()
    setBalance(flow, sender, ALPH_ID, 2n * ALPH)
    const { transaction } = buildTransfer(new Coins(flow, impersonate(sender)), [
      { lockupScript: bob, amount: ALPH, tokens: [] },
    ])
    expect(() => flow.submit({ transaction, signatures: [] })).toThrow(
      expect.objectContaining({ code: 'TRANSACTION_REJECTED' }),
    )
    flow.submit({ transaction, signatures: () => expect.unreachable('nothing asked for the signatures') })
    expect(balanceOf(flow, bob, ALPH_ID)).toBe(ALPH)
  })

  it('learns how its script failed', () => {
    const script = withBytecode(
      entryScript([{ op: 'ConstFalse' }, { op: 'U256Const5' }, { op: 'AssertWithErrorCode' }], true),
    )
    const error = attempt(() =>
      buildScript(new Coins(funded(), impersonate(alice)), { script, assets: { amount: 0n, tokens: [] } }),
    )
    expect(error).toMatchObject({ details: { script: { halted: { failure: { errorCode: 5 } } } } })
  })
})

describe('setting a balance', () => {
  it('counts the dust beside tokens as ALPH', () => {
    const flow = funded()
    setBalance(flow, alice, ALPH_ID, 3n * DUST_AMOUNT)
    expect(
      flow.utxos
        .of(alice)
        .all()
        .map(({ amount }) => amount),
    ).toEqual([2n * DUST_AMOUNT, DUST_AMOUNT])
  })

  it.each([0n, DUST_AMOUNT + 1n])('refuses %s attoALPH, which no outputs could hold beside a token', (amount) => {
    const flow = funded()
    expect(() => setBalance(flow, alice, ALPH_ID, amount)).toThrow(`${formatAddress(alice)} cannot have that balance`)
    expect(balanceOf(flow, alice, ALPH_ID)).toBe(100n * ALPH)
  })
})
