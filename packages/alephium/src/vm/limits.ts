export { CONTRACT_DEPOSIT, DUST_AMOUNT, MIN_GAS_PRICE } from '../client/amounts.js'

export const MAX_GAS_PER_TRANSACTION = 5_000_000
export const MAX_TOKENS_PER_CONTRACT = 8
export const MAX_CODE_SIZE = 32 * 1024
/** A contract's fields must stay below this estimated size. */
export const MAX_FIELDS_SIZE = 3 * 1024
export const MAX_FIELD_COUNT = 255
/** Operands and locals of all open calls share one stack of this size. */
export const STACK_SIZE = 1024
export const MAX_CALL_DEPTH = 1024

/** The ids of the public networks, which refuse test instructions. Mainnet refuses Debug too. */
export const MAINNET = 0
export const TESTNET = 1
