import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository } from '../../repo/run.js'
import { limited, type Unit } from '../table.js'
import { inTurns } from '../turns.js'
import { QUOIN } from '../workspace.js'
import type { Group } from './group.js'

const WORKS: Record<string, { work: string; unit: Unit; limit?: number }> = {
  stacks: { work: 'The millionth Stacks transfer, over the thousandth', unit: 'times', limit: 2 },
  alephium: { work: 'The 50,000th Alephium transaction, over the thousandth', unit: 'times', limit: 2 },
  kept: { work: 'Heap kept for each Stacks transfer', unit: 'bytes' },
  undone: { work: 'Heap kept for each one that is reverted', unit: 'bytes' },
  snapshot: { work: 'Snapshot and revert with 100,000 holders, over 100', unit: 'times', limit: 2 },
  source: { work: 'Compiling 54,000 lines of Ralph, over 5,400', unit: 'times' },
}

export const scaling: Group = async function* ({ workspace }) {
  for (const [name, { work, unit, limit }] of Object.entries(WORKS)) {
    const { figure } = await workspace.report('scaling', [name], ['--expose-gc', '--max-old-space-size=4096'])
    yield limited(work, unit, figure, limit)
  }
}

export const generation: Group = async function* ({ workspace }) {
  const folder = join(workspace.folder, 'hundred')
  mkdirSync(folder)
  for (const name of ['token-faucet', 'collection']) {
    const source = readFileSync(join(repository, 'apps/examples/stacks/contracts', `${name}.clar`), 'utf8')
    for (let copy = 0; copy < 50; copy++) {
      // Members are renamed in each copy, so that no two contracts have the same types.
      const renamed = source.replace(/token-faucet|(?<=\()get-[a-z-]+|amount|title/g, `$&-${copy}`)
      writeFileSync(join(folder, `${name}-${copy}.clar`), renamed)
    }
  }
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }))

  const { generated, checked } = await inTurns({
    generated() {
      rmSync(join(folder, 'generated'), { recursive: true, force: true })
      return workspace.time([QUOIN, 'generate', '--offline'], folder)
    },
    checked: () => workspace.time([join(repository, 'node_modules/typescript/bin/tsc')], folder),
  })
  yield limited('`quoin generate` for 100 contracts', 'time', generated.figure, 3)
  yield limited('`tsc` over those clients', 'time', checked.figure, 10)
}
