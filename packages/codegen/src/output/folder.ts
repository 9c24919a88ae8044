import { existsSync, lstatSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { writeTogether } from '@quoin/chains/node'
import { decodeText, type OutputFile } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { isGenerated } from './header.js'

/** How a folder differs from generated files, by file name. */
export interface Changes {
  /** Absent from the folder, or with other content. */
  readonly changed: readonly string[]
  /** Generated earlier, and no longer. */
  readonly stale: readonly string[]
}

/** The files in a folder that Quoin generated, with their text. */
function generatedIn(folder: string): Map<string, string> {
  const found = new Map<string, string>()
  if (!existsSync(folder)) return found
  if (!statSync(folder).isDirectory()) throw new QuoinError('FILE_ERROR', `${folder} is not a folder`, { path: folder })
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (!entry.isFile() || !entry.name.endsWith('.ts')) continue
    // Git may have checked the file out with CRLF, which changes nothing in it.
    const text = decodeText(readFileSync(join(folder, entry.name))).text.replaceAll('\r\n', '\n')
    if (isGenerated(entry.name, text)) found.set(entry.name, text)
  }
  return found
}

/** What `writeClients` would do. Throws `FOREIGN_FILE` if it would replace a file that Quoin did not generate. */
export function compareClients(folder: string, files: readonly OutputFile[]): Changes {
  const present = generatedIn(folder)
  const wanted = new Set(files.map(({ path }) => path))
  const stale = [...present.keys()].filter((name) => !wanted.has(name)).sort()
  const inodeOf = (name: string) =>
    existsSync(folder) ? lstatSync(join(folder, name), { bigint: true, throwIfNoEntry: false })?.ino : undefined
  // Where the file system ignores case, the file of a contract that was renamed so answers to its new name too.
  const staleInodes = new Set(stale.map(inodeOf)).add(undefined)
  const foreign = [...wanted].filter((name) => !present.has(name) && !staleInodes.has(inodeOf(name)))
  if (foreign.length > 0) {
    const paths = foreign.map((name) => join(folder, name))
    const message = `Quoin did not generate ${paths.join(', ')}, and will not overwrite it. Move it, or generate into another folder.`
    throw new QuoinError('FOREIGN_FILE', message, { paths })
  }
  return { changed: files.filter(({ path, content }) => present.get(path) !== content).map(({ path }) => path), stale }
}

/**
 * Makes a folder hold these generated files, and no others that Quoin generated. Other files are never touched, and
 * nor are those that have not changed, so watchers stay quiet.
 */
export function writeClients(folder: string, files: readonly OutputFile[]): Changes {
  const changes = compareClients(folder, files)
  const changed = new Set(changes.changed)
  const folded = new Set(changes.changed.map((name) => name.toLowerCase()))
  const remove = (renamed: boolean): void => {
    for (const name of changes.stale) if (folded.has(name.toLowerCase()) === renamed) rmSync(join(folder, name))
  }
  // A name that changes only in case goes first: afterwards it might name the new file.
  remove(true)
  writeTogether(
    folder,
    files.filter(({ path }) => changed.has(path)),
  )
  remove(false)
  return changes
}
