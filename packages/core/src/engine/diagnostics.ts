import { printable, QuoinError } from '@quoin/serialization'
import type { Location } from '../client/trace.js'
import type { Span } from './source.js'

/** A finding about users' files, as plain JSON. */
export interface Diagnostic extends Location {
  readonly severity: 'error' | 'warning'
  /** Stable, in kebab-case: `type-mismatch`. */
  readonly code: string
  readonly message: string
  /** A suggested fix. */
  readonly hint?: string
  /** The lines around the place, with the place underlined. */
  readonly frame?: string
}

const FRAME_WIDTH = 120

/** The span's first line, underlined, after up to two lines of context. Long lines are cut around the span. */
export function codeFrame({ source, start, end }: Span): string {
  const { line, column } = source.locate(start)
  const skipped = column > FRAME_WIDTH - 20 ? column - 41 : 0
  const gutter = String(line).length
  const show = (text: string): string => printable(text.replaceAll('\t', ' '))
  const rows: string[] = []
  for (let row = Math.max(1, line - 2); row <= line; row++) {
    const text = show((source.line(row) ?? '').slice(skipped, skipped + FRAME_WIDTH))
    rows.push(`${row === line ? '>' : ' '} ${String(row).padStart(gutter)} | ${text}`.trimEnd())
  }
  const text = (source.line(line) ?? '').slice(skipped, skipped + FRAME_WIDTH)
  const offset = column - 1 - skipped
  const marked = show(text.slice(offset, offset + end - start)).length
  rows.push(`  ${' '.repeat(gutter)} | ${' '.repeat(show(text.slice(0, offset)).length)}${'^'.repeat(marked || 1)}`)
  return rows.join('\n')
}

/** A diagnostic at a span, or about a whole file when given its path. */
export function diagnose(
  severity: Diagnostic['severity'],
  code: string,
  message: string,
  place: Span | string,
  hint?: string,
): Diagnostic {
  const where =
    typeof place === 'string'
      ? { file: place, line: 1, column: 1 }
      : { ...place.source.locate(place.start), frame: codeFrame(place) }
  return { severity, code, message, ...where, ...(hint === undefined ? {} : { hint }) }
}

export function formatDiagnostic({ file, line, column, severity, code, message, hint, frame }: Diagnostic): string {
  const head = `${file}:${line}:${column}: ${severity}[${code}]: ${message}`
  return printable([head, frame, hint && `  hint: ${hint}`].filter(Boolean).join('\n'))
}

/** Throws `COMPILE_FAILED`, listing the errors, if there are any. */
export function assertNoErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error')
  if (errors.length === 0) return
  const shown = errors.slice(0, 20).map(formatDiagnostic)
  if (errors.length > shown.length) shown.push(`and ${errors.length - shown.length} more`)
  throw new QuoinError('COMPILE_FAILED', shown.join('\n\n'), { diagnostics })
}

/** The candidate that `name` most likely misspells, if any is close. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined
  let bestDistance = Math.min(3, Math.floor(name.length / 3)) + 1
  for (const candidate of candidates) {
    if (name.length > 256 || Math.abs(candidate.length - name.length) >= bestDistance) continue
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase())
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance]
  }
  return best
}

function editDistance(left: string, right: string): number {
  let above = Array.from({ length: right.length + 1 }, (_, index) => index)
  for (let row = 1; row <= left.length; row++) {
    const current = [row]
    for (let column = 1; column <= right.length; column++) {
      const replace = (above[column - 1] ?? 0) + (left[row - 1] === right[column - 1] ? 0 : 1)
      current.push(Math.min(replace, (above[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1))
    }
    above = current
  }
  return above[right.length] ?? 0
}

/** Unwinds a compiler from an error in its source. It is no `Error`: it always becomes a diagnostic. */
export class Refusal {
  readonly diagnostic: Diagnostic

  constructor(diagnostic: Diagnostic) {
    this.diagnostic = diagnostic
  }
}

export function refuse(code: string, message: string, span: Span, hint?: string): never {
  throw new Refusal(diagnose('error', code, message, span, hint))
}
