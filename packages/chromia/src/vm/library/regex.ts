import type { Context } from '../context.js'
import type { Pattern, Regex, Repetition } from './regex-syntax.js'

/** Whether the rest of the pattern matches from a place. */
type Rest = (at: number) => boolean

export interface Match {
  readonly start: number
  readonly end: number
  /** The whole match first. */
  readonly groups: readonly (string | undefined)[]
}

/**
 * Backtracks as the JVM does, but pays a step for each try. JavaScript's own matcher could not be stopped, and some
 * patterns take it years.
 */
class Matcher {
  groups: readonly (string | undefined)[]
  readonly #context: Context
  readonly #text: string

  constructor(context: Context, { names }: Regex, text: string) {
    this.#context = context
    this.#text = text
    this.groups = names.map(() => undefined)
  }

  /** Where an atom ends, or -1. */
  #past(test: RegExp, at: number): number {
    this.#context.charge(1)
    test.lastIndex = at
    return test.test(this.#text) ? test.lastIndex : -1
  }

  /** Goes on, and forgets the groups that were captured meanwhile if that fails. */
  #tentatively(attempt: () => boolean): boolean {
    const { groups } = this
    if (attempt()) return true
    this.groups = groups
    return false
  }

  /** A repeated atom needs no recursion, however long the text is. */
  #run(test: RegExp, { min, max, lazy }: Repetition, start: number, rest: Rest): boolean {
    const ends: number[] = []
    for (let count = 0, at = start; at >= 0; count++) {
      if (count >= min && lazy && rest(at)) return true
      if (count >= min && !lazy) ends.push(at)
      const next = count < max ? this.#past(test, at) : -1
      at = next === at && count >= min ? -1 : next
    }
    return ends.findLast(rest) !== undefined
  }

  #repeat(repetition: Repetition, count: number, at: number, rest: Rest): boolean {
    const { inner, min, max, lazy } = repetition
    // A turn that takes no text ends the loop.
    const again: Rest = (end) => (end === at ? rest(end) : this.#repeat(repetition, count + 1, end, rest))
    if (count < min) return this.match(inner, at, again)
    return (lazy && rest(at)) || (count < max && this.match(inner, at, again)) || (!lazy && rest(at))
  }

  #sequence(parts: readonly Pattern[], index: number, at: number, rest: Rest): boolean {
    const part = parts[index]
    return part ? this.match(part, at, (end) => this.#sequence(parts, index + 1, end, rest)) : rest(at)
  }

  #behind(inner: Pattern, at: number): boolean {
    for (let start = at; start >= 0; start--) if (this.match(inner, start, (end) => end === at)) return true
    return false
  }

  /** Where the first match from a place ends, or -1. */
  first(pattern: Pattern, at: number): number {
    let found = -1
    this.match(pattern, at, (end) => {
      found = end
      return true
    })
    return found
  }

  match(pattern: Pattern, at: number, rest: Rest): boolean {
    if (pattern.kind === 'atom') {
      const end = this.#past(pattern.test, at)
      return end >= 0 && rest(end)
    }
    this.#context.charge(1)
    switch (pattern.kind) {
      case 'sequence':
        return this.#sequence(pattern.parts, 0, at, rest)
      case 'choice':
        return pattern.parts.some((part) => this.match(part, at, rest))
      case 'repeat':
        return pattern.inner.kind === 'atom'
          ? this.#run(pattern.inner.test, pattern, at, rest)
          : this.#repeat(pattern, 0, at, rest)
      case 'group':
        return this.match(pattern.inner, at, (end) =>
          this.#tentatively(() => {
            this.groups = this.groups.with(pattern.index, this.#text.slice(at, end))
            return rest(end)
          }),
        )
      case 'reference': {
        const group = this.groups[pattern.index]
        const here = this.#text.slice(at, at + (group?.length ?? 0))
        return (
          (pattern.ignoreCase ? here.toLowerCase() === group?.toLowerCase() : here === group) && rest(at + here.length)
        )
      }
      case 'atomic':
        return this.#tentatively(() => {
          const end = this.first(pattern.inner, at)
          return end >= 0 && rest(end)
        })
      case 'look':
        return this.#tentatively(() => {
          const found = pattern.behind ? this.#behind(pattern.inner, at) : this.first(pattern.inner, at) >= 0
          return found === pattern.wanted && rest(at)
        })
    }
  }
}

export function matchWhole(context: Context, regex: Regex, text: string): Match | undefined {
  const matcher = new Matcher(context, regex, text)
  const matches = matcher.match(regex.pattern, 0, (end) => end === text.length)
  return matches ? { start: 0, end: text.length, groups: matcher.groups.with(0, text) } : undefined
}

export function* matchAll(context: Context, regex: Regex, text: string): Iterable<Match> {
  for (let start = 0; start <= text.length; ) {
    const matcher = new Matcher(context, regex, text)
    const end = matcher.first(regex.pattern, start)
    if (end >= 0) yield { start, end, groups: matcher.groups.with(0, text.slice(start, end)) }
    start = end > start ? end : start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1)
  }
}
