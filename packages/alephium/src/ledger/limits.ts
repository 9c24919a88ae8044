/** The id of the official devnet. Mainnet is 0 and testnet 1. */
export const NETWORK_ID = 4

export const MIN_GAS_PER_TRANSACTION = 20_000
/** What a block can hold beside its coinbase. */
export const MAX_GAS_PER_BLOCK = 10_000_000 - MIN_GAS_PER_TRANSACTION
export const COINBASE_GAS_PRICE = 1_000_000_000n
/** All the attoALPH that there can be. */
export const MAX_ALPH = 10n ** 27n

export const MAX_INPUTS = 256
export const MAX_OUTPUTS = 256
export const MAX_MESSAGE_SIZE = 256
export const MAX_MULTISIG_KEYS = 16
/** How many of an address's outputs a node reads for one request. */
export const MAX_UTXOS_READ = 5000
