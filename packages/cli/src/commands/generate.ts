import { existsSync } from 'node:fs'
import { chainNames, loadChain } from '@quoin/chains'
import { compareClients, generateClients, writeClients } from '@quoin/codegen'
import { joinPath } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { addressesIn, readRecord } from '../deploy/record.js'
import { passes } from '../report.js'
import { count, type Terminal, usageError } from '../terminal.js'
import {
  compileWorkspace,
  findNetwork,
  type Loaded,
  openWorkspace,
  type ProjectFlags,
  type Workspace,
} from '../workspace.js'

interface Flags extends ProjectFlags {
  readonly network?: string
  readonly out?: string
  readonly watch?: boolean
  readonly check?: boolean
}

/** The deployed contract that the workspace's one path is the id of, if it is. */
async function fetchDeployed(
  { paths, chainName, config }: Workspace,
  flags: Flags,
  terminal: Terminal,
): Promise<Loaded | undefined> {
  const [id, ...others] = paths
  if (id === undefined || others.length > 0 || existsSync(id)) return undefined
  for (const name of chainName === undefined ? chainNames : [chainName]) {
    const chain = await loadChain(name)
    if (!chain.fetchContract || !chain.isContractId?.(id)) continue
    if (flags.offline || flags.watch)
      throw usageError("--offline and --watch do not apply to a deployed contract's id.")
    if (!flags.network && !flags.url) throw usageError(`Say where ${id} is deployed, with --network or --url.`)
    const node = findNetwork(flags.network ?? '', flags.url, { chain, config }, terminal)
    return { chain, project: await chain.fetchContract(id, node) }
  }
  return undefined
}

function outputFolder({ folder, config }: Workspace, flags: Flags): string {
  return flags.out ?? joinPath(folder, config.out ?? 'generated')
}

async function load(workspace: Workspace, flags: Flags, terminal: Terminal): Promise<Loaded> {
  const deployed = await fetchDeployed(workspace, flags, terminal)
  if (!deployed && flags.network) throw usageError("--network applies only to a deployed contract's id.")
  return deployed ?? compileWorkspace(workspace, flags, terminal)
}

async function writeOrCheck(
  workspace: Workspace,
  { chain, project }: Loaded,
  flags: Flags,
  terminal: Terminal,
): Promise<boolean> {
  if (!passes(project.diagnostics, 'no clients were generated', terminal)) return false
  const out = outputFolder(workspace, flags)
  const files = await generateClients(chain, project, {
    deployments: addressesIn(readRecord(workspace.folder), project),
  })
  const { changed, stale } = (flags.check ? compareClients : writeClients)(out, files)
  const clients = count(project.contracts.length, 'client')
  if (changed.length + stale.length === 0) {
    terminal.print(`${out} is up to date, with ${clients}.`, 'green')
  } else if (flags.check) {
    for (const name of changed) terminal.note(`${joinPath(out, name)} is missing or out of date`)
    for (const name of stale) terminal.note(`${joinPath(out, name)} is no longer generated`)
    terminal.note('Run quoin generate.', 'red')
    return false
  } else {
    const removed = stale.length > 0 ? `, ${stale.length} removed` : ''
    terminal.print(`Generated ${clients} in ${out}: ${count(changed.length, 'file')} written${removed}.`, 'green')
  }
  return true
}

export async function generate(paths: readonly string[], flags: Flags, terminal: Terminal): Promise<boolean> {
  const first = await openWorkspace(paths, flags)
  if (!flags.watch) return writeOrCheck(first, await load(first, flags, terminal), flags, terminal)
  const { watchFiles } = await import('../watch.js')
  const again = async (): Promise<readonly string[]> => {
    try {
      const workspace = await openWorkspace(paths, flags)
      const loaded = await load(workspace, flags, terminal)
      await writeOrCheck(workspace, loaded, flags, terminal)
      // A manifest may name files outside its folder.
      return [...loaded.project.contracts, ...loaded.project.diagnostics].map(({ file }) => file)
    } catch (error) {
      if (!(error instanceof QuoinError) || error.code === 'USAGE') throw error
      terminal.note(`error: ${error.message}`, 'red')
      return []
    }
  }
  // A path that is not there yet cannot be watched, and is more likely mistyped.
  if (!first.paths.every((path) => existsSync(path))) await load(first, flags, terminal)
  terminal.note('Watching for changes. Press Ctrl+C to stop.', 'dim')
  await watchFiles({ paths: first.paths, except: outputFolder(first, flags), until: terminal.process.stopped() }, again)
  return true
}
