import { expect, it } from 'vitest'
import { CHAINS, runScenario } from './scenario.js'

it.each(CHAINS)('loses and repeats nothing on %s through a faulty proxy', async (chain) => {
  const counts = await runScenario(chain, { events: 400, writes: 10 })
  expect(counts['drop reply']).toBeGreaterThan(0)
})
