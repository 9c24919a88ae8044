import { refuse } from '@quoin/core/engine'
import { literalOf } from './literals.js'
import { MAX_NESTING, type Tokens } from './tokens.js'
import type { AtNode, Cardinality, Expression, Item, Modifier, When } from './tree.js'
import { parsePrimaryType } from './type-syntax.js'

/** From the loosest to the tightest. */
const LEVELS = [
  ['or'],
  ['and'],
  ['==', '!=', '<', '>', '<=', '>=', '===', '!=='],
  ['in', 'not in'],
  ['?:'],
  ['&'],
  ['+', '-'],
  ['*', '/', '%'],
]
const CARDINALITIES: readonly Cardinality[] = ['@?', '@*', '@+']
export const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=']

export function parseExpression(tokens: Tokens): Expression {
  return tokens.nested(() => binary(tokens, 0))
}

function binary(tokens: Tokens, lowest: number): Expression {
  let left = unary(tokens)
  for (let length = 0; ; length++) {
    const negated = tokens.at('not') && tokens.at('in', 1)
    const operator = negated ? 'not in' : tokens.peek().text
    const level = LEVELS.findIndex((operators) => operators.includes(operator))
    if (level < lowest) return left
    tokens.limit(length)
    if (negated) tokens.next()
    tokens.next()
    left = { kind: 'binary', operator, left, right: binary(tokens, level + 1), span: tokens.since(left.span) }
  }
}

/** Notes an assignment for the loops around it. */
export function assigned(tokens: Tokens, target: Expression): Expression {
  if (target.kind === 'name') tokens.assigned.push(target.name)
  return target
}

function unary(tokens: Tokens): Expression {
  const first = tokens.peek()
  if (['+', '-', 'not', '++', '--'].includes(first.text)) {
    const operator = tokens.next().text
    const operand = tokens.nested(() => unary(tokens))
    const span = tokens.since(first)
    if (operator !== '++' && operator !== '--') return { kind: 'unary', operator, operand, span }
    return {
      kind: 'increment',
      operator: operator === '++' ? '+' : '-',
      target: assigned(tokens, operand),
      postfix: false,
      span,
    }
  }
  if (tokens.accept('if')) {
    const condition = parseCondition(tokens)
    const yes = parseExpression(tokens)
    tokens.expect('else')
    return { kind: 'if', condition, yes, no: parseExpression(tokens), span: tokens.since(first) }
  }
  if (!tokens.at('when')) return parseOperand(tokens)
  const result = (): Expression => {
    const value = parseExpression(tokens)
    if (!tokens.at('}')) tokens.expect(';')
    return value
  }
  return { kind: 'when', ...parseWhen(tokens, result) }
}

export function parseCondition(tokens: Tokens): Expression {
  tokens.expect('(')
  const condition = parseExpression(tokens)
  tokens.expect(')')
  return condition
}

export function parseWhen<Result>(tokens: Tokens, result: () => Result): When<Result> {
  const first = tokens.next()
  const subject = tokens.at('(') ? parseCondition(tokens) : undefined
  const cases = tokens.braced(() => {
    const span = tokens.peek()
    if (tokens.at('->')) tokens.unexpected('a condition')
    const otherwise = tokens.accept('else')
    if (otherwise) tokens.expect('->')
    return { conditions: otherwise ? [] : tokens.list('->', () => parseExpression(tokens)), result: result(), span }
  })
  return { subject, cases, span: tokens.since(first) }
}

export function parseModifiers(tokens: Tokens, keywords: readonly string[] = []): Modifier[] {
  const modifiers: Modifier[] = []
  for (let first = tokens.peek(); ; first = tokens.peek()) {
    if (keywords.includes(first.text)) modifiers.push({ name: tokens.next().text, args: [], span: first })
    else if (tokens.accept('@')) {
      const name = `@${tokens.name().name}`
      const args =
        tokens.at('(') && opensArguments(tokens) && tokens.next() ? tokens.list(')', () => parseExpression(tokens)) : []
      modifiers.push({ name, args, span: tokens.since(first) })
    } else return modifiers
  }
}

