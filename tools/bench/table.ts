import { deepStrictEqual } from 'node:assert/strict'
import type { Report } from './programs/measure.js'

/** How a figure is shown. Less is better in each, since a rate is kept as the time of one run. */
export type Unit = 'time' | 'rate' | 'bytes' | 'times'

export interface Row {
  readonly work: string
  readonly quoin: string
  readonly peer?: string
  readonly ratio?: string
  readonly bar?: string
  readonly verdict?: string
}

const digits = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 })

function scaled(value: number, units: readonly string[]): string {
  const step = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log10(value) / 3)))
  return `${digits(value / 1000 ** step)} ${units[step]}`
}

const SHOW: Record<Unit, (figure: number) => string> = {
  time: (seconds) => scaled(seconds * 1e6, ['µs', 'ms', 's']),
  rate: (seconds) => `${digits(1 / seconds)}/s`,
  bytes: (bytes) => scaled(Math.round(bytes), ['B', 'kB', 'MB']),
  times: (ratio) => `${digits(ratio)}x`,
}

const verdictOf = (met: boolean): string => (met ? 'met' : 'MISSED')

export interface Comparison {
  readonly work: string
  readonly unit: Unit
  readonly peer: string
  /** How many times better than the peer Quoin should be. */
  readonly bar?: number
}

/** Throws unless both sides gave the same results. */
export function compared({ work, unit, peer, bar }: Comparison, ours: Report, theirs: Report): Row {
  if (ours.results.length === 0) throw new Error(`${work}: there are no results to compare`)
  deepStrictEqual(ours.results, theirs.results)
  const ratio = theirs.figure / ours.figure
  return {
    work,
    quoin: SHOW[unit](ours.figure),
    peer: `${peer}, ${SHOW[unit](theirs.figure)}`,
    ratio: SHOW.times(ratio),
    ...(bar && { bar: SHOW.times(bar), verdict: verdictOf(ratio >= bar) }),
  }
}

/** A figure that should stay within a limit, whatever a peer's is. */
export function limited(work: string, unit: Unit, figure: number, limit?: number, peer?: [string, number]): Row {
  return {
    work,
    quoin: SHOW[unit](figure),
    ...(peer && { peer: `${peer[0]}, ${SHOW[unit](peer[1])}`, ratio: SHOW.times(peer[1] / figure) }),
    ...(limit && {
      bar: `${unit === 'rate' ? 'at least' : 'at most'} ${SHOW[unit](limit)}`,
      verdict: verdictOf(figure <= limit),
    }),
  }
}

export const skipped = (work: string, needs: string): Row => ({ work, quoin: `skipped: needs ${needs}` })

export const cellsOf = ({ work, quoin, peer = '', ratio = '', bar = '', verdict = '' }: Row): string[] => [
  work,
  quoin,
  peer,
  ratio,
  bar,
  verdict,
]

export function toMarkdown(rows: readonly Row[]): string {
  const head = ['Work', 'Quoin', 'Peer', 'Ratio', 'Bar', 'Verdict']
  const body = rows.map(cellsOf)
  const widths = head.map((title, column) => Math.max(title.length, ...body.map((cells) => cells[column]?.length ?? 0)))
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n')
}
