import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'

/** The root of this checkout. */
export const repository = fileURLToPath(new URL('../..', import.meta.url))

/** Runs a command to its end and resolves to what it printed. A failure rejects, with the command's output. */
export function run(command: string, args: readonly string[], cwd: string, env = process.env): Promise<string> {
  // npm is a batch file on Windows, which only a shell starts.
  const shell = process.platform === 'win32'
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, shell, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (error) reject(new Error(`${command} ${args.join(' ')} failed in ${cwd}\n${stdout}${stderr || error.message}`))
      else resolve(stdout)
    })
  })
}
