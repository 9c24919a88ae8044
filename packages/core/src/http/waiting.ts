import { QuoinError } from '@quoin/serialization'

/** The longest delay that timers take; a longer one would fire at once. */
const MAX_DELAY = 2 ** 31 - 1

const followers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>()

/** Calls `follow` on abort, until released. A signal gets one listener however many wait on it, or Node would warn. */
function onAbort(signal: AbortSignal | undefined, follow: () => void): () => void {
  const waiting = (signal && followers.get(signal)) ?? new Set<() => void>()
  if (signal && !followers.has(signal)) {
    followers.set(signal, waiting)
    signal.addEventListener('abort', () => {
      for (const each of waiting) each()
    })
  }
  waiting.add(follow)
  return () => waiting.delete(follow)
}

/** Rejects with the signal's reason when aborted. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const finish = (): void => {
      clearTimeout(timer)
      release()
      if (signal?.aborted) reject(signal.reason)
      else resolve()
    }
    const timer = setTimeout(finish, Math.min(milliseconds, MAX_DELAY))
    const release = onAbort(signal, finish)
  })
}

/** A controller that follows a signal. Aborting it releases the signal, so that a long-lived one gathers nothing. */
export function linkedController(signal: AbortSignal | undefined): AbortController {
  const controller = new AbortController()
  const follow = (): void => controller.abort(signal?.reason)
  if (signal?.aborted) follow()
  else if (signal) onAbort(controller.signal, onAbort(signal, follow))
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
