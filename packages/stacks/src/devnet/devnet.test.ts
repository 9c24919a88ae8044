import type { Artifact, Options } from '@quoin/core/adapter'
import { type Ledger, memoryFiles } from '@quoin/core/engine'
import { getAddressFromPrivateKey } from '@stacks/transactions'
import { describe, expect, test } from 'vitest'
import { chain } from '../engine.js'
import { namedKey } from './accounts.js'

const VAULT = `(define-fungible-token share u1000)
(define-data-var total uint u0)
(define-public (deposit (amount uint))
  (begin (var-set total (+ (var-get total) amount)) (stx-transfer? amount tx-sender (as-contract tx-sender))))
(define-read-only (total-at (block (buff 32))) (at-block block (var-get total)))`

const files = memoryFiles({
  'Clarinet.toml': '[contracts.vault]\npath = "vault.clar"\nclarity_version = 2\nepoch = 2.4',
  'vault.clar': VAULT,
})
const artifact = ((): Artifact => {
  const [{ abi, code } = expect.unreachable()] = chain.loadProject(files, ['.']).contracts
  return { abi, code: code ?? null }
})()
const { abi } = artifact
const fn = (name: string) => abi.functions.find((each) => each.name === name) ?? expect.unreachable()

function start(options: Record<string, unknown> = {}) {
  const ledger = chain.createLedger({ options })
  const alice = ledger.account('alice')
  const { address = '' } = ledger.transact(alice, { kind: 'deploy', artifact, fields: [] }, {})
  ledger.mine(1)
  const deposit = (amount: bigint, given: Options = { allow: 'any' }, from = alice) => {
    const receipt = ledger.transact(
      from,
      { kind: 'call', call: { address, abi, fn: fn('deposit'), args: [amount] } },
      given,
    )
    ledger.mine(1)
    return receipt
  }
  return { ledger, alice, address, deposit }
}

const total = (ledger: Ledger, address: string, options: Options = {}) =>
  ledger.readState({ address, abi, state: abi.state[0] ?? expect.unreachable() }, options)?.value

test.each(['testnet', 'mainnet'] as const)("a name stands for its key's address on %s", (network) => {
  expect(start({ network }).alice).toBe(getAddressFromPrivateKey(namedKey('alice'), network))
})

test('two devnets give the same ids and times', () => {
  const [first, second] = [start(), start()].map(({ ledger, deposit }) => [
    deposit(5n).txId,
    ledger.head().id,
    ledger.head().time,
  ])
  expect(first).toEqual(second)
})

test('a guard that fails shows the allowance that would have passed', () => {
  const { deposit, alice, ledger, address } = start()
  const { failure } = deposit(5n, {})
  expect(failure).toMatchObject({ kind: 'guard', allow: [{ from: alice, asset: 'STX', exactly: 5n }] })
  expect(deposit(5n, { allow: Object(failure).allow }).movements).toEqual([
    { asset: 'STX', from: alice, to: address, amount: 5n },
  ])
  expect(total(ledger, address)).toBe(5n)
})

test('a sponsor pays, and what a node would refuse is refused', () => {
  const { deposit, ledger, alice } = start()
  const bob = ledger.account('bob')
  const [before, sponsorBefore] = [ledger.balance(alice, 'STX'), ledger.balance(bob, 'STX')]
  deposit(5n, { allow: 'any', sponsor: bob, fee: 900n })
  expect([before - ledger.balance(alice, 'STX'), sponsorBefore - ledger.balance(bob, 'STX')]).toEqual([5n, 900n])
  expect(() => deposit(5n, { fee: 1n })).toThrow(/FeeTooLow/)
  expect(() => deposit(5n, { nonce: 9n })).toThrow(/BadNonce/)
  expect(() => deposit(5n, {}, 'ST000000000000000000002AMW42H')).toThrow(/NotEnoughFunds/)
  expect(() => ledger.transact(alice, { kind: 'deploy', artifact, fields: [] }, {})).toThrow(/ContractAlreadyExists/)
})

test('state can be read as it was at a block', () => {
  const { deposit, ledger, address } = start()
  const at = deposit(5n).block?.id
  deposit(7n)
  expect([total(ledger, address, at ? { at } : {}), total(ledger, address)]).toEqual([5n, 12n])
  expect(() => total(ledger, address, { at: '00'.repeat(32) })).toThrow(/no block/)
})

test.each([
  ['3.3', { value: 0n }],
  ['4.0', { failure: { reason: 'AtBlockUnavailable' } }],
])("a contract is checked by its project's epoch, and runs by the devnet's: %s", (epoch, result) => {
  const { ledger, address, deposit } = start({ epoch })
  const block = Uint8Array.from(Buffer.from(ledger.head().id.slice(2), 'hex'))
  deposit(5n)
  expect(ledger.read({ address, abi, fn: fn('total-at'), args: [block] }, {})).toMatchObject(result)
})

test("setting a token's balance keeps to its supply", () => {
  const { ledger, alice, address } = start()
  ledger.setBalance(alice, `${address}::share`, 600n)
  expect(ledger.balance(alice, `${address}::share`)).toBe(600n)
  expect(() => ledger.setBalance(address, `${address}::share`, 401n)).toThrow(/1001, and 1000 is the most/)
  expect(() => ledger.balance(alice, `${address}::other`)).toThrow(/no token "other"/)
})

test.each([{ epoch: '9' }, { network: 'moon' }, { readOnlyLimit: 'no' }, { speed: 1 }])(
  'refuses the option %o',
  (options) => {
    expect(() => chain.createLedger({ options })).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }))
  },
)

describe('funded accounts', () => {
  const wallet = 'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5'

  test("are Clarinet's defaults, unless the project has its own", () => {
    const settings = `[accounts.deployer]\nmnemonic = "${'abandon '.repeat(11)}about"\nbalance = 77`
    const project = chain.loadProject(memoryFiles({ 'Clarinet.toml': '', 'settings/Devnet.toml': settings }), ['.'])
    const own = chain.createLedger({ project })
    expect([own.balance(project.deployer ?? '', 'STX'), own.balance(wallet, 'STX')]).toEqual([77n, 0n])
    expect(chain.createLedger().balance(wallet, 'STX')).toBe(100_000_000_000_000n)
  })

  test('are the same through HTTP, funded once before the first request', async () => {
    const ledger = chain.createLedger()
    const handle = await ledger.handler()
    const { provider, account } = await chain.connectDevnet({
      url: 'http://127.0.0.1',
      fetch: (url, init) => handle(new Request(url, init)),
    })
    const { address } = account('dora')
    const balances = await Promise.all([1, 2].map(() => provider.balance(address, 'STX', {})))
    expect([...balances, ledger.account('dora'), ledger.balance(address, 'STX')]).toEqual([
      10n ** 14n,
      10n ** 14n,
      address,
      10n ** 14n,
    ])
  })
})
