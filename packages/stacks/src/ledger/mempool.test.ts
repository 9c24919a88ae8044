import { Cl, formatValue } from '@quoin/serialization/clarity/internal'
import { expect, test } from 'vitest'
import { withSponsor } from '../client/transaction/build.js'
import { publicKeyOf } from '../client/transaction/keys.js'
import { multiSpender, signTransaction } from '../client/transaction/sign.js'
import { addressOf } from '../client/transaction/spender.js'
import { MAINNET, TESTNET, type Transaction } from '../client/transaction/types.js'
import { alice, bob, call, carol, createBench, deploy, FEE, FUNDS, transfer } from './testing/bench.js'

const WHO = `(define-trait named ((name () (response bool bool))))
(define-public (who (n uint)) (ok tx-sponsor?))
(define-public (ask (target (optional <named>))) (ok true))
(define-read-only (view) u1)`

const rejected = (reason: string) => expect.objectContaining({ details: expect.objectContaining({ reason }) })
const pay = transfer(bob.address, 1n)

const ask = (contract: string) => call('who', 'ask', Cl.some(Cl.principal(`${alice.address}.${contract}`)))

type Bench = ReturnType<typeof createBench>

test.each<[string, string, (bench: Bench) => Transaction]>([
  ['SignatureValidation', 'no signature', ({ build }) => build(alice, pay)],
  [
    'SignatureValidation',
    'a changed amount',
    ({ signed }) => ({ ...signed(alice, pay), payload: transfer(bob.address, 2n) }),
  ],
  [
    'SignatureValidation',
    'another chain id',
    ({ signed }) => signed(alice, pay, { network: { mainnet: false, chainId: 7 } }),
  ],
  ['SignatureValidation', 'a version from a later epoch', ({ signed }) => signed(alice, deploy('x', '(+ 1 1)', 5))],
  [
    'SignatureValidation',
    'a mode from a later epoch',
    ({ signed }) => signed(alice, pay, { postConditionMode: 'originator' }),
  ],
  ['BadTransactionVersion', 'the other network', ({ signed }) => signed(alice, pay, { network: MAINNET })],
  ['FeeTooLow', 'under a micro-STX a byte', ({ signed }) => signed(alice, pay, { fee: 179n })],
  ['BadNonce', 'a used nonce', ({ signed }) => signed(alice, pay, { nonce: 0n })],
  ['TooMuchChaining', 'a nonce 27 ahead', ({ signed }) => signed(alice, pay, { nonce: 28n })],
  ['NotEnoughFunds', 'an amount that leaves no fee', ({ signed }) => signed(bob, transfer(alice.address, FUNDS))],
  ['NotEnoughFunds', 'no funds', ({ signed }) => signed(carol, call('who', 'who', Cl.uint(1)))],
  ['TransferRecipientCannotEqualSender', 'a transfer to oneself', ({ signed }) => signed(bob, pay)],
  ['TransferAmountMustBePositive', 'a transfer of nothing', ({ signed }) => signed(alice, transfer(bob.address, 0n))],
  [
    'BadAddressVersionByte',
    'a mainnet recipient',
    ({ signed }) => signed(alice, transfer(addressOf(bob.spender, MAINNET), 1n)),
  ],
  ['NoSuchContract', 'an unknown contract', ({ signed }) => signed(alice, call('nothing', 'who'))],
  ['NoSuchPublicFunction', 'a read-only function', ({ signed }) => signed(alice, call('who', 'view'))],
  ['BadFunctionArgument', 'too few arguments', ({ signed }) => signed(alice, call('who', 'who'))],
  ['BadFunctionArgument', 'a wrong type', ({ signed }) => signed(alice, call('who', 'who', Cl.int(1)))],
  [
    'BadFunctionArgument',
    'an account for a trait',
    ({ signed }) => signed(alice, call('who', 'ask', Cl.some(Cl.principal(bob.address)))),
  ],
  ['BadFunctionArgument', 'a contract that lacks the trait', ({ signed }) => signed(alice, ask('who'))],
  ['ContractAlreadyExists', 'a name in use', ({ signed }) => signed(alice, deploy('who', WHO))],
])('answers %s to %s, and changes nothing', (reason, _, make) => {
  const bench = createBench({ epoch: 3.3 })
  bench.send(alice, deploy('who', WHO))
  const before = bench.chain.journal.snapshot()
  expect(() => bench.mempool.submit(make(bench))).toThrow(rejected(reason))
  expect(bench.chain.journal.snapshot()).toBe(before)
})

