import { refuse, type Span } from '@quoin/core/engine'
import { ARITHMETIC } from '../../vm/arithmetic.js'
import type { Frame } from '../../vm/context.js'
import { AGGREGATES, type Aggregate, type Column, checkCardinality, select, summing } from '../../vm/select.js'
import type { Value } from '../../vm/values.js'
import { requireUnique } from '../errors.js'
import { modifierNames, requireKeyType } from '../resolve-type.js'
import { isOrdered, isSortable } from '../subtyping.js'
import type { AtNode, Item } from '../syntax/tree.js'
import { containerOf, INTEGER, mapOf, nullable, present, type Type, tupleOf } from '../types.js'
import { withRows } from './at-rows.js'
import type { AtScope, Body } from './body.js'
import { type Code, mismatch, requireValue, runOf } from './code.js'
import { expression, valueAs } from './expressions.js'
import { unset } from './members.js'
import { itemAttributeName, readLocal } from './names.js'
import { inSql, isStorable } from './sql.js'

const SUMMARIES = ['@group', '@sum', '@min', '@max', '@list', '@set', '@map']

interface Result extends Column {
  readonly type: Type
  readonly span: Span
  readonly name: string | undefined
  /** The name that it has among several results, if the source gives it none. */
  readonly implicit: string | undefined
}

function summarise(code: Code, summary: string | undefined, grouped: boolean): [Type, Aggregate | undefined] {
  const { type, span } = code
  if (summary === '@group' || summary === '@set') requireKeyType(type, span)
  if (summary === undefined || summary === '@group') return [type, undefined]
  if (summary === '@sum')
    return [type, summing((ARITHMETIC[type.kind]?.['-'] && ARITHMETIC[type.kind]?.['+']) ?? mismatch(code, 'a number'))]
  if (summary === '@list') return [containerOf('list', type), AGGREGATES.list]
  if (summary === '@set') return [containerOf('set', type), AGGREGATES.set]
  if (summary === '@map') {
    const [key, item, extra] = type.kind === 'tuple' ? type.fields : []
    if (!key || !item || extra) mismatch(code, 'a tuple of a key and a value')
    requireKeyType(key.type, span)
    return [mapOf(key.type, item.type), AGGREGATES.map]
  }
  if (!isOrdered(present(type)) && !isSortable(type)) mismatch(code, 'a value that can be ordered')
  // Without groups there is a result even for no rows.
  return [grouped ? type : nullable(type), summary === '@min' ? AGGREGATES.min : AGGREGATES.max]
}

/** With `@list`, `@set` or `@map`, a node fetches the rows, and groups and sorts them in Rell. */
const collects = (what: readonly Item[] = []): boolean =>
  what.some(({ modifiers }) => modifiers.some(({ name }) => /^@(list|set|map)$/.test(name)))

function resultsOf(body: Body, at: AtScope, what: readonly Item[]): Result[] {
  const has = (item: Item, names: readonly string[]) => item.modifiers.filter(({ name }) => names.includes(name))
  const grouped = what.some((item) => has(item, ['@group']).length > 0)
  const summarised = what.some((item) => has(item, SUMMARIES).length > 0)
  return what.map((item) => {
    const modifiers = modifierNames(item.modifiers, [...SUMMARIES, '@omit', '@sort', '@sort_desc'])
    const [summary, secondSummary] = has(item, SUMMARIES)
    const [sort, secondSort] = has(item, ['@sort', '@sort_desc'])
    const clash = secondSummary ?? secondSort
    if (clash) refuse('invalid-modifier', `${clash.name} conflicts with an earlier annotation`, clash.span)
    if (summarised && !summary)
      refuse('invalid-modifier', 'Either every result is grouped or aggregated, or none is', item.span)
    const plain = collects(what) || (!sort && !summary && !at.subquery)
    const code = inSql(body, plain, () => expression(body, item.value))
    if (summary) requireValue(code)
    const [type, aggregate] = summarise(code, summary?.name, grouped)
    if (sort && !isSortable(type)) mismatch({ ...code, type }, 'a value that can be sorted')
    const name = item.name === '_' ? undefined : item.name
    const implicit = item.name === undefined && !aggregate ? itemAttributeName(body, item.value) : undefined
    const order = sort ? (sort.name === '@sort' ? 1 : -1) : 0
    return {
      run: code.run,
      span: item.span,
      type,
      name,
      implicit,
      order,
      omit: modifiers.has('@omit'),
      group: summary?.name === '@group',
      aggregate,
    }
  })
}

function ownItems(body: Body, at: AtScope, { span }: AtNode): Result[] {
  return at.variables.map(({ local, name }) => {
    const { run, type } = readLocal(body, local, span)
    return {
      run,
      type,
      span,
      name: undefined,
      implicit: name,
      order: 0,
      omit: false,
      group: false,
      aggregate: undefined,
    }
  })
}

function requireSet(values: readonly Value[], columns: readonly Result[]): void {
  if (columns.some(({ type }, index) => values[index] === null && isStorable(type))) unset()
}

export function atExpression(body: Body, node: AtNode): Code {
  const { span, cardinality } = node
  const [at, rows, columns] = withRows(
    body,
    node,
    (scope, found) =>
      [scope, found, node.what ? resultsOf(body, scope, node.what) : ownItems(body, scope, node)] as const,
  )
  const [limit, offset] = [node.limit, node.offset].map(
    (bound) => bound && runOf<bigint>(valueAs(body, bound, INTEGER)),
  )
  if (at.subquery && collects(node.what)) refuse('no-sql', 'A subquery cannot use @list, @set or @map', span)
  if (node.what)
    requireUnique(
      columns.map((each) => ({ ...each, name: each.name ?? (each.omit ? undefined : each.implicit) })),
      'field',
    )
  const shown = columns.filter(({ omit }) => !omit)
  const [first = refuse('invalid-modifier', 'Every result is omitted', span)] = shown
  const single = shown.length === 1 && first.name === undefined
  const nameOf = (result: Result) =>
    result.name ??
    (shown.some((other) => other !== result && (other.name ?? other.implicit) === result.implicit)
      ? undefined
      : result.implicit)
  const item = single ? first.type : tupleOf(shown.map((result) => ({ name: nameOf(result), type: result.type })))
  const selection = {
    rows,
    columns,
    single,
    limit,
    offset,
    database: at.database && !collects(node.what),
    slots: at.variables.map(({ local }) => local.slot),
  }
  const many = cardinality === '@*' || cardinality === '@+'
  const run = (frame: Frame): Value => {
    const found = select(frame, selection)
    for (const each of at.database ? found : []) requireSet(single || !Array.isArray(each) ? [each] : each, shown)
    checkCardinality(cardinality, found.length)
    return many ? found : (found[0] ?? null)
  }
  return { type: many ? containerOf('list', item) : cardinality === '@?' ? nullable(item) : item, span, run }
}
