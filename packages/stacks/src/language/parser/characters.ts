import { Problem, type Problems } from '../problems.js'

/** A run of what a deploy transaction cannot carry: its source is printable ASCII, tabs and line feeds. */
const FORBIDDEN = /\r|[^\t\n\r -~]+/g

function explain(text: string, start: number, run: string): Problem {
  const at = { start, end: start + run.length }
  if (run === '\r') {
    return new Problem(
      'invalid-character',
      at,
      'The chain refuses carriage returns',
      'Save the file with LF line endings',
    )
  }
  const digits = (run.codePointAt(0) ?? 0).toString(16).toUpperCase()
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start)
  const message = `The chain refuses the character U+${digits.padStart(4, '0')}: source is ASCII`
  if (before.includes(';;')) return new Problem('invalid-character', at, `${message}, in comments too`)
  const hint = before.includes('"') ? `In a UTF-8 string, write it as u"\\u{${digits}}"` : undefined
  return new Problem('invalid-character', at, message, hint)
}

/** Reports the characters that no deployed contract can hold. Line endings are reported once. */
export function checkCharacters(text: string, problems: Problems): void {
  let sawReturn = false
  for (const { 0: run, index } of text.matchAll(FORBIDDEN)) {
    if (problems.isFull) return
    if (run === '\r' && sawReturn) continue
    sawReturn ||= run === '\r'
    problems.add(explain(text, index, run))
  }
}
