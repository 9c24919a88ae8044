/**
 * Times the deploy of one contract of a project: parse, check and top level, with costs metered, warm.
 *
 *     npx tsx --conditions=quoin-source tools/clarity-language/speed.ts <project folder> <contract name>
 */
import { resolve } from 'node:path'
import { diskFiles } from '@quoin/chains/node'
import { Chainstate } from '../../packages/stacks/src/ledger/chainstate.js'
import { addressIn, nameIn } from '../../packages/stacks/src/project/ids.js'
import { readProject, type Unit } from '../../packages/stacks/src/project/index.js'

const RUNS = 300

const [folder = '.', name] = process.argv.slice(2)
const { units } = readProject(diskFiles, [resolve(folder)])
const subject = units.find(({ id }) => nameIn(id) === name)
if (!subject) throw new Error('usage: speed <project folder> <contract name>')

const chain = new Chainstate()
chain.openBlock()
for (const unit of units.slice(0, units.indexOf(subject))) chain.install(unit)

const before = chain.journal.snapshot()

function timedDeploy(unit: Unit): number {
  chain.journal.restore(before)
  const started = performance.now()
  const { status } = chain.publish(unit, chain.context(addressIn(unit.id)))
  if (status === 'halt') throw new Error(`${unit.id} does not deploy`)
  return performance.now() - started
}

for (let run = 0; run < RUNS; run++) timedDeploy(subject)
const usage = process.cpuUsage()
const times = Array.from({ length: RUNS }, () => timedDeploy(subject)).sort((a, b) => a - b)
const { user, system } = process.cpuUsage(usage)

const { text } = subject.source
const [fastest, median, cpu] = [times[0], times[RUNS / 2], (user + system) / 1000 / RUNS].map((ms) => ms?.toFixed(1))
console.log(`${text.split('\n').length} lines: ${cpu} ms of CPU on average; median ${median} ms, fastest ${fastest} ms`)
