import { quote, unsupported } from '@quoin/serialization'
import { fail } from '../values.js'
import type { Library } from './entry.js'

const DAY = 86_400_000
/** Before this the JVM's calendar is the Julian one. */
const GREGORIAN_START = -12_219_292_800_000
const MONTHS = 'January February March April May June July August September October November December'
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'

/** A run of one pattern letter, or text that stands for itself. */
type Piece = { readonly letter: string; readonly width: number } | string

function piecesOf(pattern: string): Piece[] {
  if (/[^\t -~]/.test(pattern)) fail(`Illegal character in the time format ${quote(pattern)}`)
  return Array.from(pattern.matchAll(/''|'((?:[^']|'')*)'|([a-zA-Z])\2*|./g), ([token, quoted, letter]) => {
    if (token === "'") fail('Unclosed quoted region in a time format')
    if (letter === undefined) return (quoted ?? token).replaceAll("''", "'")
    return 'yMwWDdEuaHhmsS'.includes(letter)
      ? { letter, width: token.length }
      : fail(`Illegal format character '${letter}' in a time format`)
  })
}

/** The names of a field that is written as a word, from its first value on. */
function wordsOf({ letter, width }: Exclude<Piece, string>): string[] | undefined {
  if (letter === 'a') return ['AM', 'PM']
  return letter === 'E' ? WEEKDAYS.split(' ') : letter === 'M' && width > 2 ? ['', ...MONTHS.split(' ')] : undefined
}

const midnight = (year: number, month: number, day: number): number => new Date(0).setUTCFullYear(year, month, day)
/** Weeks start on Sunday, and the first week of a period is the one that holds its first day. */
const startOfWeek = (day: number): number => day - new Date(day).getUTCDay() * DAY
const weekSince = (first: number, ms: number): number => Math.floor((ms - startOfWeek(first)) / (7 * DAY)) + 1

function inRange(ms: number): number {
  if (ms >= GREGORIAN_START && ms < 8e15) return ms
  throw unsupported('A time before 15 October 1582, or after the year 250,000')
}

function fieldsAt(ms: number): Readonly<Record<string, number>> {
  const date = new Date(inRange(ms))
  const [year, month, hour] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCHours()]
  const inNextYear = weekSince(midnight(year + 1, 0, 1), ms) === 1
  return {
    y: year,
    M: month + 1,
    w: inNextYear ? 1 : weekSince(midnight(year, 0, 1), ms),
    W: weekSince(midnight(year, month, 1), ms),
    D: Math.floor((ms - midnight(year, 0, 1)) / DAY) + 1,
    d: date.getUTCDate(),
    E: date.getUTCDay(),
    u: date.getUTCDay() || 7,
    a: hour < 12 ? 0 : 1,
    H: hour,
    h: hour % 12 || 12,
    m: date.getUTCMinutes(),
    s: date.getUTCSeconds(),
    S: date.getUTCMilliseconds(),
  }
}

function toText(pattern: string, ms: bigint): string {
  const pieces = piecesOf(pattern)
  const fields = fieldsAt(Number(ms))
  const spell = (piece: Piece): string => {
    if (typeof piece === 'string') return piece
    const { letter, width } = piece
    const value = fields[letter] ?? 0
    const word = wordsOf(piece)?.[value]
    return (
      word?.slice(0, width < 4 ? 3 : undefined) ??
      String(letter === 'y' && width === 2 ? value % 100 : value).padStart(width, '0')
    )
  }
  return pieces.map(spell).join('')
}

/** A field out of its range carries into the next, and one that is absent is as on 1 January 1970. */
function timeOf({
  y = 1970,
  M,
  w,
  W,
  D,
  d,
  E,
  u,
  a = 0,
  H,
  h = 0,
  m = 0,
  s = 0,
  S = 0,
}: Partial<Record<string, number>>): number {
  const weekday = u === undefined ? E : u % 7
  let day = D !== undefined && d === undefined ? midnight(y, 0, D) : midnight(y, (M ?? 1) - 1, d ?? 1)
  if (d === undefined && D === undefined) {
    const week = W ?? w
    if (week !== undefined)
      day = startOfWeek(W === undefined ? midnight(y, 0, 1) : day) + (7 * (week - 1) + (weekday ?? 0)) * DAY
    else if (weekday !== undefined) day += ((weekday - new Date(day).getUTCDay() + 7) % 7) * DAY
  }
  return day + (((H ?? (h === 12 ? 0 : h) + 12 * a) * 60 + m) * 60 + s) * 1000 + S
}

const isNumber = (piece: Piece | undefined): boolean => typeof piece === 'object' && !wordsOf(piece)

/** Text after the pattern's end is ignored. */
function parse(pattern: string, text: string): bigint | null {
  const pieces = piecesOf(pattern)
  const fields: Record<string, number> = {}
  let rest = text
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece === 'string') {
      if (!rest.startsWith(piece)) return null
      rest = rest.slice(piece.length)
      continue
    }
    const { letter, width } = piece
    const words = wordsOf(piece)
    const spellings = words?.filter(Boolean).flatMap((word) => [word, word.slice(0, 3)])
    // Only a number that another follows at once is held to its width.
    const [found] =
      new RegExp(`^(?:${spellings?.join('|') ?? `\\d{1,${isNumber(pieces[index + 1]) ? width : 9}}`})`, 'i').exec(
        rest,
      ) ?? []
    if (found === undefined) return null
    const value = words?.findIndex((word) => word.toLowerCase().startsWith(found.toLowerCase())) ?? Number(found)
    // A node reads a year below 100 by its own clock, as at most 20 years ahead. Here that is fixed at 2045.
    fields[letter] = letter === 'y' && value < 100 ? value + (value > 45 ? 1900 : 2000) : value
    rest = rest.slice(found.length)
  }
  return BigInt(inRange(timeOf(fields)))
}

const toTime = (pattern: string, text: string): bigint =>
  parse(pattern, text) ?? fail(`Unparseable date: ${quote(text)}`)

/** A `rell.time.format` is held as its pattern. */
export const timeLibrary: Library = {
  'rell.time.format(pattern: text): rell.time.format': (pattern: string) => {
    piecesOf(pattern)
    return pattern
  },
  'rell.time.format#to_text(): text': (pattern: string) => pattern,
  'rell.time.format#ms_to_text(ms: integer): text': toText,
  'rell.time.format#text_to_ms(text: text): integer': toTime,
  'rell.time.format#text_to_ms_or_null(text: text): integer?': parse,
  'rell.time.ms_to_text(pattern: text, ms: integer): text': toText,
  'rell.time.text_to_ms(pattern: text, text: text): integer': toTime,
  'rell.time.text_to_ms_or_null(pattern: text, text: text): integer?': parse,
}
