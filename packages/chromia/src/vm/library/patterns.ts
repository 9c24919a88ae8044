import { quote, unsupported } from '@quoin/serialization'
import { checkSize, fail } from '../values.js'

const literal = (text: string): string =>
  Array.from(text, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('')

/** SQL's LIKE. Each run between two `%` is taken at its first place, so nothing backtracks. */
export function like(text: string, pattern: string): boolean {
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

const SPACE = '\\t-\\r '
/** The JVM's classes that JavaScript lacks or reads more widely, as the inside of a bracket. */
const CLASSES: Readonly<Record<string, string>> = {
  s: SPACE,
  h: '\\t\\p{Zs}\\u180e',
  v: '\\n-\\r\\x85\\u2028\\u2029',
  'p{Space}': SPACE,
  'p{Blank}': ' \\t',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Alpha}': 'a-zA-Z',
  'p{Digit}': '0-9',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{XDigit}': '0-9a-fA-F',
  'p{Punct}': '!-\\/:-@\\[-`\\{-~',
  'p{Graph}': '!-~',
  'p{Print}': ' -~',
  'p{Cntrl}': '\\0-\\x1f\\x7f',
}
const END = '(?![^])'
const BEFORE_LAST_BREAK = `(?=(?:\\r\\n|[\\n\\r\\x85\\u2028\\u2029])?${END})`
const ANCHORS: Readonly<Record<string, string>> = { A: '(?<![^])', z: END, Z: BEFORE_LAST_BREAK }
const TOKEN = /\\Q.*?(?:\\E|$)|\\[pP]\{\w+\}|\\.|\(\?[a-zA-Z>-]|\{\d+(?:,\d*)?\}\+?|[*+?]\+|&&|./gsu

function translateEscape(name: string, inClass: boolean): string {
  if (name.startsWith('Q')) return literal(name.slice(1).replace(/\\E$/, ''))
  if (!/^[a-z0-9]/i.test(name)) return literal(name)
  const own = CLASSES[name]
  if (own) return inClass ? own : `[${own}]`
  const opposite = CLASSES[name.charAt(0).toLowerCase() + name.slice(1)]
  return opposite && !inClass ? `[^${opposite}]` : (ANCHORS[name] ?? `\\${name}`)
}

/** A pattern of the JVM as JavaScript's source and flags. */
function translate(regex: string): [source: string, flags: string] {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(regex) ?? []
  let inClass = false
  let afterClassEscape = false
  const source = regex.slice(prefix.length).replace(TOKEN, (token) => {
    const loneDash = token === '-' && afterClassEscape
    afterClassEscape = inClass && /^\\[dswp]/i.test(token)
    if (token.startsWith('\\') && token.length > 1) return translateEscape(token.slice(1), inClass)
    if (inClass ? token === '[' || token === '&&' : /^\(\?|.\+$/.test(token)) {
      throw unsupported(`${quote(token)} in the regular expression ${quote(regex)}`)
    }
    if (loneDash || (!inClass && (token === ']' || token === '}'))) return literal(token)
    if (token === '[' || token === ']') inClass = token === '['
    return token === '$' && !inClass && !flags.includes('m') ? BEFORE_LAST_BREAK : token
  })
  return [source, `${flags}u`]
}

function compile(regex: string, whole: boolean): RegExp {
  const [source, flags] = translate(regex)
  try {
    // The bare pattern goes first: a stray bracket could pair with the wrapper's.
    const search = new RegExp(source, `${flags}g`)
    return whole ? new RegExp(`(?:${source})${END}`, `${flags}y`) : search
  } catch {
    return fail(`Invalid regular expression: ${regex}`)
  }
}

export const matchWhole = (text: string, regex: string): RegExpExecArray | null => compile(regex, true).exec(text)

/** `$1` and `${name}` stand for groups, and a backslash escapes. */
function expand(replacement: string, match: RegExpExecArray): string {
  return replacement.replace(
    /\\(.?)|\$(?:\{(\w+)\}|(\d*))/gs,
    (token, escaped?: string, name?: string, digits = '') => {
      if (escaped) return escaped
      if (name && match.groups && name in match.groups) return match.groups[name] ?? ''
      // A group's number is the longest that exists.
      for (let length = digits.length; length > 0; length--) {
        const group = Number(digits.slice(0, length))
        if (group < match.length) return (match[group] ?? '') + digits.slice(length)
      }
      return fail(`Invalid replacement: ${token}`)
    },
  )
}

export function replaceAll(text: string, regex: string, replacement: string): string {
  let [result, at] = ['', 0]
  for (const match of text.matchAll(compile(regex, false))) {
    result += text.slice(at, match.index) + expand(replacement, match)
    checkSize(result.length)
    at = match.index + match[0].length
  }
  return result + text.slice(at)
}
