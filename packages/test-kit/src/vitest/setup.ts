import { randomUUID } from 'node:crypto'
import { writeAtomically } from '@quoin/chains/node'
import { afterAll, expect } from 'vitest'
import { createCostReport } from '../reports/costs.js'
import { createCoverage } from '../reports/coverage.js'
import { globalObservers } from '../reports/observers.js'
import { matchers } from './matchers.js'
import { type Part, REQUEST_VARIABLE, type ReportRequest } from './parts.js'

export type { QuoinMatchers } from './matchers.js'

expect.extend(matchers)

function collect(request: ReportRequest): void {
  const coverage = createCoverage()
  const costs = createCostReport()
  globalObservers.splice(0, Infinity, ...(request.coverage ? [coverage] : []), ...(request.costs ? [costs] : []))
  afterAll(() => {
    const part: Part = { coverage: coverage.data, costs: costs.data }
    writeAtomically(`${request.folder}/${randomUUID()}.json`, JSON.stringify(part))
  })
}

const request = process.env[REQUEST_VARIABLE]
if (request) collect(JSON.parse(request))
