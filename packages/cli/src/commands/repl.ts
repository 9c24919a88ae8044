import { createInterface } from 'node:readline'
import { cacheFolder, diskFiles } from '@quoin/chains/node'
import type { ReplResult } from '@quoin/core/engine'
import { optionalProject } from '../optional-project.js'
import { printDiagnostics } from '../report.js'
import { type Terminal, usageError } from '../terminal.js'
import type { ProjectFlags } from '../workspace.js'

interface Flags extends ProjectFlags {
  readonly json?: boolean
}

function show(result: ReplResult, terminal: Terminal, interactive: boolean): void {
  if (result.ok) for (const event of result.events ?? []) terminal.note(event, 'dim')
  else printDiagnostics(result.diagnostics ?? [], terminal)
  // A person has just read the diagnostic. A program that reads the output gets one result for each input.
  if (interactive && (result.text === '' || (!result.ok && result.diagnostics?.length))) return
  terminal.print(result.text, result.ok ? undefined : 'red')
}

export async function repl(path: string | undefined, flags: Flags, terminal: Terminal): Promise<boolean> {
  const { chain, project } = await optionalProject(path, flags, terminal)
  if (!chain.createRepl) throw usageError(`There is no REPL for ${chain.name}.`)
  const session = await chain.createRepl({ project, files: diskFiles, cache: cacheFolder(chain.name) })
  const { input, output } = terminal.process
  const interactive = input.isTTY === true && !flags.json
  const lines = createInterface({ input, crlfDelay: Infinity, ...(interactive && { output }) })
  let pending = ''
  let fine = true
  const evaluate = (): void => {
    const result = session.evaluate(pending)
    pending = ''
    fine &&= result.ok
    if (flags.json) terminal.print(JSON.stringify(result))
    else show(result, terminal, interactive)
  }
  const prompt = (): void => {
    lines.setPrompt(pending ? '... ' : `${chain.name}> `)
    if (interactive) lines.prompt()
  }
  prompt()
  for await (const line of lines) {
    // A file that is piped in may start with a byte order mark.
    pending = pending ? `${pending}\n${line}` : line.trimStart()
    if (pending && session.isComplete(pending)) evaluate()
    prompt()
  }
  // What is left open still gets its result, which says what is missing.
  if (pending) evaluate()
  return interactive || fine
}
