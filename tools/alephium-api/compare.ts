// Sends the same requests to a fresh reference node and to Quoin's node API, and compares the answers.
//   tsx --conditions=quoin-source tools/alephium-api/compare.ts --node URL [--steps N --seed N] [--record FILE]
// Without --steps the requests are a tour of the routes. --replay FILE stands in for --node.
import { readFileSync, writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { BlockFlow } from '../../packages/alephium/src/ledger/index.js'
import { createNodeHandler } from '../../packages/alephium/src/node/index.js'
import { type Exchange, Replay } from '../../packages/alephium/src/node/testing/replay.js'
import { pushLimits } from './limits.js'
import { Session } from './session.js'
import { setUp, TOPICS } from './tour.js'
import { walk } from './walk.js'

const text = { type: 'string' } as const
const { values } = parseArgs({ options: { node: text, steps: text, seed: text, record: text, replay: text } })

async function askReference(url: string): Promise<Exchange[]> {
  const session = new Session(url)
  const stage = await setUp(session)
  if (values.steps) {
    await pushLimits(session, stage.code)
    await walk(session, stage.vault, Number(values.steps), Number(values.seed ?? 1))
  } else {
    for (const [topic, visit] of Object.entries(TOPICS)) {
      session.topic = topic
      await visit(stage)
    }
  }
  return session.exchanges
}

const source = values.replay ?? values.node
if (!source) throw new Error('Give --node URL or --replay FILE')
const exchanges: Exchange[] = values.replay ? JSON.parse(readFileSync(source, 'utf8')) : await askReference(source)
if (values.record) writeFileSync(values.record, `[\n${exchanges.map((one) => JSON.stringify(one)).join(',\n')}\n]\n`)

const replay = new Replay(createNodeHandler(new BlockFlow()))
let differences = 0
for (const [index, exchange] of exchanges.entries()) {
  const difference = await replay.check(exchange)
  if (!difference) continue
  differences++
  console.log(`#${index} (${exchange.topic}) ${exchange.method} ${exchange.path}\n  ${difference.problem}`)
}
const refusals = exchanges.filter(({ status }) => status !== 200).length
console.log(`${exchanges.length} requests, ${refusals} of them refused by the reference: ${differences} differences`)
process.exitCode = differences > 0 ? 1 : 0
