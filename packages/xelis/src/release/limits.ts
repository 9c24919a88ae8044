/** One XEL, in atomic units. A unit of gas costs one of them. */
export const COIN = 100_000_000

/** In gas, which is also atomic units. */
export const FEES = {
  perKilobyte: 10_000,
  perTransfer: 5_000,
  newAccount: 100_000,
  deploy: COIN,
  newAsset: COIN,
  scheduled: 50_000,
  scheduledAtBlockEnd: 5_000,
  newStorageKey: 16_384,
  perStoredByte: 64,
  perMemoryByte: 1,
  perPayloadByte: 2,
  perEventByte: 2,
  /** The share of gas that is burned, in percent. */
  burned: 30,
} as const

export const LIMITS = {
  gas: 5 * COIN,
  memory: 128 * 1024 * 1024,
  stack: 256,
  calls: 63,
  /** Contracts in one chain of calls. */
  modules: 7,
  callbacks: 16,
  /** Open `foreach` loops in one function. */
  loops: 8,
  iteratorSteps: 128,
  constantMemory: 1024 * 1024,
  storageKey: 256,
  storageValue: 32 * 1024,
  payload: 256,
  parameterBytes: 256 * 1024,
  transactionBytes: 1024 * 1024,
  deposits: 255,
} as const

export const BLOCK_VERSION = 6
export const BLOCK_TIME = 5000
