import { refuse } from '@quoin/core/engine'
import type { Context, Run } from '../../vm/context.js'
import { itemsOf } from '../../vm/iteration.js'
import { Closure, checkSize, Dictionary, fail, type Value } from '../../vm/values.js'
import type { Module } from '../app.js'
import { requireKeyType } from '../resolve-type.js'
import { isAssignable } from '../subtyping.js'
import type { Expression, NodeOf, Path } from '../syntax/tree.js'
import {
  BOOLEAN,
  containerOf,
  functionOf,
  itemOf,
  mapOf,
  NOTHING,
  present,
  simple,
  TEXT,
  type Type,
  UNIT,
} from '../types.js'
import type { Body } from './body.js'
import { type Code, mismatch, widened } from './code.js'
import { value, valueAs } from './expressions.js'

type Call = NodeOf<'call'>

/** The arguments in the order of `names`. The first is required. */
function argumentsOf({ args, span }: Call, names: readonly string[]): [Expression, Expression | undefined] {
  const [first, second] = names.map(
    (name, index) => args.find((arg, at) => (arg.name === undefined ? at === index : arg.name === name))?.value,
  )
  if (!first || args.length !== (second ? 2 : 1))
    refuse('wrong-arguments', `The function takes (${names.join(', ')})`, span)
  return [first, second]
}

const isCollection = (type: Type): boolean => /^(list|set|map)$/.test(present(type).kind)
const isEmpty = (item: Value): boolean =>
  item === null || (item instanceof Dictionary ? item.size === 0 : Array.isArray(item) && item.length === 0)

function requirement(body: Body, node: Call, filled: boolean): Code {
  const [subject, text] = argumentsOf(node, ['value', 'message'])
  const code = widened(value(body, subject))
  const condition = code.type.kind === 'boolean' && !filled
  const counted = filled && isCollection(code.type)
  if (!condition && !counted && code.type.kind !== 'nullable')
    mismatch(code, filled ? 'a collection, or a value that may be null' : 'a boolean, or a value that may be null')
  const [message] = body.branch(undefined, () => text && valueAs(body, text, TEXT))
  if (text?.kind === 'literal' && typeof text.value === 'string') body.site.compilation.messages.push(text.value)
  if (!condition || body.analysesDeeply) body.learn(condition ? code.whenTrue : code.implies)
  const run: Run = (frame) => {
    const result = code.run(frame)
    if (condition ? result : counted ? !isEmpty(result) : result !== null) return condition ? undefined : result
    return fail(String(message?.run(frame) ?? 'Requirement error'), 'RequireFailed')
  }
  return { type: condition ? UNIT : present(code.type), span: node.span, run }
}

function existence(body: Body, node: Call, wanted: boolean): Code {
  const [operand] = argumentsOf(node, ['value'])
  body.subquery = operand
  const code = widened(value(body, operand))
  const counted = isCollection(code.type)
  if (!counted && code.type.kind !== 'nullable') mismatch(code, 'a collection, or a value that may be null')
  const run: Run = (frame) => (counted ? !isEmpty(code.run(frame)) : code.run(frame) !== null) === wanted
  return { type: BOOLEAN, span: node.span, run, sql: true, [wanted ? 'whenTrue' : 'whenFalse']: code.implies }
}

/** The global functions that take part in null analysis. */
export function intrinsic(body: Body, name: string, node: Call): Code | undefined {
  if (name === 'require' || name === 'require_not_empty') return requirement(body, node, name !== 'require')
  return name === 'exists' || name === 'empty' ? existence(body, node, name === 'exists') : undefined
}

function collect(context: Context, kind: string, items: Iterable<Value>): Value {
  const all: Value[] = []
  for (const item of items) {
    context.charge(1)
    checkSize(all.push(item))
  }
  if (kind !== 'map') return kind === 'set' ? Dictionary.setOf(all) : all
  // The checker has seen that the items are pairs.
  const map = new Dictionary(all as Value[][])
  return map.size === all.length ? map : fail('The map has a key twice')
}

