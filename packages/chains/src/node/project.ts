import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { QuoinError } from '@quoin/core'
import { type Chain, joinPath, type Project } from '@quoin/core/engine'
import { chainsNaming, detectChains, loadChain } from '../table.js'
import { cacheFolder, diskFiles } from './disk.js'

export interface LoadOptions {
  /** Needed only where a folder holds projects for several chains. */
  readonly chain?: string | undefined
  /** The chain's compiler options. */
  readonly options?: Readonly<Record<string, unknown>> | undefined
}

/** Another chain's file would otherwise get a syntax error, in a language that it was never in. */
function refuseForeign(paths: readonly string[], chain: Chain): void {
  for (const path of paths) {
    const [owner] = diskFiles.list(path) ? [] : chainsNaming([joinPath(path)])
    if (owner === undefined || owner === chain.name) continue
    throw new QuoinError('WRONG_CHAIN', `${path} is a file for ${owner}, not for ${chain.name}`, { chain: chain.name })
  }
}

/** The one chain that some paths are for. */
export async function findChain(paths: readonly string[], name?: string): Promise<Chain> {
  const missing = paths.find((path) => !existsSync(path))
  if (missing !== undefined) throw new QuoinError('PROJECT_NOT_FOUND', `${missing} does not exist`, { path: missing })
  if (name !== undefined) {
    const named = await loadChain(name)
    refuseForeign(paths, named)
    return named
  }
  const found = new Set<Chain>()
  for (const path of paths) for (const chain of await detectChains(diskFiles, joinPath(path))) found.add(chain)
  const [chain, other] = found
  const where = paths.map((path) => (path === '.' ? resolve(path) : path)).join(', ')
  if (!chain) {
    const message = `Found no contracts in ${where}. Name a project's folder, its sources or its ABI files.`
    throw new QuoinError('PROJECT_NOT_FOUND', message, { path: paths.join(', ') })
  }
  if (!other) return chain
  const chains = [...found].map((each) => each.name)
  const message = `Found contracts for ${new Intl.ListFormat('en-GB').format(chains)} in ${where}. Name the chain, or a folder that has one.`
  throw new QuoinError('AMBIGUOUS_PROJECT', message, { chains })
}

/** Reads a folder, or some files, from the disk. What is wrong inside them is in the project's diagnostics. */
export async function loadProject(
  paths: readonly string[],
  { chain: name, options }: LoadOptions = {},
): Promise<{ readonly chain: Chain; readonly project: Project }> {
  const chain = await findChain(paths, name)
  const normalised = paths.map((path) => joinPath(path))
  return { chain, project: chain.loadProject(diskFiles, normalised, { cache: cacheFolder(chain.name), options }) }
}
