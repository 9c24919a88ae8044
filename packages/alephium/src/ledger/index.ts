export { BlockFlow } from './block-flow.js'
export type { Destination } from './building/assembly.js'
export { Coins, type Draft } from './building/coins.js'
export {
  buildGrouplessScript,
  buildGrouplessTransfer,
  coinsInEveryGroup,
  type Funded,
  inEveryGroup,
} from './building/groupless.js'
export { buildJointTransfer } from './building/joint-transfer.js'
export { buildScript, type ScriptRequest, simulate } from './building/script.js'
export { buildSweep } from './building/sweep.js'
export { buildTransfer, buildTransfers } from './building/transfer.js'
export type { Entry } from './entry.js'
export { LedgerError } from './errors.js'
export { balanceOf, setBalance } from './faucet.js'
export type { Block, LoggedEvent } from './history.js'
export { impersonate } from './impersonation.js'
export { NETWORK_ID } from './limits.js'