/** An annotation takes only literals and names, so in `@sum (a + b)` the parenthesis starts the expression. */
function opensArguments(tokens: Tokens): boolean {
  let ahead = 1
  const plain = ({ kind, text } = tokens.peek(ahead)) =>
    (kind !== 'symbol' && kind !== 'end') || /^([.,]|true|false|null)$/.test(text)
  while (plain()) ahead++
  return tokens.at(')', ahead) && !tokens.at('.', 1) && !/^[-,)+*/%]$/.test(tokens.peek(ahead + 1).text)
}

/** Items up to `)`. `operators` may follow an item's name; with `dotted`, the name may start with a dot. */
export function parseItems(
  tokens: Tokens,
  operators: readonly string[],
  { dotted = false, annotated = false } = {},
): Item[] {
  return tokens.list(')', () => {
    const first = tokens.peek()
    const modifiers = annotated ? parseModifiers(tokens) : []
    const dot = dotted && tokens.at('.') ? 1 : 0
    const labelled = tokens.peek(dot).kind === 'name' && operators.includes(tokens.peek(dot + 1).text)
    if (labelled && dot) tokens.next()
    const [name, operator] = labelled ? [tokens.next().text, tokens.next().text] : []
    const value: Expression = tokens.at('*') ? { kind: 'wildcard', span: tokens.next() } : parseExpression(tokens)
    return { name, operator, modifiers, value, span: tokens.since(first) }
  })
}

const bare = (value: Expression): Item => ({
  name: undefined,
  operator: undefined,
  modifiers: [],
  value,
  span: value.span,
})
const cardinalityAt = (tokens: Tokens) =>
  tokens.at('@') ? (CARDINALITIES.find((symbol) => tokens.at(symbol.charAt(1), 1)) ?? '@') : undefined

function atExpression(
  tokens: Tokens,
  from: readonly Item[],
  cardinality: Cardinality,
  first: Expression['span'],
  full: boolean,
): AtNode {
  for (const symbol of `${cardinality}{`) tokens.expect(symbol)
  const where = tokens.list('}', () => parseExpression(tokens))
  let what: Item[] | undefined
  if (full && tokens.accept('(')) {
    if (tokens.at(')')) tokens.unexpected('an expression')
    what = parseItems(tokens, ['='], { annotated: true })
  } else if (full && tokens.accept('.')) {
    const [head, ...rest] = tokens.path()
    const start: Expression = { kind: 'attribute', ...head }
    what = [bare(rest.reduce<Expression>((base, name) => ({ kind: 'member', base, safe: false, ...name }), start))]
  }
  const bound = (keyword: string) => (full && tokens.accept(keyword) ? parseExpression(tokens) : undefined)
  const [earlyLimit, offset] = [bound('limit'), bound('offset')]
  return {
    kind: 'at',
    target: !full,
    from,
    cardinality,
    where,
    what,
    limit: earlyLimit ?? bound('limit'),
    offset,
    span: tokens.since(first),
  }
}

/** Whether a name is followed by type arguments and then a call or a member, rather than by a comparison. */
function isGenericType(tokens: Tokens): boolean {
  if (!tokens.at('<', 1)) return false
  for (let ahead = 2, angles = 1, round = 0; ahead < MAX_NESTING * 4; ahead++) {
    const { kind, text } = tokens.peek(ahead)
    if (text === '<') angles++
    else if (text === '>' && --angles === 0)
      return round === 0 && (tokens.at('(', ahead + 1) || tokens.at('.', ahead + 1))
    else if (text === '(') round++
    else if (text === ')' && --round < 0) return false
    else if (kind !== 'name' && !/^([>).,:?]|\?\?|->|struct|virtual|mutable)$/.test(text)) return false
  }
  return false
}

