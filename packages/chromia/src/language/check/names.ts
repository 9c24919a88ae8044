import { refuse, type Span } from '@quoin/core/engine'
import { constantValue, moduleArguments, objectRow } from '../../vm/globals.js'
import { memberNames, membersOf } from '../builtins.js'
import { resolveType } from '../resolve-type.js'
import { type Meaning, typeMeant, unknownName, type Wanted } from '../scope.js'
import type { Expression, Name, NodeOf } from '../syntax/tree.js'
import { present, type Type, UNIT } from '../types.js'
import type { Body, Local } from './body.js'
import { type Code, ROWID } from './code.js'
import { expression } from './expressions.js'
import { pathOf } from './intrinsics.js'
import { libraryValue } from './library-calls.js'
import { fieldNames, fieldOf, member } from './members.js'
import { requireVisible } from './sql.js'

/** What a dotted name stands for before it is used. */
export type Reference =
  | Meaning
  | { readonly kind: 'value'; readonly code: Code }
  | { readonly kind: 'static'; readonly owner: Type; readonly name: Name }

/** What a name is about to be used for. Where it has several meanings, this picks one. */
export type Use = 'value' | 'call' | 'owner'

const WANTED: Readonly<Record<Use, Wanted>> = {
  value: (meaning) =>
    meaning.kind === 'constant' || meaning.kind === 'builtin' || typeMeant(meaning)?.kind === 'object',
  call: (meaning) =>
    meaning.kind !== 'namespace' &&
    meaning.kind !== 'constant' &&
    !/^(entity|enum|object)$/.test(typeMeant(meaning)?.kind ?? ''),
  owner: (meaning) =>
    !/^(function|operation|query|builtin)$/.test(meaning.kind) && typeMeant(meaning)?.kind !== 'entity',
}

export function readLocal(body: Body, local: Local, span: Span): Code {
  const { slot, type, at } = local
  if (local.deferred && body.facts?.has(`=${slot}.`) === false)
    refuse('uninitialized', 'The variable may have no value yet', span)
  if (at) requireVisible(body, at, span)
  at?.uses.push(slot)
  return body.narrow({
    type,
    span,
    run: (frame) => frame.slots[slot],
    path: `${slot}.`,
    column: at && { slot, position: ROWID },
  })
}

/** A variable, or else an entity of an enclosing at-expression. */
export function findLocal(body: Body, name: string): Local | undefined {
  return (
    body.local(name) ??
    body.ats.flatMap(({ variables }) => variables).findLast((variable) => variable.name === name)?.local
  )
}

function nameReference(body: Body, node: Name, use: Use): Reference {
  const { scope } = body.site
  const local = findLocal(body, node.name)
  const global =
    !local || (use === 'call' && present(local.type).kind !== 'function') ? scope.find(node, WANTED[use]) : undefined
  if (global) return global
  if (!local) return scope.find(node) ?? unknownName(node, [...body.localNames(), ...scope.names()])
  if (body.ats.some(({ variables }) => variables.some((other) => other.name === node.name && other.local !== local)))
    refuse(
      'ambiguous-name',
      `'${node.name}' has more than one meaning here`,
      node.span,
      `Give the entity an alias: (other: ${node.name})`,
    )
  return { kind: 'value', code: readLocal(body, local, node.span) }
}

export function enumValue(type: Type, position: number, span: Span): Code {
  const constant = BigInt(position)
  return { type, span, constant, run: () => constant }
}

/** A member of what `base` stands for. */
export function memberReference(body: Body, base: Reference, node: NodeOf<'member'>, use: Use): Reference {
  if (base.kind === 'namespace' && !node.safe) return base.member(node, WANTED[use])
  const owner = staticOwner(base)
  if (!owner || node.safe) return { kind: 'value', code: member(body, asValue(body, base, node.base.span), node) }
  const position = owner.kind === 'enum' ? owner.values.indexOf(node.name) : -1
  if (position >= 0 && use !== 'call') return { kind: 'value', code: enumValue(owner, position, node.span) }
  if (membersOf(owner, '.', node.name).length > 0) return { kind: 'static', owner, name: node }
  return unknownName(node, [...(owner.kind === 'enum' ? owner.values : []), ...memberNames(owner, '.')])
}

/** The type that a reference names. The name of an object is a value instead. */
export function staticOwner(found: Reference): Type | undefined {
  const type = found.kind === 'value' || found.kind === 'static' ? undefined : typeMeant(found)
  return type?.kind === 'object' ? undefined : type
}

