import { writeTogether } from '@quoin/chains/node'
import { diagnose, joinPath } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { errorsIn, printDiagnostics, toDocument } from '../report.js'
import { count, type Terminal } from '../terminal.js'
import { compileWorkspace, type Loaded, openWorkspace, type ProjectFlags, type Workspace } from '../workspace.js'

interface Flags extends ProjectFlags {
  readonly json?: boolean
  readonly out?: string
}

/** What a command does with a project that has no errors. Returns what to tell the user. */
type Finish = (loaded: Loaded, workspace: Workspace) => string

async function compileThen(
  finish: Finish,
  paths: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<boolean> {
  try {
    const workspace = await openWorkspace(paths, flags)
    const loaded = await compileWorkspace(workspace, flags, terminal)
    const { diagnostics } = loaded.project
    const errors = errorsIn(diagnostics).length
    const outcome = errors === 0 ? finish(loaded, workspace) : `Found ${count(errors, 'error')}`
    if (flags.json) {
      terminal.print(toDocument(loaded.project))
    } else {
      const warnings = diagnostics.length - errors
      printDiagnostics(diagnostics, terminal)
      terminal.print(
        `${outcome}${warnings > 0 ? `, with ${count(warnings, 'warning')}` : ''}.`,
        errors ? 'red' : 'green',
      )
    }
    return errors === 0
  } catch (error) {
    // A program that asked for JSON gets a document, whatever went wrong.
    if (flags.json && error instanceof QuoinError) {
      const code = error.code.toLowerCase().replaceAll('_', '-')
      terminal.print(
        toDocument({ contracts: [], diagnostics: [diagnose('error', code, error.message, paths[0] ?? '.')] }),
      )
    }
    throw error
  }
}

export function check(paths: readonly string[], flags: Flags, terminal: Terminal): Promise<boolean> {
  return compileThen(({ project }) => `Checked ${count(project.contracts.length, 'contract')}`, paths, flags, terminal)
}

export function compile(paths: readonly string[], flags: Flags, terminal: Terminal): Promise<boolean> {
  const write: Finish = ({ chain, project }, { folder, config }) => {
    const out = flags.out ?? joinPath(folder, config.artifacts ?? 'artifacts')
    const files = flags.json && flags.out === undefined ? [] : chain.artifacts(project)
    writeTogether(out, files)
    return `Compiled ${count(project.contracts.length, 'contract')} into ${count(files.length, 'file')} in ${out}`
  }
  return compileThen(write, paths, flags, terminal)
}