function collection(tokens: Tokens): Expression {
  const first = tokens.next()
  if (tokens.accept(':')) {
    tokens.expect(']')
    return { kind: 'map', entries: [], span: tokens.since(first) }
  }
  const items: Expression[] = []
  const entries: [Expression, Expression][] = []
  tokens.list(']', () => {
    const item = parseExpression(tokens)
    if (items.length > 0 || (entries.length === 0 && !tokens.at(':'))) return items.push(item)
    tokens.expect(':')
    return entries.push([item, parseExpression(tokens)])
  })
  const span = tokens.since(first)
  return entries.length > 0 ? { kind: 'map', entries, span } : { kind: 'list', items, span }
}

function parenthesised(tokens: Tokens, full: boolean): Expression {
  const first = tokens.next()
  if (tokens.at(')')) tokens.unexpected('an expression')
  const items = parseItems(tokens, ['=', ':'], { annotated: true })
  const cardinality = cardinalityAt(tokens)
  if (cardinality && items.every(({ operator }) => operator !== '='))
    return atExpression(tokens, items, cardinality, first, full)
  const source = items.find(({ operator, modifiers }) => operator === ':' || modifiers.length > 0)
  if (source)
    refuse(
      'syntax',
      "Only the sources of an at-expression take 'name:' or annotations",
      source.span,
      "A tuple's field is named with '='",
    )
  const [only] = items
  if (only && items.length === 1 && only.name === undefined && !tokens.at(',', -2)) return only.value
  return { kind: 'tuple', items, span: tokens.since(first) }
}

function head(tokens: Tokens, full: boolean): Expression {
  const first = tokens.peek()
  const literal = literalOf(first)
  if (literal) return { kind: 'literal', ...literal, span: tokens.next() }
  if (tokens.at('struct') || tokens.at('virtual') || (first.kind === 'name' && isGenericType(tokens))) {
    return { kind: 'type', type: parsePrimaryType(tokens), span: tokens.since(first) }
  }
  if (first.kind === 'name') return { kind: 'name', ...tokens.name() }
  if (tokens.at('(')) return parenthesised(tokens, full)
  if (tokens.at('[')) return collection(tokens)
  if (tokens.accept('$')) return { kind: 'dollar', span: first }
  if (tokens.accept('.')) return { kind: 'attribute', name: tokens.name().name, span: tokens.since(first) }
  if (!tokens.accept('create')) tokens.unexpected('an expression')
  const path = tokens.path()
  tokens.expect('(')
  return { kind: 'create', path, args: parseItems(tokens, ['='], { dotted: true }), span: tokens.since(first) }
}

/** An expression without operators. Unless `full`, it is the target of `update` or `delete`, which ends before `(`. */
export function parseOperand(tokens: Tokens, full = true): Expression {
  const first = tokens.peek()
  let base = head(tokens, full)
  for (let length = 0; ; length++) {
    tokens.limit(length)
    const { text } = tokens.peek()
    const cardinality = cardinalityAt(tokens)
    if (cardinality) base = atExpression(tokens, [bare(base)], cardinality, first, full)
    else if (tokens.accept('.') || tokens.accept('?.')) {
      base = { kind: 'member', base, name: tokens.name().name, safe: text === '?.', span: tokens.since(first) }
    } else if (full && tokens.accept('(')) {
      base = { kind: 'call', callee: base, args: parseItems(tokens, ['=']), span: tokens.since(first) }
    } else if (tokens.accept('[')) {
      const index = parseExpression(tokens)
      tokens.expect(']')
      base = { kind: 'subscript', base, index, span: tokens.since(first) }
    } else if (tokens.accept('!!') || tokens.accept('??')) {
      base = { kind: 'unary', operator: text, operand: base, span: tokens.since(first) }
    } else if (tokens.accept('++') || tokens.accept('--')) {
      base = {
        kind: 'increment',
        operator: text === '++' ? '+' : '-',
        target: assigned(tokens, base),
        postfix: true,
        span: tokens.since(first),
      }
    } else return base
  }
}
