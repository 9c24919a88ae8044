import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout } from 'node:timers/promises'

const START_LIMIT_MS = 180_000

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = Object(probe.address())
  await once(probe.close(), 'close')
  return port
}

const answers = (url: string): Promise<boolean> =>
  fetch(`${url}/infos/version`).then(
    ({ ok }) => ok,
    () => false,
  )

/**
 * Starts an Alephium node by a shell command in which `{port}` stands for a free port, uses it, and stops it.
 * `use` is also told when the command was started, on the scale of `performance.now()`.
 */
export async function withNode<T>(command: string, use: (url: string, startedAt: number) => Promise<T>): Promise<T> {
  const port = await freePort()
  const url = `http://127.0.0.1:${port}`
  const startedAt = performance.now()
  // In a process group of its own, so that stopping it reaches whatever the shell started.
  const child = spawn(command.replaceAll('{port}', String(port)), { shell: true, detached: true, stdio: 'ignore' })
  const exited = once(child, 'exit')
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null
  const stop = (): void => {
    if (child.pid !== undefined && isRunning()) process.kill(-child.pid, 'SIGKILL')
  }
  process.once('exit', stop)
  try {
    while (!(await answers(url))) {
      if (!isRunning() || performance.now() > startedAt + START_LIMIT_MS)
        throw new Error(`${command} did not serve ${url}`)
      await setTimeout(25)
    }
    return await use(url, startedAt)
  } finally {
    process.off('exit', stop)
    stop()
    await exited
  }
}
