// For `@quoin/test-kit/clarinet`, which is released together with this package. It is no public interface.
export { fullDialect } from '../../client/full-dialect.js'
export { type Cost, MEMORY_LIMIT } from '../../costs/index.js'
export { type ContractInterface, contractInterface } from '../../language/interface.js'
export { defaultVersion, isClarityVersion } from '../../language/versions.js'
export { BOOT_ADDRESSES, isBoot } from '../../project/ids.js'
export { type ClarityProject, cachedContract, readProject } from '../../project/index.js'
export { epochOf } from '../../project/manifest.js'
export type { ChainEvent } from '../../vm/index.js'
export { deployPlan } from './plan.js'
export { type Completed, Simulator } from './simulator.js'

export const loadFetching = () => import('../fetching.js')
