import { expect, test } from 'vitest'
import { ChromiaDevnet } from './devnet.js'
import { loadShop } from './testing/shop.js'

function start() {
  const [ledger, artifact] = [new ChromiaDevnet(), loadShop()]
  const alice = ledger.account('alice')
  const deploy = (): string => ledger.transact(alice, { kind: 'deploy', artifact, fields: [] }, {}).address ?? ''
  const call = (address: string, name: string, ...args: unknown[]) => {
    const fn = artifact.abi.functions.find((each) => each.name === name)
    if (!fn) throw new Error(`The shop has no ${name}`)
    return { address, abi: artifact.abi, fn, args }
  }
  const add = (address: string, name: string) =>
    ledger.transact(alice, { kind: 'call', call: call(address, 'add', name) }, {})
  return { ledger, alice, deploy, call, add, names: (address: string) => ledger.read(call(address, 'names'), {}).value }
}

test('the same calls give the same ids on every run', () => {
  const run = () => {
    const { ledger, deploy, add } = start()
    const receipt = add(deploy(), 'a')
    ledger.mine(1)
    return [receipt.txId, receipt.block, receipt.cost, receipt.debug]
  }
  expect(run()).toEqual(run())
  expect(run()).toMatchObject([expect.stringMatching(/^[0-9A-F]{64}$/), { height: 1 }, {}, ['added a']])
})

test('two blockchains of one code share no rows, and no transaction', () => {
  const { ledger, alice, deploy, call, add, names } = start()
  const [first, second] = [deploy(), deploy()]
  add(first, 'a')
  expect([names(first), names(second)]).toEqual([['a'], []])
  const calls = [call(first, 'add', 'b'), call(second, 'add', 'b')]
  expect(() => ledger.transact(alice, { kind: 'batch', calls, cosigners: [] }, {})).toThrow('goes to one blockchain')
})

test('a snapshot holds rows, events, blocks and blockchains', () => {
  const { ledger, deploy, add, names } = start()
  const shop = deploy()
  ledger.mine(1)
  const before = ledger.journal.snapshot()
  add(shop, 'a')
  const other = deploy()
  ledger.mine(1)
  const after = ledger.journal.snapshot()
  const state = () => [names(shop), ledger.events(shop).length, ledger.head().height, ledger.hasContract(other)]
  ledger.journal.restore(before)
  expect(state()).toEqual([[], 0, 1, false])
  ledger.journal.restore(after)
  expect(state()).toEqual([['a'], 1, 2, true])
})

test('a failed require is a revert, a broken key is a halt, and neither enters a block', () => {
  const { deploy, add } = start()
  const shop = deploy()
  add(shop, 'a')
  expect(add(shop, '')).toMatchObject({ block: undefined, failure: { kind: 'revert', error: 'no name' } })
  expect(add(shop, 'a')).toMatchObject({ block: undefined, failure: { kind: 'halt' } })
})
