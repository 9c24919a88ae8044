import { spawnSync } from 'node:child_process'

/** Runs this program again with other arguments. clarinet-sdk never gives a session's memory back. */
export function runAlone(args: readonly string[]): void {
  const [, program = ''] = process.argv
  const { status } = spawnSync(process.execPath, [...process.execArgv, program, ...args], { stdio: 'inherit' })
  if (status !== 0) process.exitCode = 1
}
