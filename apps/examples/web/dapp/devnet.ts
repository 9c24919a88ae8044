import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import { connectDevnet } from '@quoin/test-kit'
import { deployCollection, deployTokenFaucet } from '../../stacks/generated/index.js'

/** Runs `quoin devnet`, deploys the dApp's contracts on it, and gives the page's address for them. */
export async function startDevnet(): Promise<{ readonly page: string; stop(): void }> {
  const command = fileURLToPath(new URL('../../../../packages/cli/bin/quoin.js', import.meta.url))
  const child = spawn(process.execPath, [command, 'devnet', '--chain', 'stacks', '--port', '0'], {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const stop = (): void => void child.kill()
  process.once('exit', stop)
  const lines = createInterface(child.stdout)
  const [url] = await Promise.race([once(lines, 'line'), once(lines, 'close')])
  if (!url) throw new Error('quoin devnet did not start')
  const artist = (await connectDevnet({ chain: 'stacks', url })).account('artist')
  await deployTokenFaucet(artist)
  await deployCollection(artist)
  return { page: `dapp.html?port=${new URL(url).port}&deployer=${artist.address}`, stop }
}
