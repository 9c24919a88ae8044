import type { HttpOptions } from '@quoin/core'
import type { UntypedContract } from '@quoin/test-kit'

/** What the contract's generated deploy function takes: `fields`, and the chain's own options. */
export type DeployOptions = Readonly<Record<string, unknown>>

/** Gives a contract's deploy options. Each contract that it reads from `contracts` is deployed first. */
export type DeployStep = (
  contracts: Readonly<Record<string, UntypedContract>>,
  context: { readonly network: string; readonly deployer: string },
) => DeployOptions | Promise<DeployOptions>

/** The default export of `quoin.config.ts`. Paths start at its folder, and a flag overrides what it says. */
export interface Config {
  readonly chain?: string
  /** The project's folder or files. The default is the folder of this file. */
  readonly contracts?: readonly string[]
  /** Where `quoin generate` writes. */
  readonly out?: string
  /** Where `quoin compile` writes. */
  readonly artifacts?: string
  /** The chain's compiler options. */
  readonly compiler?: Readonly<Record<string, unknown>>
  /** Networks for `--network`, beside or in place of the chain's public ones. */
  readonly networks?: Readonly<Record<string, HttpOptions>>
  /** How `quoin deploy` deploys each contract, by name. `false` leaves one out. */
  readonly deploy?: Readonly<Record<string, DeployOptions | DeployStep | false>>
}

/** Gives a configuration its type. */
export function defineConfig(config: Config): Config {
  return config
}
