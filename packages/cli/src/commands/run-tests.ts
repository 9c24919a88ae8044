import { diskFiles, findChain } from '@quoin/chains/node'
import { joinPath } from '@quoin/core/engine'
import { passes } from '../report.js'
import { count, type Terminal, usageError } from '../terminal.js'
import { openWorkspace, type ProjectFlags } from '../workspace.js'

export async function runTests(paths: readonly string[], flags: ProjectFlags, terminal: Terminal): Promise<boolean> {
  const workspace = await openWorkspace(paths, flags)
  const chain = await findChain(workspace.paths, workspace.chainName)
  if (!chain.runTests) {
    throw usageError(
      `Contracts for ${chain.name} hold no tests of their own. Test them in TypeScript, with @quoin/test-kit.`,
    )
  }
  const { results, diagnostics } = await chain.runTests(
    diskFiles,
    workspace.paths.map((path) => joinPath(path)),
  )
  const compiles = passes(diagnostics, results.length > 0 ? 'some tests were not run' : 'no tests were run', terminal)
  if (!compiles && results.length === 0) return false
  for (const { name, file, line, failure, output = [] } of results) {
    terminal.print(
      `${failure === undefined ? 'pass' : 'FAIL'}  ${name} (${file}:${line})`,
      failure === undefined ? 'green' : 'red',
    )
    for (const text of [...output, ...(failure === undefined ? [] : [failure])])
      terminal.print(text.replace(/^/gm, '      '))
  }
  const failed = results.filter(({ failure }) => failure !== undefined).length
  // A run that tests nothing must not look like one that passed.
  const fine = compiles && failed === 0 && results.length > 0
  const summary = `${count(results.length, 'test')}: ${results.length - failed} passed, ${failed} failed.`
  terminal.print(results.length === 0 ? 'Found no tests.' : summary, fine ? 'green' : 'red')
  return fine
}
