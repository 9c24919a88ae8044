import { expect, test } from 'vitest'
import { fuzz } from './fuzz.js'
import { LIMITS } from './limits.js'
import { refusalOf } from './reading.js'
import { TARGETS } from './targets.js'

test.each(Object.entries(TARGETS))('%s: a mutant is taken or cleanly refused', async (_, target) => {
  const seeds = await target.seeds()
  const faults: string[] = []
  await fuzz(target, seeds, 150, { onFault: (report) => faults.push(report) })
  expect(faults).toEqual([])
  expect(await refusalOf(() => target.read(seeds[0]))).toBeUndefined()
})

test.each(Object.entries(LIMITS))(
  '%s: input past the limit is refused for that reason',
  async (_, { prepare, says }) => {
    expect(await refusalOf(prepare())).toMatch(says)
  },
)
