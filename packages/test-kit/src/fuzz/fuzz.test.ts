import { checkValue } from '@quoin/core/adapter'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createDevnet, memoryFiles } from '../index.js'
import { withBank } from '../testing/bank.js'
import { arbitraryOf, argumentsOf, checkInvariant } from './index.js'

const { type } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom({ kind: 'bool' }, { kind: 'address' }, { kind: 'optional', value: { kind: 'never' } }),
    fc.record({ kind: fc.constant('int'), signed: fc.boolean(), bits: fc.constantFrom(8, 32, 128, 256) }),
    fc.record({ kind: fc.constant('bytes'), length: fc.nat(3) }),
    fc.record({ kind: fc.constant('string'), encoding: fc.constantFrom('ascii', 'utf8'), maxLength: fc.nat(3) }),
    fc.record({ kind: fc.constant('optional'), value: tie('type') }),
    fc.record({ kind: fc.constant('result'), ok: tie('type'), error: tie('type') }),
    fc.record({ kind: fc.constant('list'), item: tie('type'), maxLength: fc.nat(3) }),
    tie('type').map((inner) => ({ kind: 'struct', fields: [{ name: 'a-b', type: inner }] })),
  ),
}))

it('draws only values that the client takes as they are', async () => {
  const { devnet, bob } = await withBank()
  const typed = type.chain((each) => fc.tuple(fc.constant(each), arbitraryOf(each, { addresses: [bob] })))
  fc.assert(
    fc.property(
      typed,
      ([each, value]) => void expect(checkValue(each, value, devnet.provider.dialect, 'x')).toEqual(value),
    ),
  )
})

it('asks for addresses to draw from', async () => {
  const { bank } = await withBank()
  expect(() => argumentsOf(bank, 'mint')).toThrow('{ addresses }')
})

it('shrinks a failure, and leaves the devnet as it was', async () => {
  const { devnet, bank } = await withBank()
  const before = devnet.block
  const invariant = async () => (await bank.state.total.get()) < 7n
  const run = checkInvariant(devnet, { contracts: [bank], actors: ['bob'], invariant, seed: 1, depth: 1 })
  await expect(run).rejects.toMatchObject({ details: { calls: ['bob calls bank.mint({ n: 7n, to: bob })'] } })
  expect(devnet.block).toEqual(before)
})

it('does not pass a run in which every call failed', async () => {
  const { devnet, bank, bob } = await withBank()
  const args = { mint: fc.constant({ n: 0, to: bob }) }
  const run = checkInvariant(devnet, { contracts: [bank], actors: ['bob'], invariant: () => true, args, runs: 2 })
  await expect(run).rejects.toMatchObject({ code: 'INVARIANT_UNTESTED' })
})

it('draws accounts for an address on XELIS, and the coin among hashes', async () => {
  const files = memoryFiles({
    'gate.slx': 'entry pass(who: Address, asset: Hash) { require(asset == Hash::zero(), "other asset"); return 0; }',
  })
  const devnet = await createDevnet('xelis')
  const { gate } = await devnet.deployProject('.', { files })
  const run = { contracts: [gate], actors: ['bob'], invariant: () => true, runs: 3, seed: 1 }
  expect((await checkInvariant(devnet, run))['gate.pass'].succeeded).toBeGreaterThan(0)
  await expect(gate.write.pass({ who: gate, asset: gate })).rejects.toMatchObject({
    details: { path: 'gate.pass.who' },
  })
})
