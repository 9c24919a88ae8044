export { memoryFiles } from '@quoin/core/engine'
export { assertBalanceChanges, assertCostAtMost, assertEmits, assertReverts } from './assertions/assert.js'
export { connectDevnet } from './devnet/connect.js'
export { createDevnet } from './devnet/create.js'
export { fixture } from './devnet/fixture.js'
export type {
  ConnectedDevnet,
  DeployProjectOptions,
  Devnet,
  DevnetOptions,
  Snapshot,
  UntypedContract,
} from './devnet/types.js'
export { type CostReport, createCostReport } from './reports/costs.js'
export { type Coverage, createCoverage } from './reports/coverage.js'
