import { quote } from '../errors.js'
import { ClarityError } from './errors.js'
import { type AsciiValue, asciiValue, type Utf8Value, utf8Value } from './values.js'

function checkCharacters(text: string, forbidden: RegExp, type: string): string {
  const found = forbidden.exec(text)
  if (!found) return text
  throw new ClarityError('INVALID_CHARACTER', `a ${type} cannot hold ${quote(found[0])} (character ${found.index + 1})`)
}

/** A `string-ascii`, which holds printable ASCII, tab, line feed, form feed and carriage return. */
export const checkedAscii = (text: string): AsciiValue =>
  asciiValue(checkCharacters(text, /[^\t\n\f\r -~]/u, 'string-ascii'))

/** A `string-utf8`, which holds anything but half a surrogate pair. */
export const checkedUtf8 = (text: string): Utf8Value => utf8Value(checkCharacters(text, /\p{Cs}/u, 'string-utf8'))
