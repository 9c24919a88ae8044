import { cacheFolder, diskFiles, loadProject, writeTogether } from '@quoin/chains/node'
import type { HttpOptions } from '@quoin/core'
import { type Chain, type Diagnostic, diagnose, joinPath, type Project } from '@quoin/core/engine'
import { QuoinError, quote } from '@quoin/serialization'
import type { Config } from './config.js'
import { loadConfig } from './config-file.js'
import { count, type Terminal, usageError } from './terminal.js'

export interface ProjectFlags {
  readonly chain?: string
  readonly offline?: boolean
  readonly url?: string
}

/** What a command was pointed at. */
export interface Workspace {
  /** Where the configuration, the deployment record and the default output are. */
  readonly folder: string
  readonly config: Config
  readonly paths: readonly string[]
  /** The chain that the user named, if any. */
  readonly chainName: string | undefined
}

export interface Loaded {
  readonly chain: Chain
  readonly project: Project
}

/** One folder is a workspace of its own. Files belong to the current folder's. */
export async function openWorkspace(given: readonly string[], flags: ProjectFlags): Promise<Workspace> {
  const [first = '.', ...others] = given
  const isFolder = others.length === 0 && diskFiles.list(first) !== undefined
  const folder = isFolder ? joinPath(first) : '.'
  const config = await loadConfig(folder)
  const paths = isFolder ? (config.contracts ?? ['.']).map((path) => joinPath(folder, path)) : given
  return { folder, config, paths, chainName: flags.chain ?? config.chain }
}

function apiKeyOf(terminal: Terminal): Pick<HttpOptions, 'apiKey'> {
  const apiKey = terminal.process.env.QUOIN_API_KEY
  return apiKey ? { apiKey } : {}
}

/** How to reach a network: by `--url`, by the configuration, or as the chain knows it. */
export function findNetwork(
  name: string,
  url: string | undefined,
  { chain, config }: { readonly chain: Chain; readonly config: Config },
  terminal: Terminal,
): HttpOptions {
  const devnet = { url: `http://127.0.0.1:${chain.defaultPort}` }
  const networks = new Map<string, HttpOptions>(Object.entries({ devnet, ...chain.networks, ...config.networks }))
  const known = networks.get(name)
  // The configuration's keys and headers are for its own URL, and no other.
  const network = url === undefined || url === known?.url ? known : { url }
  if (network) return { ...apiKeyOf(terminal), ...network }
  throw usageError(`There is no network ${quote(name)}. Give its --url, or one of ${[...networks.keys()].join(', ')}.`)
}

/** Compiles the workspace's contracts, first fetching any requirements that no cache holds. */
export async function compileWorkspace(workspace: Workspace, flags: ProjectFlags, terminal: Terminal): Promise<Loaded> {
  const load = () => loadProject(workspace.paths, { chain: workspace.chainName, options: workspace.config.compiler })
  const loaded = await load()
  const { chain, project } = loaded
  if (project.contracts.length + project.diagnostics.length === 0) {
    const path = workspace.paths.join(', ')
    throw new QuoinError('PROJECT_NOT_FOUND', `Found no ${chain.name} contracts in ${path}`, { path })
  }
  if (!project.missing?.length || !chain.fetchRequirements || flags.offline) return loaded
  terminal.note(`Fetching ${count(project.missing.length, 'requirement')}`, 'dim')
  const node = flags.url === undefined ? {} : { url: flags.url }
  const options = { ...node, ...apiKeyOf(terminal), files: diskFiles, cache: cacheFolder(chain.name) }
  const failures: Diagnostic[] = []
  // One at a time, so that those that can be had are kept, and only the others are reported.
  for (const id of project.missing) {
    try {
      writeTogether('.', await chain.fetchRequirements({ ...project, missing: [id] }, options))
    } catch (error) {
      if (!(error instanceof QuoinError)) throw error
      failures.push(diagnose('error', 'fetch-failed', `Cannot fetch requirements: ${error.message}`, project.root))
      if (error.code !== 'CONTRACT_NOT_FOUND') break
    }
  }
  const { project: fetched } = await load()
  return { chain, project: { ...fetched, diagnostics: [...failures, ...fetched.diagnostics] } }
}
