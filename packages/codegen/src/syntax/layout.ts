import { docComment } from './text.js'

/** Code whose line breaks are still to be chosen: text, a sequence, items in brackets, or a union. */
export type Layout = string | readonly Layout[] | Group | Union

export interface Item {
  readonly body: Layout
  readonly docs?: string | undefined
}

interface Group {
  readonly brackets: '{}' | '[]' | '()'
  readonly separator: ',' | ';'
  readonly items: readonly Item[]
  /** The group on one line, or `undefined` where it can never be. */
  readonly line: string | undefined
}

interface Union {
  readonly members: readonly Layout[]
  readonly line: string | undefined
}

export const WIDTH = 120
const INDENT = '  '

function flatten(layout: Layout): string | undefined {
  if (typeof layout === 'string') return layout.includes('\n') ? undefined : layout
  if ('line' in layout) return layout.line
  const parts = layout.map(flatten)
  return parts.includes(undefined) ? undefined : parts.join('')
}

/** Items that stand on one line if they fit and have no comments, and otherwise on a line each. */
export function group(brackets: Group['brackets'], separator: Group['separator'], items: readonly Item[]): Group {
  const parts = items.map(({ body, docs }) => (docs ? undefined : flatten(body)))
  const padding = brackets === '{}' && items.length > 0 ? ' ' : ''
  const line = brackets[0] + padding + parts.join(`${separator} `) + padding + brackets[1]
  return { brackets, separator, items, line: parts.includes(undefined) || line.length > WIDTH ? undefined : line }
}

/** The members of a type, on a line each. */
export function block(items: readonly Item[]): Layout {
  return { brackets: '{}', separator: ';', items, line: undefined }
}

export function list(brackets: Group['brackets'], bodies: readonly Layout[]): Layout {
  return group(
    brackets,
    ',',
    bodies.map((body) => ({ body })),
  )
}

/** A union of types: on one line if it fits, and otherwise a member a line. */
export function union(members: readonly Layout[]): Layout {
  if (members.length < 2) return members[0] ?? 'never'
  const parts = members.map(flatten)
  return { members, line: parts.includes(undefined) ? undefined : parts.join(' | ') }
}

/** Chooses the line breaks. */
export function print(layout: Layout): string {
  const lines: string[] = []
  let line = ''
  const newLine = (indent: string, start = ''): void => {
    lines.push(line.trimEnd())
    line = indent + start
  }
  const write = (part: Layout, indent: string): void => {
    if (typeof part === 'string') {
      line += part
    } else if (!('line' in part)) {
      for (const inner of part) write(inner, indent)
    } else if (part.line !== undefined && line.length + part.line.length < WIDTH) {
      write(part.line, indent)
    } else if ('members' in part) {
      for (const member of part.members) {
        newLine(indent + INDENT, '| ')
        write(member, indent + INDENT + INDENT)
      }
    } else {
      line += part.brackets[0]
      for (const { body, docs } of part.items) {
        for (const comment of docs ? docComment(docs) : []) newLine(indent + INDENT, comment)
        newLine(indent + INDENT)
        write([body, part.separator], indent + INDENT)
      }
      newLine(indent, part.brackets[1])
    }
  }
  write(layout, '')
  return [...lines, line].join('\n')
}
