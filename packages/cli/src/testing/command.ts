import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { writeTogether } from '@quoin/chains/node'
import { onTestFinished } from 'vitest'
import { run } from '../program.js'

export const repository = fileURLToPath(new URL('../../../..', import.meta.url))

/** A new folder with these files. It is inside the checkout, so that `@quoin/*` resolves from it. */
export function scratch(
  files: Readonly<Record<string, string | Uint8Array>> = {},
  cleanUp: (remove: () => void) => void = onTestFinished,
): string {
  mkdirSync(join(repository, '.tmp'), { recursive: true })
  const folder = mkdtempSync(join(repository, '.tmp/cli-'))
  cleanUp(() => rmSync(folder, { recursive: true, force: true }))
  writeTogether(
    folder,
    Object.entries(files).map(([path, content]) => ({ path, content })),
  )
  return folder
}

interface Options {
  readonly env?: Readonly<Record<string, string>>
  readonly input?: string
  /** Whether the input is a terminal. */
  readonly typed?: boolean
}

/** Starts the command in this process. `output` and `errors` grow as it prints. */
export function start(args: readonly string[], { env = {}, input = '', typed = false }: Options = {}) {
  const printed = { output: '', errors: '' }
  const collect = (name: keyof typeof printed) =>
    new PassThrough().on('data', (chunk) => {
      printed[name] += chunk
    })
  const controller = new AbortController()
  const exit = run(args, {
    env,
    input: Object.assign(Readable.from([input]), { isTTY: typed }),
    output: collect('output'),
    errors: collect('errors'),
    stopped: () => new Promise((resolve) => controller.signal.addEventListener('abort', resolve)),
  })
  const stop = (): Promise<number> => {
    controller.abort()
    return exit
  }
  return { printed, exit, stop }
}

/** Runs the command in this process, to its end. */
export async function quoin(args: readonly string[], options?: Options) {
  const { printed, exit } = start(args, options)
  const code = await exit
  await new Promise(setImmediate)
  return { code, ...printed }
}
