import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { OutputFile } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'

export interface WriteFilesOptions {
  /** Waits until the bytes are on the disk, so that they also outlive a loss of power. */
  readonly flush?: boolean
}

/**
 * Writes files under a folder. All are written aside before any takes its place, so a full disk changes none of them,
 * and neither a reader nor a crash meets half a file. Throws `WRITE_FAILED`.
 */
export function writeFiles(folder: string, files: readonly OutputFile[], { flush }: WriteFilesOptions = {}): void {
  const staged = new Map<string, string>()
  let target = folder
  try {
    for (const { path, content } of files) {
      target = join(folder, path)
      const aside = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`)
      mkdirSync(dirname(target), { recursive: true })
      staged.set(target, aside)
      writeFileSync(aside, content, { flush })
    }
    for (const [path, aside] of staged) {
      target = path
      renameSync(aside, path)
    }
  } catch (cause) {
    for (const aside of staged.values()) rmSync(aside, { force: true })
    const reason = cause instanceof Error ? cause.message : String(cause)
    throw new QuoinError('WRITE_FAILED', `Cannot write ${target}: ${reason}`, { path: target }, { cause })
  }
}
