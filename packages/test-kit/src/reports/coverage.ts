import type { Listener, Outline, Span } from '@quoin/core/engine'
import type { Observer } from './observers.js'

interface Counter {
  readonly line: number
  /** One count, or for a branch one for each arm. */
  readonly hits: number[]
}

type Kind = 'steps' | 'branches' | 'functions'
/** By file, kind and place. It is JSON, so that the workers of a test run can be merged. */
export type CoverageData = Record<string, Record<Kind, Record<string, Counter>>>

export interface Coverage extends Observer {
  /** The report in the lcov format, which genhtml and most CI services read. */
  lcov(): string
  /** How many lines and branch arms there are in each file, and how many of them ran. */
  summary(): { file: string; lines: readonly [ran: number, all: number]; branches: readonly [number, number] }[]
  /** @internal */ readonly data: CoverageData
  /** @internal */ merge(other: CoverageData): void
}

const bump = ({ hits }: Counter, index: number, by = 1): void => {
  hits[index] = (hits[index] ?? 0) + by
}
const ran = (counts: readonly number[]): readonly [number, number] => [counts.filter(Boolean).length, counts.length]

/** A line ran as often as the expression on it that ran most. */
function lineHits(steps: Record<string, Counter>): [line: number, hits: number][] {
  const lines = new Map<number, number>()
  for (const { line, hits } of Object.values(steps)) lines.set(line, Math.max(lines.get(line) ?? 0, ...hits))
  return [...lines].sort(([a], [b]) => a - b)
}

function formatFile(file: string, { steps, branches, functions }: CoverageData[string]): string {
  const lines = lineHits(steps)
  const named = Object.entries(functions).sort(([, a], [, b]) => a.line - b.line)
  const forks = Object.entries(branches).sort(([a], [b]) => Number.parseInt(a, 10) - Number.parseInt(b, 10))
  const totals = (prefix: string, counts: number[]): string[] => [
    `${prefix}F:${counts.length}`,
    `${prefix}H:${ran(counts)[0]}`,
  ]
  return [
    'TN:',
    `SF:${file.replace(/[\r\n]/g, ' ')}`,
    ...named.map(([name, { line }]) => `FN:${line},${name}`),
    ...named.map(([name, { hits }]) => `FNDA:${hits[0]},${name}`),
    ...totals(
      'FN',
      named.flatMap(([, { hits }]) => hits),
    ),
    ...forks.flatMap(([, { line, hits }], block) =>
      hits.map((count, arm) => `BRDA:${line},${block},${arm},${hits.some(Boolean) ? count : '-'}`),
    ),
    ...totals(
      'BR',
      forks.flatMap(([, { hits }]) => hits),
    ),
    ...lines.map(([line, hits]) => `DA:${line},${hits}`),
    ...totals(
      'L',
      lines.map(([, hits]) => hits),
    ),
    'end_of_record\n',
  ].join('\n')
}

/** Collects line, branch and function coverage of every contract that is deployed or run on the devnets it observes. */
export function createCoverage(): Coverage {
  const data: CoverageData = Object.create(null)
  const counterIn = (file: string, kind: Kind, key: string, line: number, arms: number): Counter => {
    data[file] ??= { steps: {}, branches: {}, functions: Object.create(null) }
    data[file][kind][key] ??= { line, hits: Array(arms).fill(0) }
    return data[file][kind][key]
  }
  const counter = (kind: Kind, { source, start, end }: Span, arms = 1, key = `${start}-${end}`): Counter =>
    counterIn(source.path, kind, key, source.lineAt(start), arms)

  const steps = new WeakMap<Span, Counter>()
  const outlines = new WeakMap<Outline, Map<string, Counter>>()
  const functionsOf = (outline: Outline): Map<string, Counter> => {
    let functions = outlines.get(outline)
    if (!functions) {
      for (const span of outline.steps) steps.set(span, counter('steps', span))
      for (const { span, arms } of outline.branches) counter('branches', span, arms)
      functions = new Map(outline.functions.map(({ name, span }) => [name, counter('functions', span, 1, name)]))
      outlines.set(outline, functions)
    }
    return functions
  }

  // Code without an outline has no source of the user's: a generated script, a boot contract.
  const listener: Listener = {
    enter({ outline, function: name }) {
      const called = outline && functionsOf(outline()).get(name)
      if (called) bump(called, 0)
    },
    step(span) {
      const known = steps.get(span) ?? data[span.source.path]?.steps[`${span.start}-${span.end}`]
      if (known) bump(known, 0)
    },
    branch({ source, start, end }, arm) {
      const known = data[source.path]?.branches[`${start}-${end}`]
      if (known) bump(known, arm)
    },
  }
  const files = (): [string, CoverageData[string]][] => Object.entries(data).sort(([a], [b]) => (a < b ? -1 : 1))
  return {
    listener,
    data,
    lcov: () =>
      files()
        .map(([file, counters]) => formatFile(file, counters))
        .join(''),
    summary: () =>
      files().map(([file, { steps, branches }]) => ({
        file,
        lines: ran(lineHits(steps).map(([, hits]) => hits)),
        branches: ran(Object.values(branches).flatMap(({ hits }) => hits)),
      })),
    merge(other) {
      for (const [file, kinds] of Object.entries(other)) {
        for (const kind of ['steps', 'branches', 'functions'] as const) {
          for (const [key, { line, hits }] of Object.entries(kinds[kind])) {
            for (const [arm, count] of hits.entries()) bump(counterIn(file, kind, key, line, hits.length), arm, count)
          }
        }
      }
    },
  }
}
