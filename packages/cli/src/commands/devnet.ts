import type { ChainName } from '@quoin/chains'
import { createDevnet } from '@quoin/test-kit'
import { optionalProject } from '../optional-project.js'
import type { Terminal } from '../terminal.js'
import type { ProjectFlags } from '../workspace.js'

interface Flags extends ProjectFlags {
  readonly port?: number
  readonly host: string
}

export async function devnet(path: string | undefined, flags: Flags, terminal: Terminal): Promise<boolean> {
  const { chain, project } = await optionalProject(path, flags, terminal)
  // The chain came from the table of chains.
  const running = await createDevnet(chain.name as ChainName, {
    project: project?.root,
    onDebug: (text) => terminal.note(text),
  })
  const requirements = project?.contracts.filter(({ address }) => address !== undefined).map(({ name }) => name) ?? []
  if (project && requirements.length > 0) await running.deployProject(project.root, { only: requirements })
  const stopped = terminal.process.stopped()
  const server = await running.serve({ port: flags.port ?? chain.defaultPort, host: flags.host })
  terminal.print(server.url)
  terminal.note(`The ${chain.name} devnet is running. Its state is in memory, and Ctrl+C ends it.`, 'dim')
  await stopped
  await server.close()
  return true
}
