import type { Context } from '../context.js'
import { checkSize, Dictionary, fail } from '../values.js'
import type { Library } from './entry.js'
import { type Match, matchAll, matchWhole } from './regex.js'
import { literal, parseRegex, type Regex } from './regex-syntax.js'

/** SQL's LIKE. Each run between two `%` is taken at its first place, so nothing backtracks. */
function like(text: string, pattern: string): boolean {
  const runs = ['']
  for (const [, escaped, plain = ''] of pattern.matchAll(/\\(.?)|(.)/gsu)) {
    if (plain === '%') runs.push('')
    else runs.push(runs.pop() + (plain === '_' ? '.' : literal(escaped ?? plain)))
  }
  let at = 0
  return runs.every((run, index) => {
    const search = new RegExp(index === runs.length - 1 ? `${run}$` : run, index === 0 ? 'suy' : 'sug')
    search.lastIndex = at
    const found = search.test(text)
    at = search.lastIndex
    return found
  })
}

/** `$1` and `${name}` stand for groups, and a backslash escapes. */
function expand(replacement: string, { names }: Regex, { groups }: Match): string {
  return replacement.replace(
    /\\(.?)|\$(?:\{(\w+)\}|(\d*))/gs,
    (token, escaped?: string, name?: string, digits = '') => {
      if (escaped) return escaped
      if (name && names.includes(name)) return groups[names.indexOf(name)] ?? ''
      // A group's number is the longest that exists.
      for (let length = digits.length; length > 0; length--) {
        const group = Number(digits.slice(0, length))
        if (group < groups.length) return (groups[group] ?? '') + digits.slice(length)
      }
      return fail(`Invalid replacement: ${token}`)
    },
  )
}

function replaceAll(this: Context, text: string, source: string, replacement: string): string {
  const regex = parseRegex(source)
  let [result, at] = ['', 0]
  for (const match of matchAll(this, regex, text)) {
    result += text.slice(at, match.start) + expand(replacement, regex, match)
    checkSize(result.length)
    at = match.end
  }
  return result + text.slice(at)
}

export const patternLibrary: Library = {
  'text#like(pattern: text): boolean': like,
  'text#matches(regex: text): boolean'(text: string, source: string) {
    return matchWhole(this, parseRegex(source), text) !== undefined
  },
  'text#match_groups(regex: text): list<text>?'(text: string, source: string) {
    return matchWhole(this, parseRegex(source), text)?.groups.map((group) => group ?? '') ?? null
  },
  'text#match_named_groups(regex: text): map<text, text>?'(text: string, source: string) {
    const regex = parseRegex(source)
    const pairs = matchWhole(this, regex, text)?.groups.map((group, index) => [regex.names[index], group])
    return pairs ? new Dictionary(pairs.filter((pair) => !pair.includes(undefined))) : null
  },
  'text#regex_replace(regex: text, replacement: text): text': replaceAll,
}
