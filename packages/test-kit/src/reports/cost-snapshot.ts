import { diskFiles, writeAtomically } from '@quoin/chains/node'
import { QuoinError } from '@quoin/core'
import { decodeText } from '@quoin/core/engine'
import type { CostReport } from './costs.js'
import { formatTable } from './table.js'

const VERSION = 1

type Costs = Record<string, Record<string, number>>

export interface CostSnapshotOptions {
  /**
   * `'all'` stores this run's costs, `'new'` only those of functions that the file lacks, and `'none'` writes nothing,
   * so that a function that the file lacks fails. The default is `'none'` where `CI` is set, else `'new'`.
   */
  readonly update?: 'all' | 'new' | 'none'
}

function isRecordOf(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && Object.values(value).every(isItem)
}

/** Format 1 is `{ "version": 1, "costs": { "contract.function": { unit: the most that a call took } } }`. */
function readSnapshot(path: string): Costs {
  const bytes = diskFiles.read(path)
  if (!bytes) return {}
  const refuse = (problem: string): QuoinError =>
    new QuoinError('INVALID_COST_SNAPSHOT', `${path} ${problem}`, { path })
  let parsed: { version?: unknown; costs?: unknown }
  try {
    parsed = Object(JSON.parse(decodeText(bytes).text))
  } catch (error) {
    throw refuse(`is not JSON: ${Object(error).message}`)
  }
  const { version, costs } = parsed
  if (typeof version === 'number' && version > VERSION) throw refuse(`has format ${version}, which needs a newer Quoin`)
  if (version !== VERSION || !isRecordOf(costs, (cost) => isRecordOf(cost, Number.isFinite))) {
    throw refuse('is not a cost snapshot')
  }
  return costs as Costs
}

/** Throws `COST_GREW` if any function took more of any unit than the file allows. Functions that did not run keep their entry. */
export function checkCostSnapshot(report: CostReport, path: string, options: CostSnapshotOptions = {}): void {
  const { update = process.env.CI ? 'none' : 'new' } = options
  const stored = readSnapshot(path)
  const next = { ...stored }
  const grown: [string, string, number | string, number][] = []
  for (const [name, { most }] of Object.entries(report.data.functions)) {
    const allowed = stored[name]
    if (update === 'all' || (update === 'new' && !allowed)) next[name] = most
    for (const [unit, amount] of Object.entries(most)) {
      const limit = next[name]?.[unit]
      if (limit === undefined || amount > limit) grown.push([name, unit, limit ?? 'absent', amount])
    }
  }
  if (grown.length > 0) {
    const table = formatTable(['Function', 'unit', 'stored', 'now'], grown)
    throw new QuoinError('COST_GREW', `Costs are above those in ${path}. Update it if that is meant.\n${table}`, {
      grown,
    })
  }
  if (JSON.stringify(next) === JSON.stringify(stored)) return
  const costs = Object.fromEntries(Object.entries(next).sort(([a], [b]) => (a < b ? -1 : 1)))
  writeAtomically(path, `${JSON.stringify({ version: VERSION, costs }, null, 2)}\n`)
}
