import { expect, test } from 'vitest'
import { compared, limited } from './table.js'

const transfers = { work: 'Transfers', unit: 'rate', peer: 'peer', bar: 30 } as const

test('a ratio below its bar is missed', () => {
  const row = (figure: number) => compared(transfers, { figure, results: [1] }, { figure: 0.001, results: [1] })
  expect(row(0.00002)).toMatchObject({ quoin: '50,000/s', peer: 'peer, 1,000/s', ratio: '50x', verdict: 'met' })
  expect(row(0.00004)).toMatchObject({ ratio: '25x', verdict: 'MISSED' })
})

test('sides that disagree, or that gave nothing, have no row', () => {
  expect(() => compared(transfers, { figure: 1, results: [1] }, { figure: 1, results: [2] })).toThrow('deep-equal')
  expect(() => compared(transfers, { figure: 1, results: [] }, { figure: 1, results: [] })).toThrow('no results')
})

test('a figure above its limit is missed', () => {
  expect(limited('Bundle', 'bytes', 12_100, 12_000)).toMatchObject({ quoin: '12.1 kB', verdict: 'MISSED' })
})
