import fc from 'fast-check'
import { expect, test } from 'vitest'
import { blockLimit, CostMeter, DIMENSIONS, MEMORY_LIMIT, scheduleOf } from './index.js'

test.each([
  [2, true, 3000],
  [2.05, true, 185],
  [2.05, false, 180],
  [2.1, false, 147],
  [3.4, true, 147],
  [4, true, 31],
] as const)('in epoch %d (mainnet: %s) adding two numbers costs %d', (epoch, mainnet, units) => {
  expect(scheduleOf(epoch, mainnet).add.runtime(2)).toBe(units)
})

test('a budget is met exactly, and one unit less in any dimension stops the charge', () => {
  const schedule = scheduleOf(4, true)
  fc.assert(
    fc.property(fc.nat(100_000), fc.constantFrom(...DIMENSIONS), (n, dimension) => {
      const charged = (meter: CostMeter) => {
        meter.charge('analysisStorage', n)
        return meter.cost
      }
      const cost = { runtime: 2 * n + 94, readCount: 1, readLength: 1, writeCount: 1, writeLength: n + 1 }
      expect(charged(new CostMeter(schedule, cost))).toEqual(cost)
      expect(() => charged(new CostMeter(schedule, { ...cost, [dimension]: cost[dimension] - 1 }))).toThrow(dimension)
    }),
  )
})

test('held and kept memory count towards one limit', () => {
  const meter = new CostMeter(scheduleOf(4, true), blockLimit(4))
  meter.keep(MEMORY_LIMIT - 2)
  meter.hold(1)
  meter.touch(1)
  expect(() => meter.touch(2)).toThrow(`over the limit of ${MEMORY_LIMIT}`)
})
