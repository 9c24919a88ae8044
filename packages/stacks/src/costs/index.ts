export { blockLimit, type Cost, DIMENSIONS, MEMORY_LIMIT, NO_COST } from './cost.js'
export { BudgetError, CostMeter } from './meter.js'
export type { CostName } from './prices.js'
export { type Price, type Schedule, scheduleOf } from './schedule.js'