export function reference(body: Body, node: Expression, use: Use = 'value'): Reference {
  if (node.kind === 'name') return nameReference(body, node, use)
  if (node.kind === 'member') return memberReference(body, reference(body, node.base, 'owner'), node, use)
  if (node.kind === 'type') return { kind: 'builtin-type', type: resolveType(body.site, node.type) }
  return { kind: 'value', code: expression(body, node) }
}

function ownArguments(body: Body, span: Span): Code {
  const { name, definitions } = body.site.module
  const type = typeMeant(definitions.find(({ qualified }) => qualified === 'module_args'))
  if (type?.kind !== 'struct')
    refuse('unknown-name', 'chain_context.args needs a struct module_args in this module', span)
  return { type, span, path: 'args.', run: (frame) => moduleArguments(frame.context, name, type) }
}

export function asValue(body: Body, found: Reference, span: Span): Code {
  if (found.kind === 'value') return found.code
  if (found.kind === 'static')
    return libraryValue(body, membersOf(found.owner, '.', found.name.name), found.owner, undefined, span)
  if (found.kind === 'builtin')
    return found.name === 'chain_context.args'
      ? ownArguments(body, span)
      : libraryValue(body, found.overloads, UNIT, undefined, span)
  if (found.kind === 'constant') {
    return body.narrow({
      type: found.code().type,
      constant: found.code().constant,
      span,
      path: `:${found.name}.`,
      run: (frame) => constantValue(frame.context, found),
    })
  }
  const type = typeMeant(found)
  if (type?.kind !== 'object') return refuse('not-a-value', `This ${type ? 'type' : found.kind} is not a value`, span)
  body.useDatabase('read', span)
  return { type, span, run: (frame) => objectRow(frame.context, type) }
}

/** The variable of the innermost at-expression that has an attribute or property of this name. */
export function attributeOwner(body: Body, { name, span }: Name): Local | undefined {
  const [only, other] = (body.ats.at(-1)?.variables ?? []).filter(
    ({ local: { type } }) =>
      fieldOf(present(type), name) ?? membersOf(type, '#', name).some(({ parameters }) => !parameters),
  )
  return other ? refuse('ambiguous-name', `More than one entity here has '${name}'`, span) : only?.local
}

/** An attribute of an at-expression's item. It is null where an outer join has no row. */
export function attributeOf(body: Body, local: Local, { name, span }: Name): Code {
  const safe = local.type.kind === 'nullable' && local.at?.database === true
  return member(body, readLocal(body, local, span), { name, span, safe })
}

/** `.name` */
export function attribute(body: Body, node: NodeOf<'attribute'>): Code {
  const { name, span } = node
  const owner = attributeOwner(body, node)
  if (owner) return attributeOf(body, owner, node)
  if (body.ats.length === 0) refuse('unknown-name', `'.${name}' has a meaning only in an at-expression`, span)
  const known = body.ats.flatMap(({ variables }) => variables.flatMap(({ local }) => fieldNames(local.type)))
  if (!known.includes(name)) unknownName(node, known)
  return refuse(
    'unknown-name',
    `'.${name}' belongs to an outer at-expression`,
    span,
    'Write its entity or alias before it',
  )
}

export function dollar(body: Body, { span }: { readonly span: Span }): Code {
  const [only, other] = body.ats.at(-1)?.variables ?? []
  if (!only || only.aliased || other)
    refuse('unknown-name', "'$' needs an at-expression with one source and no alias", span)
  return readLocal(body, only.local, span)
}

/** The name of an attribute that is read from the item of an at-expression itself. */
export function itemAttributeName(body: Body, node: Expression): string | undefined {
  if (node.kind === 'attribute') return node.name
  if (node.kind !== 'member') return undefined
  return node.base.kind === 'dollar' || (node.base.kind === 'name' && findLocal(body, node.base.name)?.at)
    ? node.name
    : undefined
}

function namesConstant(body: Body, node: Expression): boolean {
  const path = pathOf(node)
  return (
    path !== undefined &&
    !findLocal(body, path[0].name) &&
    body.site.scope.follow(path, WANTED.value)?.kind === 'constant'
  )
}

/** The name by which an expression is matched with an attribute. */
export function implicitName(body: Body, node: Expression): string | undefined {
  if (node.kind === 'dollar') return body.ats.at(-1)?.variables[0]?.name
  return node.kind === 'name' || (node.kind === 'member' && namesConstant(body, node))
    ? node.name
    : itemAttributeName(body, node)
}
