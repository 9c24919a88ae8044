import { refuse } from '@quoin/core/engine'
import type { Tokens } from './tokens.js'
import type { Header, TypeNode } from './tree.js'

function parenthesised(tokens: Tokens): TypeNode {
  const first = tokens.next()
  const fields = tokens.list(')', () => {
    const span = tokens.peek()
    return { name: tokens.label(':')?.name, type: parseType(tokens), span }
  })
  const trailingComma = tokens.at(',', -2)
  if (fields.every(({ name }) => name === undefined) && tokens.accept('->')) {
    return {
      kind: 'function',
      parameters: fields.map(({ type }) => type),
      result: parseType(tokens),
      span: tokens.since(first),
    }
  }
  const [only = tokens.unexpected("'->'")] = fields
  if (fields.length === 1 && only.name === undefined && !trailingComma) return only.type
  return { kind: 'tuple', fields, span: tokens.since(first) }
}

/** A type without the `?` that may follow it. */
export function parsePrimaryType(tokens: Tokens): TypeNode {
  const first = tokens.peek()
  if (tokens.at('(')) return parenthesised(tokens)
  if (tokens.accept('virtual') || tokens.accept('struct')) {
    tokens.expect('<')
    const mutable = first.text === 'struct' && tokens.accept('mutable')
    const of = parseType(tokens)
    tokens.expect('>')
    const span = tokens.since(first)
    return first.text === 'struct' ? { kind: 'mirror', of, mutable, span } : { kind: 'virtual', of, span }
  }
  if (first.kind !== 'name') tokens.unexpected('a type')
  const path = tokens.path()
  const generic = tokens.accept('<')
  if (generic && tokens.at('>')) tokens.unexpected('a type')
  return {
    kind: 'named',
    path,
    args: generic ? tokens.list('>', () => parseType(tokens)) : [],
    span: tokens.since(first),
  }
}

export function parseType(tokens: Tokens): TypeNode {
  const of = tokens.nested(() => parsePrimaryType(tokens))
  if (tokens.at('??')) refuse('invalid-type', 'A type cannot be nullable twice', tokens.peek())
  return tokens.accept('?') ? { kind: 'nullable', of, span: tokens.since(of.span) } : of
}

export function parseHeader(tokens: Tokens): Header {
  const label = tokens.label(':')
  if (label) return { ...label, type: parseType(tokens), explicit: true }
  const path = tokens.path()
  const of: TypeNode = { kind: 'named', path, args: [], span: tokens.since(path[0].span) }
  const type: TypeNode = tokens.accept('?') ? { kind: 'nullable', of, span: of.span } : of
  return { ...(path.at(-1) ?? path[0]), type, explicit: false }
}
