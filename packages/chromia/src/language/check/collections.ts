import { refuse } from '@quoin/core/engine'
import type { Run } from '../../vm/context.js'
import { Dictionary, fail } from '../../vm/values.js'
import { membersOf } from '../builtins.js'
import { requireUnique } from '../errors.js'
import { requireKeyType } from '../resolve-type.js'
import type { NodeOf } from '../syntax/tree.js'
import { containerOf, mapOf, NOTHING, present, type Type, tupleOf } from '../types.js'
import type { Body } from './body.js'
import { type Code, convert, mismatch, runAll, tryConvert, unify } from './code.js'
import { value } from './expressions.js'
import { applyLibrary } from './library-calls.js'
import { fieldOf, readField } from './members.js'

/** The items of a literal take the hinted type if all of them fit it, and else the type that they share. */
function settle(codes: readonly Code[], hint: Type | undefined): [Type, Code[]] {
  const type = hint && codes.every((code) => tryConvert(code, hint)) ? hint : unify(codes, NOTHING)
  return [type, codes.map((code) => convert(code, type))]
}

export function listLiteral(body: Body, node: NodeOf<'list'>, hint: Type | undefined): Code {
  const wanted = hint && present(hint)
  const item = wanted?.kind === 'list' || wanted?.kind === 'set' ? wanted.item : undefined
  const [type, items] = settle(
    node.items.map((part) => value(body, part, item)),
    item,
  )
  return { type: containerOf('list', type), span: node.span, run: runAll(items) }
}

export function mapLiteral(body: Body, node: NodeOf<'map'>, hint: Type | undefined): Code {
  const wanted = hint && present(hint)
  const map = wanted?.kind === 'map' ? wanted : undefined
  const [keyType, keys] = settle(
    node.entries.map(([key]) => value(body, key, map?.key)),
    map?.key,
  )
  const [valueType, values] = settle(
    node.entries.map(([, item]) => value(body, item, map?.value)),
    map?.value,
  )
  requireKeyType(keyType, node.span)
  const run: Run = (frame) => {
    const result = new Dictionary(keys.map((key, index) => [key.run(frame), values[index]?.run(frame)]))
    return result.size === keys.length ? result : fail('The map has a key twice')
  }
  return { type: mapOf(keyType, valueType), span: node.span, run }
}

export function tupleLiteral(body: Body, { items, span }: NodeOf<'tuple'>, hint: Type | undefined): Code {
  requireUnique(items, 'field')
  const wanted = hint && present(hint)
  const hints = wanted?.kind === 'tuple' && wanted.fields.length === items.length ? wanted.fields : []
  const fields = items.map((item, index) => {
    const field = hints[index]
    const code = value(body, item.value, field?.type)
    return { name: item.name, ...((field && tryConvert(code, field.type)) ?? code) }
  })
  return { type: tupleOf(fields.map(({ name, type }) => ({ name, type }))), span, run: runAll(fields) }
}

export function subscript(body: Body, node: NodeOf<'subscript'>): Code {
  const base = value(body, node.base)
  const { type } = base
  if ((type.kind === 'virtual' ? type.full : type).kind === 'tuple') {
    const index = value(body, node.index)
    const known = index.type.kind === 'integer' && index.constant !== undefined
    const field = known ? fieldOf(type, Number(index.constant)) : undefined
    return readField(
      body,
      base,
      field ?? refuse('type-mismatch', `${type.name} takes the position of one of its fields`, index.span),
      node.span,
    )
  }
  const overloads = membersOf(type, '#', /^(text|byte_array)$/.test(type.kind) ? '0' : 'get')
  if (overloads.length === 0) mismatch(base, 'a list, a map, text, bytes, json or a tuple')
  return applyLibrary(
    body,
    overloads,
    type,
    base,
    [{ code: value(body, node.index, type.kind === 'map' ? type.key : undefined) }],
    node.span,
  )
}
