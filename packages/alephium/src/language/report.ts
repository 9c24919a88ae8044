import { closestName, type Diagnostic, diagnose, type Source, type Span } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { MAX_ERRORS } from './limits.js'

/** A stretch of the program. Offsets run on from one file to the next, so a number is enough to find the file. */
export interface Range {
  readonly at: number
  readonly end: number
}

/** A hint that takes a search is a function, and is only worked out if its error is reported. */
export type Hint = string | (() => string | undefined) | undefined

/** Abandons the statement or declaration in hand. `Report.guard` records it, and the compiler goes on to the next. */
export class Rejection extends QuoinError {
  readonly rule: string
  /** Absent where the cause has been reported already. */
  readonly range: Range | undefined
  readonly hint: Hint

  constructor(rule: string, message: string, range: Range | undefined, hint?: Hint) {
    super('COMPILE_FAILED', message, {})
    this.rule = rule
    this.range = range
    this.hint = hint
  }
}

export function reject(rule: string, message: string, range: Range, hint?: Hint): never {
  throw new Rejection(rule, message, range, hint)
}

/** Gives up on something that depends on an earlier error, without a second message. */
export function abandon(): never {
  throw new Rejection('earlier-error', 'This depends on an earlier error', undefined)
}

export function didYouMean(name: string, candidates: () => Iterable<string>): Hint {
  return () => {
    const closest = closestName(name, candidates())
    return closest && `Did you mean \`${closest}\`?`
  }
}

export interface Finding {
  readonly rule: string
  readonly message: string
  readonly range: Range
  readonly hint?: string | undefined
}

/** The files of one compilation, and the errors found in them. */
export class Report {
  readonly errors: Finding[] = []
  /** Counts repeated and silent errors too, so a phase can tell whether its part went well. */
  failures = 0
  readonly #files: { readonly source: Source; readonly base: number }[] = []
  readonly #seen = new Set<string>()

  /** Adds a file and gives the offset of its first character. */
  open(source: Source): number {
    const last = this.#files.at(-1)
    const base = last ? last.base + last.source.text.length + 1 : 0
    this.#files.push({ source, base })
    return base
  }

  span({ at, end }: Range): Span {
    let low = 0
    let high = this.#files.length - 1
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if ((this.#files[middle]?.base ?? 0) <= at) low = middle
      else high = middle - 1
    }
    const file = this.#files[low]
    if (!file) throw new QuoinError('INTERNAL', 'A place was asked of a compilation without files', {})
    return { source: file.source, start: at - file.base, end: end - file.base }
  }

  get full(): boolean {
    return this.errors.length >= MAX_ERRORS
  }

  /** An inherited function is checked once for each heir, so the same error may come several times. */
  error(rule: string, message: string, range: Range, hint?: Hint): void {
    this.failures++
    const key = `${range.at} ${message}`
    if (this.full || this.#seen.has(key)) return
    this.#seen.add(key)
    this.errors.push({ rule, message, range, hint: typeof hint === 'function' ? hint() : hint })
  }

  /** Runs one part of the work. If it is rejected, that is recorded and there is no result. */
  guard<T>(work: () => T): T | undefined {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof Rejection)) throw error
      if (error.range) this.error(error.rule, error.message, error.range, error.hint)
      else this.failures++
      return undefined
    }
  }

  /** Reports each item whose name an earlier one has, and gives the rest by name. */
  unique<T extends Range & { readonly name: { readonly text: string } }>(
    items: Iterable<T>,
    what: string,
  ): Map<string, T> {
    const byName = new Map<string, T>()
    for (const item of items) {
      const first = byName.get(item.name.text)
      if (!first) byName.set(item.name.text, item)
      else this.error('duplicate-name', `The ${what} \`${item.name.text}\` is defined twice`, item, this.seeAlso(first))
    }
    return byName
  }

  /** As `file:line`. */
  lineOf(range: Range): string {
    const { source, start } = this.span(range)
    return `${source.path}:${source.lineAt(start)}`
  }

  seeAlso(other: Range): Hint {
    return () => `The other one is at ${this.lineOf(other)}`
  }

  diagnostic(severity: Diagnostic['severity'], { rule, message, range, hint }: Finding): Diagnostic {
    return diagnose(severity, rule, message, this.span(range), hint)
  }
}
