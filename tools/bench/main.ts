// Measures Quoin beside its peers, and prints the table of docs/performance.md, which describes the arguments.
// It fails if the two sides of a row give different results. A bar that is missed is only reported.
import { cpus, loadavg, totalmem } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { alephium } from './groups/alephium.js'
import { bundles } from './groups/bundles.js'
import { codecs } from './groups/codecs.js'
import type { Group } from './groups/group.js'
import { generation, scaling } from './groups/scaling.js'
import { sbtc, stacks } from './groups/stacks.js'
import { xelis } from './groups/xelis.js'
import { cellsOf, type Row, toMarkdown } from './table.js'
import { Workspace } from './workspace.js'

const GROUPS: Record<string, Group> = { stacks, sbtc, alephium, xelis, codecs, bundles, scaling, generation }

const text = { type: 'string' } as const
const { values, positionals } = parseArgs({
  options: { sbtc: text, alphpad: text, 'node-command': text, 'node-url': text, 'silex-loop': text },
  allowPositionals: true,
})
const unknown = positionals.find((name) => !Object.hasOwn(GROUPS, name))
if (unknown) throw new Error(`There is no group ${unknown}. The groups are ${Object.keys(GROUPS).join(', ')}`)

// Exiting stops the nodes that were started, and removes the workspace.
process.once('SIGINT', () => process.exit(130))
const workspace = new Workspace()
process.once('exit', () => workspace.remove())
await workspace.fill()

const setting = {
  workspace,
  sbtc: values.sbtc && resolve(values.sbtc),
  alphpad: values.alphpad && resolve(values.alphpad),
  nodeCommand: values['node-command'],
  nodeUrl: values['node-url'],
  silexLoop: values['silex-loop'] && resolve(values['silex-loop']),
}
const [load = 0] = loadavg()
const rows: Row[] = []
for (const [name, group] of Object.entries(GROUPS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue
  for await (const row of group(setting)) {
    console.error(cellsOf(row).filter(Boolean).join(' | '))
    rows.push(row)
  }
}

const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}`
console.log(`\n${toMarkdown(rows)}\n`)
console.log(`${machine}.`)
console.log(`The load average was ${load.toFixed(1)} at the start, and the run took ${Math.round(process.uptime())} s.`)
