import { type Comparison, compared } from '../table.js'
import { inTurns } from '../turns.js'
import type { Group } from './group.js'

const WORKS: Record<string, Comparison> = {
  tuple: { work: 'Encoding and decoding a tuple', unit: 'rate', peer: 'stacks.js', bar: 8 },
  list: { work: 'Encoding and decoding a list of 1,000', unit: 'rate', peer: 'stacks.js', bar: 8 },
  mail: { work: 'EIP-712 digest of the Mail example', unit: 'rate', peer: 'viem', bar: 3 },
}

export const codecs: Group = async function* ({ workspace }) {
  for (const [name, row] of Object.entries(WORKS)) {
    const side = (which: string) => () => workspace.report('codecs', [name, which])
    const { ours, theirs } = await inTurns({ ours: side('quoin'), theirs: side('peer') })
    yield compared(row, ours, theirs)
  }
}
