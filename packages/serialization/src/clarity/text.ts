import { quote } from '../errors.js'
import { ClarityError } from './errors.js'
import { type AsciiValue, asciiValue, type Utf8Value, utf8Value } from './values.js'

function checkCharacters(text: string, forbidden: RegExp, type: string): string {
  const found = forbidden.exec(text)
  if (!found) return text
  throw new ClarityError('INVALID_CHARACTER', `a ${type} cannot hold ${quote(found[0])} (character ${found.index + 1})`)
}

/** Returns `text` if it is printable ASCII, tabs, line feeds, form feeds and carriage returns. */
export const asciiText = (text: string): string => checkCharacters(text, /[^\t\n\f\r -~]/u, 'string-ascii')

/** A `string-ascii`, which holds only what `asciiText` lets pass. */
export const checkedAscii = (text: string): AsciiValue => asciiValue(asciiText(text))

/** A `string-utf8`, which holds anything but half a surrogate pair. */
export const checkedUtf8 = (text: string): Utf8Value => utf8Value(checkCharacters(text, /\p{Cs}/u, 'string-utf8'))
