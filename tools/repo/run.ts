import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** The root of this checkout. */
export const repository = fileURLToPath(new URL('../..', import.meta.url))

/** Runs a command to its end and returns what it printed. A failure throws, with the command's output. */
export function run(command: string, args: readonly string[], cwd: string, env = process.env): string {
  // npm and npx are batch files on Windows, which only a shell starts.
  const shell = process.platform === 'win32'
  const result = spawnSync(command, args, { cwd, env, shell, encoding: 'utf8', maxBuffer: 2 ** 28 })
  if (result.status === 0) return result.stdout
  throw new Error(`${command} ${args.join(' ')} failed in ${cwd}\n${result.stdout}${result.stderr}`, {
    cause: result.error,
  })
}
