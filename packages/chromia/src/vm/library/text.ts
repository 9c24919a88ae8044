import { quote } from '@quoin/serialization'
import { toUtf8 } from '@quoin/serialization/gtv'
import { checkSize, fail } from '../values.js'
import { checkIndex, checkRange, checkRepeat } from './bounds.js'
import { type Library, typed } from './entry.js'
import { format } from './format.js'

// The JVM trims separators and the control characters 28 to 31, but not a byte order mark.
const isSpace = (character: string): boolean =>
  /[\t-\r\p{Z}]/u.test(character) || (character >= '\x1c' && character <= '\x1f')

function trim(text: string): string {
  let [start, end] = [0, text.length]
  while (start < end && isSpace(text.charAt(start))) start++
  while (start < end && isSpace(text.charAt(end - 1))) end--
  return text.slice(start, end)
}

/** The difference of the first characters that differ, or else of the lengths. */
function difference(left: string, right: string): bigint {
  for (let index = 0; index < left.length && index < right.length; index++) {
    if (left[index] !== right[index]) return BigInt(left.charCodeAt(index) - right.charCodeAt(index))
  }
  return BigInt(left.length - right.length)
}

/** An empty delimiter also stands before the first character and after the last. */
const split = (text: string, delimiter: string): string[] =>
  delimiter ? text.split(delimiter) : ['', ...text.split(''), '']

function decode(bytes: Uint8Array, ignoreErrors = false): string {
  try {
    return new TextDecoder('utf-8', { fatal: !ignoreErrors, ignoreBOM: true }).decode(bytes)
  } catch {
    return fail(`The bytes are not UTF-8: ${quote(decode(bytes, true))}`)
  }
}

export const textLibrary: Library = {
  'text.from_bytes(bytes: byte_array, ignore_errors?: boolean): text': decode,
  'text#to_bytes(): byte_array': toUtf8,
  'text#empty(): boolean': (text: string) => text === '',
  'text#size(): integer': (text: string) => BigInt(text.length),
  'text#upper_case(): text': (text: string) => text.toUpperCase(),
  'text#lower_case(): text': (text: string) => text.toLowerCase(),
  'text#trim(): text': trim,
  'text#reversed(): text': (text: string) => [...text].reverse().join(''),
  'text#compare_to(other: text): integer': difference,
  'text#contains(text: text): boolean': (text: string, part: string) => text.includes(part),
  'text#starts_with(prefix: text): boolean': (text: string, prefix: string) => text.startsWith(prefix),
  'text#ends_with(suffix: text): boolean': (text: string, suffix: string) => text.endsWith(suffix),
  'text#char_at(index: integer): integer': (text: string, index: bigint) =>
    BigInt(text.charCodeAt(checkIndex(text, index))),
  'text#index_of(text: text, start?: integer): integer': (text: string, part: string, start?: bigint) =>
    BigInt(text.indexOf(part, start === undefined ? 0 : checkIndex(text, start))),
  'text#last_index_of(text: text, max?: integer): integer': (text: string, part: string, max?: bigint) =>
    BigInt(text.lastIndexOf(part, max === undefined ? text.length : checkIndex(text, max))),
  'text#sub(start: integer, end?: integer): text': (text: string, start: bigint, end?: bigint) =>
    text.slice(...checkRange(text, start, end)),
  'text#repeat(n: integer): text': (text: string, count: bigint) => text.repeat(checkRepeat(text, count)),
  'text#split(delimiter: text): list<text>': split,
  'text#replace(old_value: text, new_value: text): text': (text: string, old: string, replacement: string) => {
    const parts = split(text, old)
    checkSize(text.length + (parts.length - 1) * (replacement.length - old.length))
    return parts.join(replacement)
  },
  'text#format(...args: anything): text': typed(
    ({ args }) =>
      (pattern: string, ...values) =>
        format(pattern, args, values),
  ),
}
