import * as fs from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { getSystemErrorMap } from 'node:util'
import { QuoinError } from '@quoin/core'
import { type FileEntry, type Files, joinPath, MAX_FILE_BYTES } from '@quoin/core/engine'

const ABSENT = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']

function reasonFor(cause: unknown): string {
  const { code, errno } = Object(cause)
  // Making a folder gives EEXIST where a file has its name.
  if (code === 'EEXIST' || code === 'ENOTDIR') return 'a file stands where its path needs a folder'
  if (code === 'EISDIR') return 'it is a folder'
  return getSystemErrorMap().get(errno)?.[1] ?? String(cause)
}

function fileError(action: string, path: string, cause: unknown): QuoinError {
  return new QuoinError('FILE_ERROR', `Cannot ${action} ${path}: ${reasonFor(cause)}`, { path }, { cause })
}

function unlessAbsent<T>(path: string, read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (ABSENT.includes(Object(error).code)) return undefined
    throw fileError('read', path, error)
  }
}

function readFile(path: string): Uint8Array | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false })
  if (!stats?.isFile()) return undefined
  // One byte past the limit is enough for the reader to refuse it.
  return stats.size > MAX_FILE_BYTES ? new Uint8Array(MAX_FILE_BYTES + 1) : fs.readFileSync(path)
}

function listFolder(path: string): FileEntry[] {
  const entries = fs.readdirSync(path, { withFileTypes: true }).map((entry) => {
    const target = entry.isSymbolicLink() ? unlessAbsent(path, () => fs.statSync(join(path, entry.name))) : entry
    return { name: entry.name, folder: target?.isDirectory() ?? false }
  })
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** The disk. Relative paths start at the working folder. */
export const diskFiles: Files = {
  read: (path) => unlessAbsent(path, () => readFile(path)),
  list: (path) => unlessAbsent(path, () => listFolder(path)),
}

/** Writes a whole file or leaves the old one. With `durable`, it has reached the disk on return. */
export function writeAtomically(path: string, content: string | Uint8Array, { durable = false } = {}): void {
  writeTogether('.', [{ path, content }], { durable })
}

/** Writes files by their paths from a folder. All are drafted before any takes its place, so a full disk changes none. */
export function writeTogether(
  folder: string,
  files: readonly { readonly path: string; readonly content: string | Uint8Array }[],
  { durable = false } = {},
): void {
  const drafts = new Map<string, string>()
  let path = folder
  try {
    for (const file of files) {
      path = joinPath(folder, file.path)
      const draft = join(dirname(path), `.${basename(path).slice(0, 100)}.${crypto.randomUUID().slice(-12)}.tmp`)
      drafts.set(draft, path)
      fs.mkdirSync(dirname(path), { recursive: true })
      fs.writeFileSync(draft, file.content, { flag: 'wx', flush: durable })
    }
    for (const [draft, target] of drafts) {
      path = target
      fs.renameSync(draft, target)
    }
  } catch (error) {
    for (const draft of drafts.keys()) if (fs.existsSync(draft)) fs.rmSync(draft)
    throw fileError('write', path, error)
  }
}

/** Where what nodes supplied is kept for a chain: under `QUOIN_CACHE`, or else the user's cache folder. */
export function cacheFolder(chain: string): string {
  const { QUOIN_CACHE, XDG_CACHE_HOME } = process.env
  return joinPath(QUOIN_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'quoin'), chain)
}
