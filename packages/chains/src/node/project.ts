import { existsSync } from 'node:fs'
import { QuoinError } from '@quoin/core'
import { type Chain, joinPath, type Project } from '@quoin/core/engine'
import { detectChains, loadChain } from '../index.js'
import { cacheFolder, diskFiles } from './disk.js'

export interface LoadOptions {
  /** Needed only where a folder holds projects for several chains. */
  readonly chain?: string | undefined
  /** The chain's compiler options. */
  readonly options?: Readonly<Record<string, unknown>> | undefined
}

/** The one chain that some paths are for. */
export async function findChain(paths: readonly string[], name?: string): Promise<Chain> {
  const missing = paths.find((path) => !existsSync(path))
  if (missing !== undefined) throw new QuoinError('PROJECT_NOT_FOUND', `${missing} does not exist`, { path: missing })
  if (name !== undefined) return loadChain(name)
  const found = new Set<Chain>()
  for (const path of paths) for (const chain of await detectChains(diskFiles, joinPath(path))) found.add(chain)
  const [chain, other] = found
  const where = paths.join(', ')
  if (!chain) throw new QuoinError('PROJECT_NOT_FOUND', `Found no contracts in ${where}`, { path: where })
  if (!other) return chain
  const chains = [...found].map((each) => each.name)
  const message = `${where} holds contracts for ${chains.join(' and ')}: name the chain, or a folder that has one`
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
