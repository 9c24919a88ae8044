// What counts as a clean answer to an input.
import { type ChainName, loadChain } from '@quoin/chains'
import { formatDiagnostic, memoryFiles, type Project } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'

/** What the runtime says of a fault, in case a reader has wrapped one. */
const RUNTIME_FAULT = /call stack size|Cannot read propert|is not iterable|Invalid (array|string) length|Cannot convert/

/** The message with which an input was refused, or `undefined` if it was taken. Anything else is thrown. */
export async function refusalOf(read: () => unknown): Promise<string | undefined> {
  try {
    await read()
    return undefined
  } catch (error) {
    if (error instanceof QuoinError && !RUNTIME_FAULT.test(error.message)) return error.message
    throw error
  }
}

type Contents = Parameters<typeof memoryFiles>[0]

/** Loads files and makes their artifacts. An error in them is a refusal, and a throw of any kind is a fault. */
export async function readProject(name: ChainName, contents: Contents, path = '.'): Promise<Project> {
  const chain = await loadChain(name)
  let project: Project
  try {
    project = chain.loadProject(memoryFiles(contents), [path])
    for (const diagnostic of project.diagnostics.slice(0, 3)) formatDiagnostic(diagnostic)
    chain.artifacts(project)
  } catch (cause) {
    throw new Error(`Loading threw ${cause instanceof Error ? cause.stack : cause}`)
  }
  const error = project.diagnostics.find(({ severity }) => severity === 'error')
  if (error) throw new QuoinError('COMPILE_FAILED', error.message, {})
  return project
}
