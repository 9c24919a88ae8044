import { refuse, type Span } from '@quoin/core/engine'
import type { Frame, Run } from '../../vm/context.js'
import { fail, type Value } from '../../vm/values.js'
import { memberNames, membersOf } from '../builtins.js'
import { unknownName } from '../scope.js'
import type { Name } from '../syntax/tree.js'
import { nullable, simple, type Type, virtualPart } from '../types.js'
import type { Body } from './body.js'
import { type Code, mismatch, ROWID, runOf, widened } from './code.js'
import { libraryValue } from './library-calls.js'

export interface FieldAt {
  readonly position: number
  readonly type: Type
  readonly mutable: boolean
}

export function fieldsOf(
  type: Type,
): readonly { readonly name: string | undefined; readonly type: Type; readonly mutable?: boolean }[] {
  if (type.kind === 'virtual')
    return fieldsOf(type.full).map((field) => ({ name: field.name, type: virtualPart(field.type) }))
  return type.kind === 'tuple' ? type.fields : 'attributes' in type ? type.attributes() : []
}

export const fieldNames = (type: Type): string[] => fieldsOf(type).flatMap(({ name }) => name ?? [])

/** A field of a tuple, or an attribute, by name or position. */
export function fieldOf(type: Type, key: string | number): FieldAt | undefined {
  if (type.kind === 'entity' && key === 'rowid') return { position: ROWID, type: simple('rowid'), mutable: false }
  const fields = fieldsOf(type)
  const position = typeof key === 'number' ? key : fields.findIndex(({ name }) => name === key)
  const field = fields[position]
  return field && { position, type: field.type, mutable: field.mutable ?? false }
}

/** The block that is being built has no time or RID yet. SQL takes those for nulls, which Rell cannot read. */
export const unset = (): never => fail('SQL value is NULL: the block that is being built has no timestamp or RID yet')

function reader(base: Code, position: number): Run {
  const { type } = base
  if (position === ROWID) return base.run
  if (type.kind === 'entity' || type.kind === 'object') {
    const rowid = runOf<bigint>(base)
    return (frame) => frame.context.environment.database.table(type).value(rowid(frame), position)
  }
  const fields = runOf<Value[]>(base)
  if (type.kind !== 'virtual') return (frame) => fields(frame)[position]
  return (frame) => {
    const value = fields(frame)[position]
    return value === undefined ? fail('The proof does not hold this part of the virtual value') : value
  }
}

export function readField(body: Body, base: Code, { position, type, mutable }: FieldAt, span: Span): Code {
  if (base.type.kind === 'entity' && position !== ROWID) body.useDatabase('read', span)
  const column =
    base.type.kind === 'entity' && base.column?.position === ROWID ? { slot: base.column.slot, position } : undefined
  const path = mutable || base.path === undefined || !body.analysesDeeply ? undefined : `${base.path}${position}.`
  const run = reader(base, position)
  const mayBeUnset = base.type.kind === 'entity' && base.type.system && !body.inDatabase
  return body.narrow({ type, span, run: mayBeUnset ? (frame) => run(frame) ?? unset() : run, column, path })
}

/** `base?.…`: `rest` is given the value, and runs only if that is not null. */
export function unlessNull(body: Body, base: Code, rest: (base: Code) => Code): Code {
  const { type } = widened(base)
  if (type.kind !== 'nullable') mismatch(base, 'a value that may be null')
  const slot = body.slot()
  const [code] = body.branch(base.implies, () =>
    rest({ type: type.value, span: base.span, path: base.path, run: (frame) => frame.slots[slot] }),
  )
  const run = (frame: Frame): Value => {
    frame.slots[slot] = base.run(frame)
    return frame.slots[slot] === null ? null : code.run(frame)
  }
  const implies = [...(base.implies ?? []), ...(code.implies ?? [])]
  if (code.type.kind === 'unit') return { type: code.type, span: code.span, run }
  const declared = nullable(code.type)
  return {
    type: base.type.kind === 'nullable' ? declared : code.type,
    declared,
    span: code.span,
    run,
    implies,
    path: code.path,
    sql: code.sql,
  }
}

export function unknownMember(base: Code, name: Name): never {
  if (base.type.kind === 'nullable')
    refuse('type-mismatch', `${base.type.name} may be null`, name.span, "Test it, or use '?.' or '!!'")
  return unknownName(name, [...fieldNames(base.type), ...memberNames(base.type, '#')])
}

export function member(body: Body, base: Code, node: Name & { readonly safe: boolean }): Code {
  if (node.safe) return unlessNull(body, base, (found) => member(body, found, { ...node, safe: false }))
  const field = fieldOf(base.type, node.name)
  if (field) return readField(body, base, field, node.span)
  const overloads = membersOf(base.type, '#', node.name)
  return overloads.length > 0 ? libraryValue(body, overloads, base.type, base, node.span) : unknownMember(base, node)
}
