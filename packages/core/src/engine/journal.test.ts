import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Effects } from './effects.js'
import { EventLog } from './event-log.js'
import { Journal } from './journal.js'
import { Halt, Meter } from './outcome.js'
import { Cell, Log, Table } from './stores.js'

function createState() {
  const journal = new Journal()
  const [table, cell, log] = [new Table(journal), new Cell(journal, 0), new Log(journal)]
  const apply = ([kind, key, value]) => {
    if (kind === 'set') table.set(key, value)
    else if (kind === 'delete') table.delete(key)
    else if (kind === 'cell') cell.set(value)
    else log.push(value)
  }
  const copy = () => ({ table: Object.fromEntries(table.entries()), cell: cell.get(), log: [...log.items] })
  return { journal, apply, copy }
}

const writes = fc.array(fc.tuple(fc.constantFrom('set', 'delete', 'cell', 'push'), fc.nat(4), fc.nat(99)))

describe('Journal', () => {
  it('comes back to any snapshot, in any order and from any branch', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(writes, fc.option(fc.nat())), { maxLength: 25 }), (rounds) => {
        const { journal, apply, copy } = createState()
        const taken = []
        for (const [changes, back] of rounds) {
          changes.forEach(apply)
          taken.push([journal.snapshot(), copy()])
          if (back === null) continue
          const [version, state] = taken[back % taken.length]
          changes.forEach(apply)
          journal.restore(version)
          expect(copy()).toEqual(state)
        }
      }),
    )
  })

  it('visits an earlier version in the middle of a transaction, and leaves its checkpoints valid', () => {
    fc.assert(
      fc.property(writes, writes, writes, writes, (first, second, open, during) => {
        const { journal, apply, copy } = createState()
        first.forEach(apply)
        const [version, then] = [journal.snapshot(), copy()]
        second.forEach(apply)
        const [checkpoint, marked] = [journal.checkpoint(), copy()]
        open.forEach(apply)
        const now = copy()
        const visit = () =>
          journal.visit(version, () => {
            expect(copy()).toEqual(then)
            during.forEach(apply)
            journal.snapshot()
            throw new Error('leaving')
          })
        expect(visit).toThrow('leaving')
        expect(copy()).toEqual(now)
        journal.rollback(checkpoint)
        expect(copy()).toEqual(marked)
      }),
    )
  })

  it('refuses a version of another journal, and keeps its state', () => {
    const { journal, apply, copy } = createState()
    apply(['cell', 0, 7])
    expect(() => journal.restore(new Journal().snapshot())).toThrow('another journal')
    expect(copy().cell).toBe(7)
  })
})

it('rolls back state, movements and events together', () => {
  const journal = new Journal()
  const [effects, log] = [new Effects(journal), new EventLog(journal)]
  effects.events.push('kept')
  const checkpoint = effects.checkpoint()
  effects.events.push('lost')
  effects.movements.push({ asset: 'A', from: 'a', to: 'b', amount: 1n })
  log.append('contract', {})
  expect(effects.movedSince(checkpoint)).toHaveLength(1)
  effects.rollback(checkpoint)
  expect([effects.events, effects.movements, log.of('contract')]).toEqual([['kept'], [], []])
})

it('meters up to the limit and not past it', () => {
  const meter = new Meter(10, () => new Halt('OutOfGas', 'out of gas'))
  meter.charge(10)
  expect(() => meter.charge(1)).toThrow(expect.objectContaining({ reason: 'OutOfGas' }))
  expect([meter.used, meter.remaining]).toEqual([10, 0])
})
