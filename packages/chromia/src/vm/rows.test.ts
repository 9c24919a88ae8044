import { Journal } from '@quoin/core/engine'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { hashOf } from './hash-index.js'
import { type Row, RowTable } from './rows.js'
import { equal } from './values.js'

const number = fc.bigInt(-3n, 40n)
const word = fc.constantFrom('', 'a', 'b', 'ab')
const step = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.bigInt(0n, 60n), fc.option(fc.tuple(number, word), { nil: undefined })) },
  { weight: 1, arbitrary: fc.constantFrom('mark' as const, 'undo' as const) },
)

describe('a table of rows', () => {
  it('finds what a scan of a plain map finds, through writes, deletions and rollbacks', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(step, number, word), { size: 'large' }), (steps) => {
        const journal = new Journal()
        const table = new RowTable('t', 2, journal)
        let model = new Map<bigint, Row>()
        let mark = { checkpoint: 0, model: new Map(model) }
        const having = (test: (row: Row) => boolean) =>
          [...model].flatMap(([rowid, row]) => (test(row) ? [rowid] : [])).sort((a, b) => Number(a - b))
        for (const [action, id, name] of steps) {
          if (action === 'mark') mark = { checkpoint: journal.checkpoint(), model: new Map(model) }
          else if (action === 'undo') {
            journal.rollback(mark.checkpoint)
            model = new Map(mark.model)
          } else {
            table.put(...action)
            if (action[1]) model.set(action[0], action[1])
            else model.delete(action[0])
          }
          expect(table.find([0], [id]).join()).toBe(having((row) => row[0] === id).join())
          expect(table.find([1, 0], [name, id]).join()).toBe(having((row) => equal([...row], [id, name])).join())
        }
        expect(table.rowids()).toEqual(having(() => true))
        for (const [rowid, row] of model) expect(table.row(rowid)).toEqual(row)
      }),
      { numRuns: 40 },
    )
  })

  it('tells keys with one hash apart', () => {
    const [one, other] = [5n, 5n + 2_147_483_647n]
    expect(hashOf([one])).toBe(hashOf([other]))
    const table = new RowTable('t', 1, new Journal())
    table.put(1n, [one])
    expect(table.find([0], [other])).toEqual([])
    table.put(2n, [other])
    table.put(1n, undefined)
    expect([table.find([0], [one]), table.find([0], [other])]).toEqual([[], [2n]])
  })
})
