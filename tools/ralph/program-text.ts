import { diskFiles } from '@quoin/chains/node'
import { layoutOf } from '../../packages/alephium/src/project/layout.js'
import { readSources } from '../../packages/alephium/src/project/sources.js'

/** A project as the one text that @alephium/cli sends to a node. */
export function programText(folder: string): string {
  const { root, sources } = layoutOf(diskFiles, [folder])
  const { program } = readSources(diskFiles, root, sources)
  return program.map(({ text }) => text.replace(/^import ".*"/gm, '')).join('\n')
}
