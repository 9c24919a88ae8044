import type { Abi, Json } from '../abi/model.js'
import type { Provider, Signer } from '../client/provider.js'
import type { HttpOptions } from '../http/transport.js'
import type { Diagnostic } from './diagnostics.js'
import type { Files } from './files.js'
import type { Ledger } from './ledger.js'

export interface ProjectContract {
  /** Unique in the project, and equal to `abi.name`. */
  readonly name: string
  readonly file: string
  readonly abi: Abi
  /** The chain's own description of it. */
  readonly native: Json
  /** An artifact's `code`. Absent for an interface, or where only an ABI was read. */
  readonly code?: Json
  /** Names of the project's contracts that must be deployed first. */
  readonly dependsOn: readonly string[]
  /** Where another party deployed it: a requirement, or a contract fetched by its id. */
  readonly address?: string
}

export interface Project {
  readonly chain: string
  readonly root: string
  /** In deployment order. A contract with errors is left out. */
  readonly contracts: readonly ProjectContract[]
  readonly diagnostics: readonly Diagnostic[]
  /** Addresses of requirements that are in no cache. `Chain.fetchRequirements` gets them. */
  readonly missing?: readonly string[]
  /** The address that the project's files expect to be deployed from, where they name one. */
  readonly deployer?: string
  /** What the chain's ledger takes from the project's files: accounts, epochs. */
  readonly settings?: Json
}

/** A file to write, by its path under the output folder. */
export interface OutputFile {
  readonly path: string
  readonly content: string | Uint8Array
}

/** What the host gives a chain. In a browser it gives nothing. */
export interface Host {
  readonly files?: Files
  /** The user's cache folder for this chain, for what a node supplied: boot contracts, requirements. */
  readonly cache?: string
}

export interface LedgerOptions extends Host {
  /** Its settings apply (accounts, epoch); nothing of it is deployed. */
  readonly project?: Project
  /** The chain's own options, as the user gave them. Unknown ones are refused. */
  readonly options?: Readonly<Record<string, unknown>>
}

export type ReplResult =
  | { readonly ok: true; readonly text: string; readonly value?: Json; readonly events?: readonly string[] }
  | { readonly ok: false; readonly text: string; readonly diagnostics?: readonly Diagnostic[] }

export interface Repl {
  /** False while the input needs more lines. */
  isComplete(input: string): boolean
  evaluate(input: string): ReplResult
}

export interface TestResult {
  readonly name: string
  readonly file: string
  readonly line: number
  /** Why it failed; absent if it passed. */
  readonly failure?: string
  readonly output?: readonly string[]
}

/** A devnet that runs elsewhere. Accounts are funded before their provider or any signer next acts. */
export interface RemoteDevnet {
  readonly provider: Provider
  account(name: string): Signer
}

/** All that the generator, the test kit and the command know about a chain. Each `./engine` exports one as `chain`. */
export interface Chain {
  readonly name: string
  /** The package whose `ChainTypes` generated modules import. */
  readonly package: string
  readonly defaultPort: number
  /** Public networks by name, for `quoin deploy --network`. */
  readonly networks: Readonly<Record<string, { readonly url: string }>>
  /** The environment variable that `createSigner`'s secret comes from, where that is no key. */
  readonly secretVariable?: string

  /** Whether a folder or file is this chain's kind of project. */
  detect(files: Files, path: string): boolean
  /** Reads one folder, or some files. Never throws for what is in them. `options` are the chain's compiler options. */
  loadProject(files: Files, paths: readonly string[], options?: Pick<LedgerOptions, 'cache' | 'options'>): Project
  /** The chain's own artifacts, for `quoin compile`. */
  artifacts(project: Project): readonly OutputFile[]

  createLedger(options?: LedgerOptions): Ledger
  /** With a project, its contracts are deployed first. */
  createRepl?(options?: LedgerOptions): Promise<Repl>
  /** Runs the tests that are written in the contract language. */
  runTests?(
    files: Files,
    paths: readonly string[],
  ): Promise<{ readonly results: readonly TestResult[]; readonly diagnostics: readonly Diagnostic[] }>

  connectDevnet(options: HttpOptions): Promise<RemoteDevnet>
  /** A signer on a real network. `secret` is a private key in hex or a mnemonic. */
  createSigner(options: HttpOptions & { readonly secret: string }): Promise<Signer>
  /** Whether a command-line argument is a deployed contract's id. */
  isContractId?(text: string): boolean
  /** A deployed contract, as a project of one. */
  fetchContract?(id: string, options: HttpOptions): Promise<Project>
  /** Fetches `project.missing` and what those need. The host writes the files, whose paths are complete. */
  fetchRequirements?(project: Project, options: Partial<HttpOptions> & Host): Promise<readonly OutputFile[]>
}