function collectionOf(kind: string, item: Type, node: Call): Type {
  if (kind === 'list' || kind === 'set') return containerOf(kind, item)
  if (kind === 'map' && item.kind === 'nothing') return mapOf(item, item)
  const [key, entry, extra] = kind === 'map' && item.kind === 'tuple' ? item.fields : []
  return key && entry && !extra
    ? mapOf(key.type, entry.type)
    : refuse('wrong-arguments', `A ${kind} cannot be made of ${item.name}`, node.span)
}

/** `list<T>(*)`. The expected type says whether it takes items, and in what. */
function constructorValue(type: Type, { args, span }: Call, hint: Type | undefined): Code {
  const [source, extra] = hint?.kind === 'function' ? hint.parameters : [UNIT]
  const item = source && itemOf(source)
  if (args.length > 1 || extra || (source && !(item && isAssignable(itemOf(type) ?? type, item)))) {
    refuse('wrong-arguments', `The expected type does not say which constructor of ${type.name} this is`, span)
  }
  const call: Closure['call'] = (context, [items]) => collect(context, type.kind, source ? itemsOf(source, items) : [])
  return { type: functionOf(source ? [source] : [], type), span, run: () => new Closure(`${type.name}(*)`, call) }
}

/** `list(…)`, `set<T>(…)` and their like. */
export function collectionConstructor(
  body: Body,
  kind: string,
  node: Call,
  written: Type | undefined,
  hint: Type | undefined,
): Code {
  if (written && node.args[0]?.value.kind === 'wildcard') return constructorValue(written, node, hint && present(hint))
  const wanted = written ?? (hint && present(hint).kind === kind ? present(hint) : undefined)
  const source =
    node.args.length > 0
      ? value(body, argumentsOf(node, [kind === 'map' ? 'entries' : 'values'])[0], wanted)
      : undefined
  const found = collectionOf(
    kind,
    source ? (itemOf(source.type) ?? mismatch(source, 'something to loop over')) : NOTHING,
    node,
  )

  const fits = wanted && isAssignable(itemOf(wanted) ?? wanted, itemOf(found) ?? found)
  if (written && source && !fits) mismatch(source, `items for ${written.name}`)
  const type = fits ? wanted : found
  if (type.kind === 'set') requireKeyType(type.item, node.span)
  if (type.kind === 'map') requireKeyType(type.key, node.span)
  return {
    type,
    span: node.span,
    run: (frame) => collect(frame.context, kind, source ? itemsOf(source.type, source.run(frame)) : []),
  }
}

/** The path that an expression spells, if it is only names and dots. */
export function pathOf(node: Expression): Path | undefined {
  const base = node.kind === 'member' && !node.safe ? pathOf(node.base) : undefined
  return node.kind === 'name' ? [node] : base && node.kind === 'member' ? [...base, node] : undefined
}

const described = (fields: string[], { span }: Call): Code => ({ type: simple('rell.meta'), span, run: () => fields })

export function describeModule({ name, mount }: Pick<Module, 'name' | 'mount'>, node: Call): Code {
  return described([name.split('.').at(-1) ?? '', name, name, mount.join('.'), 'module'], node)
}

/** `rell.meta(name)`. Its value is the simple, full, module and mount names, and the kind. */
export function meta(body: Body, node: Call): Code {
  const path = pathOf(argumentsOf(node, ['definition'])[0])
  const found =
    path && body.site.scope.resolve(path, ({ kind }) => kind === 'operation' || kind === 'query' || kind === 'type')
  if (found?.kind === 'namespace' && found.module) return describeModule(found.module, node)
  const kind = found?.kind === 'type' ? found.type.kind : (found?.kind ?? '')
  if (!found || !('mount' in found) || !/^(entity|object|operation|query)$/.test(kind)) {
    refuse(
      'wrong-arguments',
      'rell.meta takes the name of an entity, an object, an operation, a query or a module',
      node.span,
    )
  }
  return described(
    [found.qualified.split('.').at(-1) ?? '', `${found.module}:${found.qualified}`, found.module, found.mount, kind],
    node,
  )
}
