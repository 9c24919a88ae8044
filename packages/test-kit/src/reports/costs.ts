import type { Cost } from '@quoin/core/adapter'
import type { Listener, Span } from '@quoin/core/engine'
import { fuzzing, type Observer } from './observers.js'
import { formatTable } from './table.js'

/** The calls of one function that succeeded. `least` and `total` are in the chain's main unit. */
interface FunctionCost {
  calls: number
  least: number
  total: number
  /** The most that any call took of each unit. */
  most: Record<string, number>
}

/** It is JSON, so that the workers of a test run can be merged. */
export interface CostData {
  /** By `contract.function`. */
  readonly functions: Record<string, FunctionCost>
  /** By `file:line`: what the line itself took in the main unit, without the functions that it called. */
  readonly lines: Record<string, { total: number; readonly text: string }>
}

export interface CostReport extends Observer {
  readonly data: CostData
  /** A table of functions, and one of the costliest lines. */
  format(options?: { readonly lines?: number }): string
  /** @internal */ merge(other: CostData): void
}

const mainUnit = (cost: Cost): number => Object.values(cost)[0] ?? 0

/** Collects costs by function and by line from the devnets it observes. */
export function createCostReport(): CostReport {
  const data: CostData = { functions: {}, lines: {} }
  const addFunction = (name: string, { calls, least, total, most }: FunctionCost): void => {
    const known = data.functions[name] ?? { calls: 0, least, total: 0, most: {} }
    data.functions[name] = known
    known.calls += calls
    known.total += total
    known.least = Math.min(known.least, least)
    for (const [unit, amount] of Object.entries(most)) known.most[unit] = Math.max(known.most[unit] ?? 0, amount)
  }
  const addLine = (place: string, text: string, total: number): void => {
    data.lines[place] ??= { total: 0, text }
    data.lines[place].total += total
  }

  const open: { readonly name: string; readonly cost: Cost; step?: Span }[] = []
  let charged = 0
  /** What was spent since the last report belongs to the step that was running. */
  const charge = (spent: number): void => {
    const step = open.at(-1)?.step
    if (step && spent > charged && fuzzing.runs === 0) {
      const line = step.source.lineAt(step.start)
      addLine(`${step.source.path}:${line}`, step.source.line(line)?.trim().slice(0, 70) ?? '', spent - charged)
    }
    charged = spent
  }
  const listener: Listener = {
    enter(frame, cost) {
      charge(mainUnit(cost))
      open.push({ name: `${frame.contract}.${frame.function}`, cost: { ...cost } })
    },
    step(span, spent) {
      charge(spent)
      const call = open.at(-1)
      if (call) call.step = span
    },
    exit({ failure }, cost) {
      charge(mainUnit(cost))
      const call = open.pop()
      if (!call || failure || fuzzing.runs > 0) return
      const most = Object.fromEntries(
        Object.entries(cost).map(([unit, total]) => [unit, total - (call.cost[unit] ?? 0)]),
      )
      addFunction(call.name, { calls: 1, least: mainUnit(most), total: mainUnit(most), most })
    },
  }
  return {
    listener,
    data,
    format: ({ lines = 15 } = {}) => formatCosts(data, lines),
    merge({ functions, lines }) {
      for (const [name, cost] of Object.entries(functions)) addFunction(name, cost)
      for (const [place, { text, total }] of Object.entries(lines)) addLine(place, text, total)
    },
  }
}

function formatCosts({ functions, lines }: CostData, lineCount: number): string {
  const sorted = Object.entries(functions).sort(([a], [b]) => (a < b ? -1 : 1))
  const unitsOf = ({ most }: FunctionCost): string => Object.keys(most).join()
  // Chains have units of their own, so each set of units gets a table.
  const tables = [...new Set(sorted.map(([, cost]) => unitsOf(cost)))].map((units) => {
    const [main, ...others] = units.split(',')
    const rows = sorted
      .filter(([, cost]) => unitsOf(cost) === units)
      .map(([name, { calls, least, total, most }]) => [
        name,
        calls,
        least,
        Math.round(total / calls),
        ...Object.values(most),
      ])
    return formatTable(
      ['Function', 'calls', `min ${main}`, 'mean', 'max', ...others.map((unit) => `max ${unit}`)],
      rows,
    )
  })
  const costliest = Object.entries(lines)
    .sort(([, a], [, b]) => b.total - a.total)
    .slice(0, lineCount)
  const rows = costliest.map(([place, { total, text }]) => [place, total, text])
  return [...tables, ...(rows.length > 0 ? [formatTable(['Line', 'total', ''], rows)] : [])].join('\n\n')
}
