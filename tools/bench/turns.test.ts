import { expect, test } from 'vitest'
import { inTurns } from './turns.js'

test('a slow spell that lasts one turn of each side is in neither figure', async () => {
  const slowness = [1, 2, 2, 1, 1, 1]
  const side = (seconds) => () => ({ figure: seconds * slowness.shift(), results: [seconds] })

  expect(await inTurns({ ours: side(1), theirs: side(10) })).toEqual({
    ours: { figure: 1, results: [1, 1, 1] },
    theirs: { figure: 10, results: [10, 10, 10] },
  })
})
