import { isBoot, nameIn } from '../../project/ids.js'

/** One of the successive PoX contracts. */
export interface Generation {
  readonly number: 1 | 2 | 3 | 4 | 5
  /** The epoch from which it refuses writes, and its locks are released. */
  readonly retiredIn: number
}

const GENERATIONS: Readonly<Record<string, Generation>> = {
  pox: { number: 1, retiredIn: 2.1 },
  'pox-2': { number: 2, retiredIn: 2.2 },
  'pox-3': { number: 3, retiredIn: 2.5 },
  'pox-4': { number: 4, retiredIn: 4 },
  'pox-5': { number: 5, retiredIn: Number.POSITIVE_INFINITY },
}

/** Projects written for mainnet name its boot address, so on a devnet both addresses have the native side. */
export function generationOf(contract: string): Generation | undefined {
  if (!contract.includes('.pox') || !isBoot(contract)) return undefined
  const name = nameIn(contract)
  return Object.hasOwn(GENERATIONS, name) ? GENERATIONS[name] : undefined
}
