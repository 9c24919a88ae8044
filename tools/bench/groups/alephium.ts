import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { programText } from '../../ralph/program-text.js'
import { referenceAt } from '../../ralph/reference.js'
import type { Report } from '../programs/measure.js'
import { withNode } from '../server.js'
import { type Comparison, compared, type Row, skipped } from '../table.js'
import { inTurns } from '../turns.js'
import { QUOIN, type Workspace } from '../workspace.js'
import type { Group } from './group.js'

const peer = 'reference node'

const COLD: Comparison = { work: 'Process start to AlphPad compiled', unit: 'time', peer, bar: 8 }

const WORKS: Record<string, Omit<Comparison, 'peer'>> = {
  compile: { work: 'Compiling AlphPad again, warm', unit: 'time', bar: 2 },
  unitTest: { work: 'Unit tests of one Ralph function', unit: 'rate', bar: 200 },
  transaction: { work: 'Alephium transactions, to confirmation', unit: 'rate', bar: 100 },
  loop: { work: 'A Ralph loop of 10,000 steps', unit: 'time', bar: 2 },
}

const hashesOf = (contracts: readonly { readonly codeHash?: string }[]): string[] =>
  contracts.flatMap(({ codeHash }) => codeHash ?? []).sort()

async function coldCompile(workspace: Workspace, project: string, command: string): Promise<Row> {
  const code = programText(project)
  const { ours, theirs } = await inTurns({
    ours() {
      const { figure, results } = workspace.time([QUOIN, 'check', project, '--json'])
      const { contracts }: { contracts: { native?: object }[] } = JSON.parse(String(results[0]))
      return { figure, results: hashesOf(contracts.map(({ native }) => native ?? {})) }
    },
    theirs: () =>
      withNode(command, async (url, startedAt): Promise<Report> => {
        const answer = await referenceAt(url)(code)
        if (!answer.ok) throw new Error(answer.error)
        return { figure: (performance.now() - startedAt) / 1000, results: hashesOf(answer.result.contracts) }
      }),
  })
  return compared(COLD, ours, theirs)
}

async function warmRows(workspace: Workspace, referenceUrl: string, alphpad?: string): Promise<Row[]> {
  const program = join(workspace.folder, 'alphpad.ral')
  if (alphpad) writeFileSync(program, programText(alphpad))
  const rows: Row[] = []
  for (const [name, { work, unit, bar }] of Object.entries(WORKS)) {
    if (name === 'compile' && !alphpad) {
      rows.push(skipped(work, '--alphpad'))
      continue
    }
    const overHttp = (url: string) => workspace.report('alephium-http', [name, url, program])
    const { ours, served, theirs } = await inTurns({
      ours: () => workspace.report('alephium-quoin', [name, program]),
      served: () => withNode(`"${process.execPath}" "${QUOIN}" devnet --chain alephium --port {port}`, overHttp),
      theirs: () => overHttp(referenceUrl),
    })
    rows.push(
      compared({ work, unit, peer, bar }, ours, theirs),
      compared({ work: '… with Quoin over HTTP too', unit, peer }, served, theirs),
    )
  }
  return rows
}

export const alephium: Group = async function* ({ workspace, alphpad, nodeCommand, nodeUrl }) {
  yield alphpad && nodeCommand
    ? await coldCompile(workspace, alphpad, nodeCommand)
    : skipped(COLD.work, '--alphpad and --node-command')
  if (nodeUrl) yield* await warmRows(workspace, nodeUrl, alphpad)
  else if (nodeCommand) yield* await withNode(nodeCommand, (url) => warmRows(workspace, url, alphpad))
  else yield* Object.values(WORKS).map(({ work }) => skipped(work, '--node-command or --node-url'))
}
