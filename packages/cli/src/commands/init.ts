import { existsSync } from 'node:fs'
import { diskFiles, writeTogether } from '@quoin/chains/node'
import { baseName, joinPath, parentPath } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { originAt, ownOrigin } from '../init/origin.js'
import { scaffold } from '../init/scaffold.js'
import type { Terminal } from '../terminal.js'

interface Flags {
  readonly chain: string
  readonly from?: string
}

/** A link that leads nowhere takes its name too. */
const isTaken = (path: string): boolean =>
  diskFiles.list(parentPath(path))?.some(({ name }) => name === baseName(path)) || existsSync(path)

export async function init(folder: string, { chain, from }: Flags, terminal: Terminal): Promise<boolean> {
  const files = scaffold(folder, chain, from === undefined ? ownOrigin() : originAt(from))
  const paths = files.map(({ path }) => path).filter((path) => isTaken(joinPath(folder, path)))
  if (paths.length > 0) {
    throw new QuoinError('FOREIGN_FILE', `${folder} already has ${paths.join(', ')}. Choose another folder.`, { paths })
  }
  writeTogether(folder, files)
  terminal.print(`Created a project for ${chain} in ${folder}:`, 'green')
  terminal.print(
    files
      .map(({ path }) => `  ${path}`)
      .sort()
      .join('\n'),
  )
  terminal.print('\nIn that folder, run:\n  npm install\n  npm test')
  return true
}
