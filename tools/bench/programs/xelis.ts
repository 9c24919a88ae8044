import { equal, ok } from 'node:assert/strict'
import { createDevnet } from '@quoin/test-kit'
import { deployCounter, deploySums } from '../projects/counter/generated/index.js'
import { main, measure } from './measure.js'

const alice = (await createDevnet('xelis')).account('alice')
const [counter, sums] = [await deployCounter(alice), await deploySums(alice)]

const turnsAt = (index: number): bigint => BigInt(10_000 + (index % 10))

await main({
  loop: () =>
    measure({
      run: (index) => sums.write.sum({ turns: turnsAt(index) }),
      describe({ value }, index) {
        equal(value, (turnsAt(index) * (turnsAt(index) - 1n)) / 2n)
        return value
      },
    }),
  write: () =>
    measure({
      run: (index) => counter.write.put({ key: index % 1000, value: index }),
      describe: ({ cost }) => ok(cost.gas, 'The write was not metered'),
    }),
})
