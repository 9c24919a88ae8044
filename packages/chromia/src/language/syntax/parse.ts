import { refuse, type Source } from '@quoin/core/engine'
import { parseExpression, parseModifiers } from './expression-syntax.js'
import { parseBlock } from './statement-syntax.js'
import { type Token, Tokens } from './tokens.js'
import type {
  AttributeNode,
  Clause,
  Definition,
  DefinitionOf,
  Expression,
  FileNode,
  ImportTarget,
  Modifier,
  Name,
} from './tree.js'
import { parseHeader, parseType } from './type-syntax.js'

const KEYWORD_MODIFIERS = ['abstract', 'override', 'mutable']
const OUTDATED = new Map([
  ['class', 'entity'],
  ['record', 'struct'],
  ['include', 'import'],
])

type Common = Pick<Definition, 'modifiers' | 'docs' | 'name' | 'span'>

function attribute(tokens: Tokens): AttributeNode {
  const modifiers = parseModifiers(tokens, KEYWORD_MODIFIERS)
  return { ...parseHeader(tokens), modifiers, initial: tokens.accept('=') ? parseExpression(tokens) : undefined }
}

function clause(tokens: Tokens, indexed: boolean): Clause {
  const kind = tokens.peek().text
  if (indexed && (kind === 'key' || kind === 'index')) {
    tokens.next()
    if (tokens.at(';')) tokens.unexpected('an attribute')
    return { kind, attributes: tokens.list(';', () => attribute(tokens)) }
  }
  const attributes = [attribute(tokens)]
  tokens.expect(';')
  return { kind: 'attribute', attributes }
}

function valueAfterEquals(tokens: Tokens): Expression {
  tokens.expect('=')
  const value = parseExpression(tokens)
  tokens.expect(';')
  return value
}

function routine(tokens: Tokens, kind: 'function' | 'operation' | 'query', common: Common): Definition {
  const path = kind !== 'function' ? ([tokens.name()] as const) : tokens.at('(') ? undefined : tokens.path()
  tokens.expect('(')
  const parameters = tokens.list(')', () => attribute(tokens))
  const result = kind !== 'operation' && tokens.accept(':') ? parseType(tokens) : undefined
  const { returns } = tokens
  let body: DefinitionOf<'function'>['body']
  if (kind !== 'operation' && tokens.at('=')) body = { value: valueAfterEquals(tokens) }
  else if (kind !== 'function' || !tokens.accept(';')) body = { block: parseBlock(tokens) }
  const returnsValue = tokens.returns > returns || (body !== undefined && 'value' in body)
  return { ...common, ...path?.at(-1), kind, path, parameters, result, returnsValue, body }
}

function importTarget(tokens: Tokens): ImportTarget {
  const [alias, path, wildcard] = [tokens.label(':'), tokens.path(), tokens.accept('.')]
  if (wildcard) tokens.expect('*')
  return { alias, path, wildcard }
}

function importOf(tokens: Tokens, common: Common): Definition {
  const alias = tokens.label(':')
  let carets = 0
  while (tokens.accept('^')) carets++
  const relative = carets > 0 || tokens.accept('.')
  if (carets > 0 && tokens.at('.') && tokens.peek(1).kind === 'name') tokens.next()
  const module = !relative || tokens.peek().kind === 'name' ? tokens.path().map(({ name }) => name) : []
  let targets: DefinitionOf<'import'>['targets']
  if (tokens.accept('.')) {
    if (tokens.accept('*')) targets = '*'
    else {
      tokens.expect('{')
      if (tokens.at('}')) tokens.unexpected('a name')
      targets = tokens.list('}', () => importTarget(tokens))
    }
  }
  tokens.expect(';')
  return {
    ...common,
    kind: 'import',
    alias,
    up: relative ? carets : undefined,
    module,
    targets,
    span: tokens.since(common.span),
  }
}

function docsOf({ docs }: Token): string | undefined {
  return (
    docs
      ?.split(/\r?\n/)
      .map((line) => line.trim().replace(/^\* ?/, ''))
      .join('\n')
      .trim() || undefined
  )
}

function definition(
  tokens: Tokens,
  first = tokens.peek(),
  modifiers: readonly Modifier[] = parseModifiers(tokens, KEYWORD_MODIFIERS),
): Definition {
  const keyword = tokens.peek()
  const common: Common = { modifiers, docs: docsOf(first), name: '', span: keyword }
  const today = OUTDATED.get(keyword.text)
  if (today) refuse('outdated-keyword', `'${keyword.text}' is no longer Rell`, keyword, `Write '${today}'`)
  for (const kind of ['function', 'operation', 'query'] as const) {
    if (tokens.accept(kind)) return routine(tokens, kind, common)
  }
  for (const kind of ['entity', 'object', 'struct'] as const) {
    if (!tokens.accept(kind)) continue
    const name = tokens.name()
    // `entity x (log)` is the older spelling of `@log entity x`.
    if (tokens.at('(') && tokens.at(')', 1)) tokens.unexpected("'{'")
    const older = kind === 'entity' && tokens.accept('(') ? tokens.list(')', () => tokens.name()) : []
    const all = [...modifiers, ...older.map((flag) => ({ ...flag, name: `@${flag.name}`, args: [] }))]
    if (kind === 'entity' && tokens.at(';'))
      refuse('unsupported', 'Entities of other blockchains (@external) are not supported', name.span)
    return { ...common, ...name, modifiers: all, kind, clauses: tokens.braced(() => clause(tokens, kind === 'entity')) }
  }
  if (tokens.accept('enum')) {
    const name = tokens.name()
    tokens.expect('{')
    return { ...common, ...name, kind: 'enum', values: tokens.list('}', () => tokens.name()) }
  }
  if (tokens.accept('val')) {
    return {
      ...common,
      ...tokens.name(),
      kind: 'constant',
      type: tokens.accept(':') ? parseType(tokens) : undefined,
      value: valueAfterEquals(tokens),
    }
  }
  if (tokens.accept('namespace')) {
    const path: readonly Name[] = tokens.at('{') ? [] : tokens.path()
    return { ...common, kind: 'namespace', path, body: tokens.nested(() => tokens.braced(() => definition(tokens))) }
  }
  return tokens.accept('import') ? importOf(tokens, common) : tokens.unexpected('a definition')
}

/** Reads a file, or throws a `Refusal` for its first syntax error. */
export function parseFile(source: Source): FileNode {
  const tokens = new Tokens(source)
  const first = tokens.peek()
  const modifiers = parseModifiers(tokens, KEYWORD_MODIFIERS)
  const definitions: Definition[] = []
  const header = tokens.accept('module') ? { modifiers, span: tokens.since(first) } : undefined
  if (header) tokens.expect(';')
  else if (first.kind !== 'end') definitions.push(definition(tokens, first, modifiers))
  while (tokens.peek().kind !== 'end') definitions.push(definition(tokens))
  return { header, definitions }
}

/** Whether a file is a module of its own, even if its definitions do not parse. */
export function hasModuleHeader(source: Source): boolean {
  const tokens = new Tokens(source)
  parseModifiers(tokens, KEYWORD_MODIFIERS)
  return tokens.at('module')
}
