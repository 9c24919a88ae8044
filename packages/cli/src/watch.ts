import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { watch } from 'chokidar'

/** An editor saves in several steps, and a checkout changes many files. */
const SETTLE_MILLISECONDS = 60

interface Watched {
  readonly paths: readonly string[]
  /** The folder that the action writes to. */
  readonly except: string
  readonly until: Promise<unknown>
}

/** Runs `action` now and after each change, never twice at once. It resolves to further files to watch. */
export async function watchFiles(
  { paths, except, until }: Watched,
  action: () => Promise<readonly string[]>,
): Promise<void> {
  const watched = new Set(paths.map((path) => resolve(path)))
  const output = resolve(except)
  const ignored = (path: string): boolean =>
    !watched.has(resolve(path)) && (resolve(path) === output || /^(\.|node_modules$)/.test(basename(path)))
  const watcher = watch([...watched], { ignored, ignoreInitial: true })
  const stopped = until.then(() => 'stopped')
  try {
    await once(watcher, 'ready')
    for (;;) {
      // Listening starts before the action, so that a change during it is not lost.
      const changed = once(watcher, 'all').catch((error: unknown) => error)
      for (const file of await action()) {
        if (watched.has(resolve(file)) || !existsSync(file)) continue
        watched.add(resolve(file))
        watcher.add(resolve(file))
      }
      const next = await Promise.race([stopped, changed])
      if (next === 'stopped') return
      if (next instanceof Error) throw next
      await setTimeout(SETTLE_MILLISECONDS)
    }
  } finally {
    await watcher.close()
  }
}
