import { cacheFolder, diskFiles, writeTogether } from '@quoin/chains/node'
import { joinPath, type Listener, type Version } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import {
  BOOT_ADDRESSES,
  type ClarityProject,
  cachedContract,
  deployPlan,
  loadFetching,
  readProject,
  Simulator,
} from '@quoin/stacks/simnet'
import type { ClarinetOptions } from './options.js'

export interface SessionOptions {
  readonly trackCosts: boolean
  /** Hears every execution, the project's deploys included. */
  readonly listener: Listener | undefined
  readonly requirementsFrom: string | undefined
}

/** A simulator, and its state with the project just deployed. */
export interface Session {
  readonly simulator: Simulator
  readonly start: Version
  readonly project: ClarityProject | undefined
}

/** Fills the caches with contracts from a node or a folder. */
async function cacheContracts(ids: readonly string[], projectCache: string, url: string): Promise<void> {
  const { fetchIntoCache } = await loadFetching()
  writeTogether('.', await fetchIntoCache(ids, projectCache, { url, files: diskFiles, cache: cacheFolder('stacks') }))
}

/** Caches the boot contracts that the options list, unless they already are. */
export async function cacheBootContracts({ bootContracts = [], requirementsFrom }: ClarinetOptions): Promise<void> {
  const cache = cacheFolder('stacks')
  const ids = bootContracts
    .map((name) => `${BOOT_ADDRESSES[1]}.${name}`)
    .filter((id) => !cachedContract(diskFiles, [cache], id))
  if (ids.length === 0) return
  if (requirementsFrom !== undefined) return cacheContracts(ids, cache, requirementsFrom)
  throw new QuoinError('INVALID_OPTION', `No cache has ${ids.join(', ')}: give requirementsFrom`, {
    option: 'bootContracts',
  })
}

async function readManifest(manifest: string, requirementsFrom: string | undefined): Promise<ClarityProject> {
  if (!diskFiles.read(manifest))
    throw new QuoinError('PROJECT_NOT_FOUND', `There is no manifest at ${manifest}`, { path: manifest })
  const read = () => readProject(diskFiles, [manifest], { cache: cacheFolder('stacks') })
  let project = read()
  // A contract that could not be checked for want of one requirement may then turn out to need another.
  for (let asked = ''; requirementsFrom !== undefined && project.missing.join() !== asked; project = read()) {
    asked = project.missing.join()
    await cacheContracts(project.missing, project.settings.cache, requirementsFrom)
  }
  if (project.missing.length === 0) return project
  const message =
    `${manifest} needs ${project.missing.join(', ')}, which no cache has. ` +
    'Name a node or a folder to get them from: clarinet({ requirementsFrom })'
  throw new QuoinError('MISSING_REQUIREMENTS', message, { missing: project.missing })
}

/** Without a manifest, the chain is empty. */
export async function openSession(manifest: string | undefined, options: SessionOptions): Promise<Session> {
  const project = manifest === undefined ? undefined : await readManifest(joinPath(manifest), options.requirementsFrom)
  const caches = { cache: cacheFolder('stacks'), ...(project && { projectCache: project.settings.cache }) }
  const simulator = new Simulator({ files: diskFiles, ...caches, limitsCosts: options.trackCosts })
  if (options.listener) simulator.chain.tracer.listen(options.listener)
  if (project) deployPlan(simulator, project, console.warn)
  return { simulator, start: simulator.chain.journal.snapshot(), project }
}
