/** What each deployer is given before its first deploy, since many contracts pay a fee at the top level. */
export const DEPLOYER_FUNDS = 1_000_000_000_000n

/** The versions and epochs that a contract is tried at, newest first. Epoch 3.3 is the last with `at-block`. */
export const TARGETS = [
  { version: 6, epoch: '4.0' },
  { version: 5, epoch: '4.0' },
  { version: 4, epoch: '4.0' },
  { version: 3, epoch: '4.0' },
  { version: 2, epoch: '4.0' },
  { version: 1, epoch: '4.0' },
  { version: 4, epoch: '3.3' },
  { version: 3, epoch: '3.3' },
  { version: 2, epoch: '3.3' },
  { version: 1, epoch: '3.3' },
  { version: 1, epoch: '2.05' },
] as const

/** One deploy, and why clarinet-sdk refused it, if it did. */
export type Attempt = (typeof TARGETS)[number] & { readonly id: string; readonly error?: string | undefined }

/** A part of the sample with its dependencies, deployed in order on one fresh chain. */
export interface Session {
  readonly sample: readonly string[]
  /** Contracts left out because they make clarinet-sdk panic. */
  readonly crashes: readonly string[]
  readonly attempts: readonly Attempt[]
  readonly interfaces: Readonly<Record<string, unknown>>
}

/** clarinet-sdk deploys these by itself, and fails on a second deploy. Quoin is given them beforehand. */
export const PRELOADED: readonly string[] = [
  'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-registry',
  'SM3VDXK3WZZSA84XXFKAFAF15NNZX32CTSG82JFQ4.sbtc-token',
]
