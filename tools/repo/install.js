// Installs the dependencies if they are absent or stale, so that `npm start` and `npm test` work on their own.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { whyStale } from './stale-install.js'

const root = fileURLToPath(new URL('../..', import.meta.url))
const reason = whyStale(root)
if (reason !== undefined) {
  console.log(`Installing dependencies: ${reason}.`)
  // A shell finds npm.cmd on Windows. The build tools are development dependencies, whatever NODE_ENV says.
  const { status } = spawnSync('npm install --include=dev', { cwd: root, stdio: 'inherit', shell: true })
  process.exitCode = status ?? 1
}
