import { run } from '../../repo/run.js'
import { compared, limited } from '../table.js'
import { inTurns } from '../turns.js'
import type { Group } from './group.js'

const work = 'A Silex loop of 10,000 steps'

export const xelis: Group = async function* ({ workspace, silexLoop }) {
  const alone = async (name: string): Promise<number> =>
    (await inTurns({ ours: () => workspace.report('xelis', [name]) })).ours.figure
  if (silexLoop) {
    const { ours, theirs } = await inTurns({
      ours: () => workspace.report('xelis', ['loop']),
      theirs: async () => JSON.parse(await run(silexLoop, ['projects/counter/sums.slx'], workspace.folder)),
    })
    yield compared({ work, unit: 'time', peer: 'xelis-vm', bar: 0.5 }, ours, theirs)
  } else {
    yield limited(work, 'time', await alone('loop'), 0.004)
  }
  // The reference's chain library is not run here, so this bar is a figure, not a ratio.
  yield limited('XELIS storage writes, a block each', 'rate', await alone('write'), 1 / 44_000)
}
