import type { Epoch } from '@quoin/serialization/clarity/internal'

export type { Epoch }

/** A version of the language. A contract keeps the one it was deployed with. */
export type ClarityVersion = 1 | 2 | 3 | 4 | 5 | 6

/** The versions, oldest first. */
export const clarityVersions: readonly ClarityVersion[] = [1, 2, 3, 4, 5, 6]

/** The epoch that introduced each version. */
export const firstEpochOf: Readonly<Record<ClarityVersion, Epoch>> = { 1: 2, 2: 2.1, 3: 3, 4: 3.3, 5: 3.4, 6: 4 }

export function isClarityVersion(value: unknown): value is ClarityVersion {
  return clarityVersions.some((version) => version === value)
}

/** The newest version that an epoch accepts, which is also what a deploy gets when it names none. */
export function defaultVersion(epoch: Epoch): ClarityVersion {
  return clarityVersions.findLast((version) => firstEpochOf[version] <= epoch) ?? 1
}

/** How many calls, of built-ins and functions alike, may be open at once. */
export function maxCallDepth(epoch: Epoch): number {
  return epoch >= 3.4 ? 128 : 64
}
