import type { CostData } from '../reports/costs.js'
import type { CoverageData } from '../reports/coverage.js'

/** The environment variable through which the plugin tells each worker what to collect, as JSON. */
export const REQUEST_VARIABLE = 'QUOIN_REPORTS'

export interface ReportRequest {
  /** Each test file leaves a `Part` here. */
  readonly folder: string
  readonly coverage: boolean
  readonly costs: boolean
}

export interface Part {
  readonly coverage: CoverageData
  readonly costs: CostData
}
