import { QuoinError } from '@quoin/serialization'

/** The longest delay that timers take; a longer one would fire at once. */
const MAX_DELAY = 2 ** 31 - 1

/** Rejects with the signal's reason when aborted. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const finish = (): void => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', finish)
      if (signal?.aborted) reject(signal.reason)
      else resolve()
    }
    const timer = setTimeout(finish, Math.min(milliseconds, MAX_DELAY))
    signal?.addEventListener('abort', finish)
  })
}

/** A controller that follows a signal. Aborting it releases its listener, so a long-lived signal gathers none. */
export function linkedController(signal: AbortSignal | undefined): AbortController {
  const controller = new AbortController()
  const follow = (): void => controller.abort(signal?.reason)
  if (signal?.aborted) follow()
  else signal?.addEventListener('abort', follow, { signal: controller.signal })
  return controller
}

/** Refuses numeric options that are below their minimum, or no whole numbers. */
export function checkCounts(options: object, minimums: Readonly<Record<string, number>>): void {
  for (const [option, least] of Object.entries(minimums)) {
    const value: unknown = Reflect.get(options, option)
    if (value === undefined || (typeof value === 'number' && value >= least && Math.floor(value) === value)) continue
    throw new QuoinError('INVALID_OPTION', `${option} must be a whole number of at least ${least}`, { option })
  }
}

/** Runs at most `limit` tasks at once, in the order given. With a limit of 1 it is a lock. */
export function createQueue(limit: number): <T>(task: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = []
  let running = 0
  return async (task) => {
    if (running < limit) running++
    else await new Promise<void>((resolve) => waiting.push(resolve))
    try {
      return await task()
    } finally {
      const next = waiting.shift()
      if (next) next()
      else running--
    }
  }
}
