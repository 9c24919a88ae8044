/** The least ALPH that an asset output holds, and what each token output holds: 0.001 ALPH. */
export const DUST_AMOUNT = 1_000_000_000_000_000n
/** The least ALPH that a contract or a map entry holds: 0.1 ALPH. */
export const CONTRACT_DEPOSIT = 100_000_000_000_000_000n
export const MIN_GAS_PRICE = 100_000_000_000n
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
