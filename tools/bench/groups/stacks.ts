import { type Run, runOnClarinet, runOnQuoin } from '../../clarinet/vitest-run.js'
import { type Comparison, compared, skipped } from '../table.js'
import { inTurns } from '../turns.js'
import type { Group } from './group.js'

const peer = 'clarinet-sdk'

const WORKS: Record<string, Omit<Comparison, 'peer'>> = {
  start: { work: 'Process start to the first call, one contract', unit: 'time', bar: 15 },
  transfer: { work: 'Token transfers', unit: 'rate', bar: 30 },
  read: { work: 'Read-only calls', unit: 'rate', bar: 100 },
  fold: { work: 'A fold of 10,000 steps', unit: 'time', bar: 20 },
  deploy: { work: 'Deploying 1,000 lines', unit: 'time', bar: 3 },
  reset: { work: 'Reset between tests', unit: 'time', bar: 100 },
  memory: { work: 'Peak memory, over 1,000 transfers', unit: 'bytes', bar: 4 },
}

export const stacks: Group = async function* ({ workspace }) {
  for (const [name, row] of Object.entries(WORKS)) {
    const side = (program: string) => () => workspace.report(program, [name])
    const { ours, theirs } = await inTurns({ ours: side('stacks-quoin'), theirs: side('stacks-clarinet') })
    yield compared({ ...row, peer }, ours, theirs)
  }
}

export const sbtc: Group = async function* ({ sbtc: project }) {
  const work = "sbtc's own suite, whole run"
  if (!project) return yield skipped(work, '--sbtc')
  const report = ({ seconds, outcomes }: Run) => ({ figure: seconds, results: Object.entries(outcomes).sort() })
  const { ours, theirs } = await inTurns({
    ours: () => report(runOnQuoin(project, [])),
    theirs: () => report(runOnClarinet(project, [])),
  })
  yield compared({ work, unit: 'time', peer, bar: 3 }, ours, theirs)
}
