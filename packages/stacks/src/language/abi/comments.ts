import type { Source } from '@quoin/core/engine'
import type { Located } from '../syntax.js'

const COMMENT = /^\s*;;+ ?(.*)$/
/** Rules, commented-out code, Clarinet's annotations, and the empty keys and section titles of its template. */
const NOT_PROSE =
  /^\W*$|^\(.*\)$|^\(define-|^#\[|^\w+:$|^\W*(traits|token definitions|constants|errors|error codes|data (vars|maps)|data maps and vars|(public|private|read[ -]only) functions)\W*$/i
const PARAMETER = /^@param\s+([^\s;:]+)[\s;:-]*(.*)$/

/** A definition's comment, with its `@param name text` lines taken out. */
export interface Documentation {
  readonly text: string
  readonly parameters: ReadonlyMap<string, string>
}

function prose(comments: readonly string[]): Documentation {
  const parameters = new Map<string, string>()
  const lines: string[] = []
  for (const comment of comments) {
    const line = comment.trim()
    const [, name, description] = PARAMETER.exec(line) ?? []
    if (name !== undefined) parameters.set(name, description ?? '')
    else lines.push(NOT_PROSE.test(line) ? '' : comment.trimEnd().replace(/^@desc(ription)?\s+/, ''))
  }
  const text = lines.join('\n').replace(/\n{3,}/g, '\n\n')
  return { text: text.trim(), parameters }
}

const commentOn = (source: Source, line: number) => COMMENT.exec(source.line(line) ?? '')?.[1]

/** The comment lines directly above a form that starts its line, or else the comment after a form of one line. */
export function documentationOf(source: Source, { start, end }: Located): Documentation {
  const { line, column } = source.locate(start)
  const { text } = source
  let lineStart = start
  while (text[lineStart - 1] === ' ' || text[lineStart - 1] === '\t') lineStart--
  const above: string[] = []
  for (let row = lineStart === start - column + 1 ? line - 1 : 0; row > 0; row--) {
    const comment = commentOn(source, row)
    if (comment === undefined) break
    above.push(comment)
  }
  const leading = prose(above.reverse())
  const trailing = /[ \t]*;;+(.*)/y
  trailing.lastIndex = end
  const after = source.lineAt(end) === line ? trailing.exec(text)?.[1] : undefined
  return after === undefined ? leading : prose([after])
}

/** The comment that opens a file, if a blank line sets it apart from the first form. */
export function headerOf(source: Source): string {
  let row = 1
  while (source.line(row)?.trim() === '') row++
  const comments: string[] = []
  for (let comment = commentOn(source, row); comment !== undefined; comment = commentOn(source, ++row))
    comments.push(comment)
  return source.line(row)?.trim() === '' ? prose(comments).text : ''
}

/** `{ docs }`, or nothing where there is no text. */
export function docs(text: string | undefined): { readonly docs?: string } {
  return text ? { docs: text } : {}
}
