/** The Stacks epochs that run Clarity, oldest first. */
export const EPOCHS = [2, 2.05, 2.1, 2.2, 2.3, 2.4, 2.5, 3, 3.1, 3.2, 3.3, 3.4, 4] as const

/** An epoch is its number, so a rule reads `epoch >= 2.4`. */
export type Epoch = (typeof EPOCHS)[number]

export const LATEST_EPOCH: Epoch = 4

/** The epoch as the chain spells it: `2.05`, `3.0`. */
export function formatEpoch(epoch: Epoch): string {
  return Number.isInteger(epoch) ? epoch.toFixed(1) : String(epoch)
}
