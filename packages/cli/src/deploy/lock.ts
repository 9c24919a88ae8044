import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { writeAtomically } from '@quoin/chains/node'
import { QuoinError } from '@quoin/serialization'
import { RECORD_FILE } from './record.js'

const CLAIM = /^\.quoin-deploy\.(\d+)\.lock$/

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return Object(error).code === 'EPERM'
  }
}

/**
 * Runs `action` while no other process deploys from this folder. Each process writes its claim and then looks for
 * others, so two can both give way but never both go on. The claim of a process that was killed counts for nothing.
 */
export async function withLock<T>(folder: string, action: () => Promise<T>): Promise<T> {
  const own = join(folder, `.quoin-deploy.${process.pid}.lock`)
  const release = (): void => rmSync(own, { force: true })
  // Ctrl+C runs no `finally`. With this listener gone, the same signal then ends the process as it would have.
  const interrupt = (): void => {
    release()
    process.kill(process.pid, 'SIGINT')
  }
  writeAtomically(own, '')
  process.once('SIGINT', interrupt)
  try {
    const names = readdirSync(folder)
    for (const name of names) {
      const pid = Number(CLAIM.exec(name)?.[1] ?? process.pid)
      if (pid === process.pid) continue
      const path = join(folder, name)
      if (isRunning(pid)) {
        throw new QuoinError(
          'DEPLOY_RUNNING',
          `Process ${pid} is deploying this project. If it is not, remove ${path}.`,
          { pid },
        )
      }
      rmSync(path, { force: true })
    }
    // What a killed run was in the middle of writing.
    for (const name of names)
      if (name.startsWith(`.${RECORD_FILE}.`) && name.endsWith('.tmp')) rmSync(join(folder, name))
    return await action()
  } finally {
    process.off('SIGINT', interrupt)
    release()
  }
}
