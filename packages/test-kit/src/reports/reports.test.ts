import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { createCostReport, createCoverage, createDevnet } from '../index.js'
import { files } from '../testing/bank.js'
import { checkCostSnapshot } from './cost-snapshot.js'

async function run(observer) {
  const devnet = await createDevnet('stacks', { observe: [observer] })
  const { bank } = await devnet.deployProject('p', { files })
  const receipt = await bank.write.mint({ n: 1, to: bank })
  await bank.write.mint({ n: 0, to: bank }).catch(() => {})
  await bank.read.share({ n: 9 })
  return receipt
}

function snapshotPath(content) {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-costs-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  if (content) writeFileSync(join(folder, 'costs.json'), content)
  return join(folder, 'costs.json')
}

it('counts lines, branches and functions, without the replays that explain failures', async () => {
  const coverage = createCoverage()
  await run(coverage)
  const [bank, teller] = coverage
    .lcov()
    .split('end_of_record')
    .map((record) => record.split('\n'))
  expect(bank).toEqual(
    expect.arrayContaining(['FNDA:2,mint', 'FNDA:0,never-called', 'DA:11,2', 'DA:13,1', 'DA:19,0', 'DA:21,0']),
  )
  expect(bank.filter((line) => /^BRDA:1[789],/.test(line)).map((line) => line.at(-1))).toEqual(['1', '0'])
  expect(teller).toContain('FNH:0')

  const merged = createCoverage()
  for (const _ of [1, 2]) merged.merge(JSON.parse(JSON.stringify(coverage.data)))
  expect(merged.lcov()).toContain('DA:11,4')
  expect(merged.summary()).toEqual(coverage.summary())
})

it('reports what a receipt does for a function, and the lines that it went to', async () => {
  const costs = createCostReport()
  const receipt = await run(costs)
  expect(costs.data.functions['bank.mint']).toMatchObject({ calls: 1, most: receipt.cost })
  expect(costs.format()).toMatch(/bank\.clar:15 +[\d,]+ +\(ft-mint\? coin n to\)/)
})

it('fails when a cost grows past the snapshot, until that is updated', async () => {
  const costs = createCostReport()
  await run(costs)
  const stored = '\ufeff{"version":1,"costs":{"bank.mint":{"runtime":1},"other.fn":{"gas":5}}}\r\n'
  const path = snapshotPath(stored)
  expect(() => checkCostSnapshot(costs, path, { update: 'new' })).toThrow(/bank\.mint +runtime +1 /)
  expect(readFileSync(path, 'utf8')).toBe(stored)
  checkCostSnapshot(costs, path, { update: 'all' })
  checkCostSnapshot(costs, path, { update: 'none' })
  expect(JSON.parse(readFileSync(path, 'utf8')).costs['other.fn']).toEqual({ gas: 5 })
  expect(() => checkCostSnapshot(costs, snapshotPath(), { update: 'none' })).toThrow('absent')
})

it.each([
  ['{"version":2}', 'needs a newer Quoin'],
  ['{"version":1,"costs":{"a":1}}', 'is not a cost snapshot'],
  ['<<<<<<< HEAD', 'is not JSON'],
])('refuses the snapshot %s, and leaves it', (content, message) => {
  const path = snapshotPath(content)
  expect(() => checkCostSnapshot(createCostReport(), path, { update: 'all' })).toThrow(message)
  expect(readFileSync(path, 'utf8')).toBe(content)
})
