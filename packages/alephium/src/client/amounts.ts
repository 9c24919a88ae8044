/** One ALPH, in attoALPH: the unit of every amount. */
export const ONE_ALPH = 1_000_000_000_000_000_000n
/** The least ALPH that an asset output holds, and what each token output holds: 0.001 ALPH. */
export const DUST_AMOUNT = 1_000_000_000_000_000n
/** The least ALPH that a contract or a map entry holds: 0.1 ALPH. */
export const CONTRACT_DEPOSIT = 100_000_000_000_000_000n
export const MIN_GAS_PRICE = 100_000_000_000n

/** The token id that stands for ALPH itself. Ids of tokens and contracts are lower-case hex. */
export const ALPH_ID = '0000000000000000000000000000000000000000000000000000000000000000'
