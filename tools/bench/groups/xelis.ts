import { limited } from '../table.js'
import type { Group } from './group.js'

/** The reference is a Rust library, which is not run here. So these bars are figures, not ratios. */
export const xelis: Group = async function* ({ workspace }) {
  const figureOf = async (work: string) => (await workspace.report('xelis', [work])).figure
  yield limited('A Silex loop of 10,000 steps', 'time', await figureOf('loop'), 0.004)
  yield limited('XELIS storage writes, a block each', 'rate', await figureOf('write'), 1 / 44_000)
}