test('takes for a trait any contract that has its functions', () => {
  const { mempool, signed, send, chain } = createBench()
  send(alice, deploy('who', WHO))
  send(alice, deploy('fits', '(define-read-only (name) (ok true))'))
  expect(chain.blocks.receipt(mempool.submit(signed(alice, ask('fits'))))?.status).toBe('success')
})

test('holds a chain of nonces until its gap is filled, and then mines it in order', () => {
  const { mempool, signed, chain } = createBench()
  const later = [26n, 2n, 1n].map((nonce) => mempool.submit(signed(alice, pay, { nonce, fee: 180n })))
  expect(mempool.pendingNonces(alice.address)).toEqual([1n, 2n, 26n])
  mempool.submit(signed(alice, pay))
  expect(later.map((txId) => chain.blocks.receipt(txId)?.block?.height)).toEqual([undefined, 4, 3])
  expect(mempool.pendingNonces(alice.address)).toEqual([26n])
})

test('replaces a pending transaction for a higher fee only', () => {
  const { mempool, signed } = createBench()
  const first = mempool.submit(signed(alice, pay, { nonce: 1n }))
  expect(mempool.submit(signed(alice, pay, { nonce: 1n }))).toBe(first)
  expect(() => mempool.submit(signed(alice, transfer(bob.address, 2n), { nonce: 1n }))).toThrow(
    rejected('ConflictingNonceInMempool'),
  )
  const second = mempool.submit(signed(alice, pay, { nonce: 1n, fee: FEE + 1n }))
  expect(mempool.get(first)).toMatchObject({ status: 'dropped_replace_by_fee', replacedBy: second })
})

test('drops a pending transaction that its account can no longer afford', () => {
  const { mempool, signed, chain } = createBench()
  const everything = transfer(bob.address, FUNDS - FEE)
  const late = mempool.submit(signed(alice, everything, { nonce: 1n }))
  mempool.submit(signed(alice, everything))
  expect(mempool.get(late)?.status).toBe('dropped_stale_garbage_collect')
  expect(chain.accounts.get(alice.address)).toMatchObject({ unlocked: 0n, nonce: 1n })
})

test("a sponsor pays the fee and uses its own nonce, beside the origin's", () => {
  const { mempool, signed, send, chain } = createBench()
  send(alice, deploy('who', WHO))
  const unpaid = withSponsor(signed(carol, call('who', 'who', Cl.uint(1)), { sponsored: true, fee: 0n }), bob.spender, {
    nonce: 0n,
    fee: FEE,
  })
  expect(() => mempool.submit(unpaid)).toThrow(rejected('SignatureValidation'))
  const receipt = chain.blocks.receipt(mempool.submit(signTransaction(unpaid, bob.key, 'sponsor')))
  expect(receipt && formatValue(receipt.result)).toBe(`(ok (some '${bob.address}))`)
  expect(chain.accounts.get(carol.address)).toMatchObject({ unlocked: 0n, nonce: 1n })
  expect(chain.accounts.get(bob.address)).toMatchObject({ unlocked: FUNDS - FEE, nonce: 1n })
})

test.each(['p2sh', 'p2sh-unordered'] as const)(
  'a %s multisig spends with enough signatures, and not with fewer',
  (hashMode) => {
    const { mempool, build, chain } = createBench()
    const spender = multiSpender(
      [alice, bob, carol].map(({ key }) => publicKeyOf(key)),
      2,
      hashMode,
    )
    const address = addressOf(spender, TESTNET)
    chain.accounts.mint(address, FUNDS)
    const once = signTransaction(build(alice, pay, { origin: spender }), alice.key)
    expect(() => mempool.submit(once)).toThrow(rejected('SignatureValidation'))
    mempool.submit(signTransaction(once, carol.key))
    expect(chain.accounts.get(address)).toMatchObject({ unlocked: FUNDS - FEE - 1n, nonce: 1n })
  },
)
