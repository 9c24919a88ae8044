import fc from 'fast-check'
import { expect, it } from 'vitest'
import { SortedList } from './sorted-list.js'

it('stays in order through any additions and deletions', () => {
  const toggles = fc.array(fc.nat(999), { maxLength: 2000, size: 'max' })
  fc.assert(
    fc.property(toggles, (values) => {
      const list = new SortedList<{ value: number }>((left, right) => left.value < right.value)
      const model = new Set<number>()
      for (const value of values) {
        if (model.delete(value)) {
          list.delete({ value })
        } else {
          model.add(value)
          list.add({ value })
        }
      }
      const sorted = [...model].sort((left, right) => left - right).map((value) => ({ value }))
      expect([...list.values()]).toEqual(sorted)
      expect([...list.values(true)]).toEqual(sorted.toReversed())
      for (const item of sorted) list.delete(item)
      expect(list.isEmpty).toBe(true)
    }),
    { numRuns: 25 },
  )
})
