/**
 * Times the deploy of one contract of a project: parse, check and top level, with costs metered, warm.
 *
 *     tsx tools/clarity-language/speed.ts <project folder> <contract name>
 */
import { resolve } from 'node:path'
import { diskFiles } from '@quoin/chains/node'
import { Chainstate } from '../../packages/stacks/src/ledger/chainstate.js'
import { addressIn, nameIn } from '../../packages/stacks/src/project/ids.js'
import { readProject } from '../../packages/stacks/src/project/index.js'

const RUNS = 300

const [folder = '.', name] = process.argv.slice(2)
const { units } = readProject(diskFiles, [resolve(folder)])
const subject = units.find(({ id }) => nameIn(id) === name)
if (!subject) throw new Error('usage: speed <project folder> <contract name>')

const chain = new Chainstate()
chain.openBlock()
for (const unit of units.slice(0, units.indexOf(subject))) chain.install(unit)

const before = chain.journal.snapshot()
const times = Array.from({ length: RUNS }, (_, run) => {
  chain.journal.restore(before)
  const started = performance.now()
  const { status } = chain.publish({ ...subject, id: `${subject.id}-${run}` }, chain.context(addressIn(subject.id)))
  if (status === 'halt') throw new Error(`${subject.id} does not deploy`)
  return performance.now() - started
}).sort((a, b) => a - b)

const lines = subject.source.text.split('\n').length
const [fastest = 0, median = 0] = [times[0], times[RUNS / 2]]
console.log(
  `${lines} lines, ${subject.source.text.length} bytes: median ${median.toFixed(1)} ms, fastest ${fastest.toFixed(1)} ms`,
)
