import { loadChain } from '@quoin/chains'
import { diskFiles } from '@quoin/chains/node'
import { assertNoErrors, type Chain, type Project } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { errorsIn } from './report.js'
import { type Terminal, usageError } from './terminal.js'
import { compileWorkspace, openWorkspace, type ProjectFlags } from './workspace.js'

/**
 * The chain and project of a command that also works without one. A project that was named must compile; the current
 * folder is passed over if it does not.
 */
export async function optionalProject(
  path: string | undefined,
  flags: ProjectFlags,
  terminal: Terminal,
): Promise<{ readonly chain: Chain; readonly project?: Project }> {
  const workspace = await openWorkspace(path === undefined ? [] : [path], flags)
  if (path === undefined && workspace.chainName !== undefined) {
    const chain = await loadChain(workspace.chainName)
    if (!workspace.paths.some((each) => chain.detect(diskFiles, each))) return { chain }
  }
  const loaded = await compileWorkspace(workspace, { offline: true }, terminal).catch((error: unknown) => {
    const nothingHere = path === undefined && error instanceof QuoinError && error.code === 'PROJECT_NOT_FOUND'
    throw nothingHere ? usageError('There is no project here, so name the chain with --chain.') : error
  })
  if (path !== undefined) assertNoErrors(loaded.project.diagnostics)
  if (errorsIn(loaded.project.diagnostics).length === 0) return loaded
  terminal.note('Starting without the contracts in this folder, which have errors: see quoin check.', 'yellow')
  return { chain: loaded.chain }
}
