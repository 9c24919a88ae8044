/** A version of the language. A contract keeps the one it was deployed with. */
export type ClarityVersion = 1 | 2 | 3 | 4 | 5 | 6

/** The chain's rule sets, oldest first. Their names also sort in this order, so `epoch >= '2.1'` is a valid test. */
export const epochs = [
  '2.0',
  '2.05',
  '2.1',
  '2.2',
  '2.3',
  '2.4',
  '2.5',
  '3.0',
  '3.1',
  '3.2',
  '3.3',
  '3.4',
  '4.0',
] as const

/** A set of consensus rules, which applies to every contract that runs while it lasts. */
export type Epoch = (typeof epochs)[number]

export const latestEpoch: Epoch = '4.0'

/** The epoch that introduced each version. */
export const firstEpochOf: Readonly<Record<ClarityVersion, Epoch>> = {
  1: '2.0',
  2: '2.1',
  3: '3.0',
  4: '3.3',
  5: '3.4',
  6: '4.0',
}

/** The versions, oldest first. */
export const clarityVersions: readonly ClarityVersion[] = [1, 2, 3, 4, 5, 6]

export function isEpoch(value: unknown): value is Epoch {
  return epochs.some((epoch) => epoch === value)
}

export function isClarityVersion(value: unknown): value is ClarityVersion {
  return clarityVersions.some((version) => version === value)
}

/** The newest version that an epoch accepts, which is also what a deploy gets when it names none. */
export function defaultVersion(epoch: Epoch): ClarityVersion {
  return clarityVersions.findLast((version) => firstEpochOf[version] <= epoch) ?? 1
}

/** How many calls, of built-ins and functions alike, may be open at once. */
export function maxCallDepth(epoch: Epoch): number {
  return epoch >= '3.4' ? 128 : 64
}
