// Runs public test suites, unchanged, against a node, and writes each case's result.
//   tsx tools/alephium-suites/run.ts --node URL --out FILE [--only TEXT]
//     [--web3 DIR] [--cli DIR] [--examples DIR] [--nft DIR] [--alphpad DIR]
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { type Results, SUITES } from './suites.js'

/** The suites name this port in their source. */
const DEVNET_PORT = 22973

async function forwardTo(node: URL): Promise<void> {
  if (node.hostname !== '127.0.0.1') throw new Error('The node must be on 127.0.0.1: the suites spend its funds')
  if (Number(node.port) === DEVNET_PORT) return
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: node.hostname, port: Number(node.port), noDelay: true })
    client.on('error', () => upstream.destroy())
    upstream.on('error', () => client.destroy())
    client.pipe(upstream).pipe(client)
  })
  await once(server.listen(DEVNET_PORT, '127.0.0.1').unref(), 'listening')
}

const names = ['node', 'out', 'only', ...Object.keys(SUITES)]
const { values } = parseArgs({ options: Object.fromEntries(names.map((name) => [name, { type: 'string' } as const])) })
if (!values.node || !values.out) throw new Error('Give --node URL, --out FILE and the checkout of at least one suite')
await forwardTo(new URL(values.node))

const results: Record<string, Results> = {}
for (const [name, run] of Object.entries(SUITES)) {
  const checkout = values[name]
  if (!checkout) continue
  const started = Date.now()
  results[name] = await run(resolve(checkout), (file) => file.includes(values.only ?? ''))
  writeFileSync(values.out, JSON.stringify(results, null, 1))
  const cases = Object.values(results[name])
  const passed = cases.filter(({ status }) => status === 'passed').length
  console.log(`${name}: ${passed} of ${cases.length} passed in ${Math.round((Date.now() - started) / 1000)} s`)
}
