import { refuse } from '@quoin/core/engine'
import type { Run } from '../vm/context.js'
import { checkBounds } from '../vm/invoke.js'
import type { Identity } from './app.js'
import { checkDetached } from './check/routines.js'
import { isStorable } from './check/sql.js'
import type { Site } from './compilation.js'
import { once, requireUnique } from './errors.js'
import { modifierNames, valueType } from './resolve-type.js'
import type { AttributeNode, Clause, DefinitionOf, Expression } from './syntax/tree.js'
import type { Attribute, EntityType, Type } from './types.js'

const SIZES = ['@size', '@min_size', '@max_size']
const MAX_BOUND = 2 ** 30
/** PostgreSQL's limit for the name of a column. */
const MAX_NAME_LENGTH = 63

function sizeOf({ modifiers }: AttributeNode, type: Type): Attribute['size'] {
  let size: Attribute['size']
  for (const { name, args, span } of modifiers.filter((modifier) => SIZES.includes(modifier.name))) {
    const bounds = args.map((arg) =>
      arg.kind === 'literal' && arg.type === 'integer' ? Number(arg.value) : Number.NaN,
    )
    const [low = Number.NaN, high = low] = bounds
    const { min, max } = size ?? { min: 0, max: Number.POSITIVE_INFINITY }
    const repeated = size && modifiers.some((modifier) => modifier.name === '@size')
    size = { min: name === '@max_size' ? min : low, max: name === '@min_size' ? max : high }
    if (repeated || bounds.length > (name === '@size' ? 2 : 1) || !(size.min <= size.max) || high > MAX_BOUND)
      refuse('invalid-modifier', `The bounds of ${name} are not valid`, span)
    if (type.kind !== 'text' && type.kind !== 'byte_array')
      refuse('invalid-modifier', `${name} applies to text and byte_array`, span)
  }
  return size
}

function defaultOf(site: Site, attribute: Attribute, node: Expression): Run {
  const { run } = checkDetached(site, 'default', node, attribute.type)
  return attribute.size ? (frame) => checkBounds(attribute, run(frame)) : run
}

/** The attributes of a struct or entity, or the parameters of a routine. */
export function attributesOf(
  site: Site,
  nodes: readonly AttributeNode[],
  what: 'attribute' | 'parameter',
): Attribute[] {
  requireUnique(nodes, what)
  return nodes.map((node) => {
    const { name, span, initial: value } = node
    const type = valueType(site, node.type)
    const mutable = modifierNames(node.modifiers, what === 'attribute' ? [...SIZES, 'mutable'] : SIZES).has('mutable')
    const attribute = { name, type, mutable, span, size: sizeOf(node, type) }
    const initial = value && once(`The default of '${name}'`, span, () => defaultOf(site, attribute, value))
    if (initial) site.later(initial)
    return { ...attribute, initial }
  })
}

/** A key or index declares the attributes that it names, unless an attribute clause or an earlier mention does. */
function declarations(clauses: readonly Clause[], implicit: readonly string[]): AttributeNode[] {
  const plain = new Set(clauses.flatMap(({ kind, attributes }) => (kind === 'attribute' ? attributes : [])))
  const names = new Set([...implicit, ...Array.from(plain, ({ name }) => name)])
  return clauses
    .flatMap(({ attributes }) => attributes)
    .filter((node) => {
      if (plain.has(node) || !names.has(node.name)) return names.add(node.name)
      if (node.initial || node.modifiers.length > 0)
        refuse('duplicate-name', `The attribute '${node.name}' is declared twice`, node.span)
      return false
    })
}

function requirePlain(clause: readonly AttributeNode[]): void {
  requireUnique(clause, 'attribute')
  const rich = clause.find(({ initial, modifiers }) => initial ?? modifiers.some(({ name }) => name === 'mutable'))
  if (rich && clause.length > 1)
    refuse(
      'invalid-attribute',
      "In a key or index of several attributes, none has a default or 'mutable'",
      rich.span,
      'Declare the attribute on its own',
    )
}

/** No row of such an entity could ever be the first. */
function requireNoCycle(entity: EntityType): void {
  const reached = new Set([entity])
  for (const owner of reached) {
    for (const { type, span } of owner.attributes()) {
      if (type === entity) refuse('invalid-attribute', `'${entity.name}' refers to itself`, span)
      if (type.kind === 'entity') reached.add(type)
    }
  }
}

export function entityOf(
  site: Site,
  { name, mount, span }: Identity,
  node: DefinitionOf<'entity' | 'object'>,
  log: boolean,
): EntityType {
  const system = site.module.scope === site.library
  const attributes = once(`'${name}'`, span, () => {
    const own = attributesOf(site, declarations(node.clauses, log ? ['transaction'] : []), 'attribute')
    for (const attribute of own) {
      const invalid = (message: string) => refuse('invalid-attribute', message, attribute.span)
      if (!isStorable(attribute.type)) invalid(`A table cannot hold ${attribute.type.name}`)
      if (attribute.name === 'rowid' || (log && attribute.name === 'transaction'))
        invalid(`Every such entity has '${attribute.name}' already`)
      if (attribute.name.length > MAX_NAME_LENGTH && site.compilation.since('0.12.0'))
        invalid(`A column's name has at most ${MAX_NAME_LENGTH} characters`)
      if (log && attribute.mutable) invalid('A @log entity has no mutable attributes')
      if (node.kind === 'object' && !attribute.initial) invalid("An object's attribute needs a value")
    }
    if (!log) return own
    const type = valueType(
      { ...site, scope: site.library },
      { kind: 'named', path: [{ name: 'transaction', span }], args: [], span },
    )
    const transaction: Attribute = {
      name: 'transaction',
      type,
      mutable: false,
      span,
      initial: () => (frame) => frame.context.currentOperation().transactionRow,
    }
    return [transaction, ...own]
  })
  const positions = (kind: Clause['kind']) =>
    once(`'${name}'`, span, () => {
      const clauses = node.clauses.filter((clause) => clause.kind === kind).map((clause) => clause.attributes)
      for (const clause of clauses) requirePlain(clause)
      requireUnique(
        clauses.map((clause) => ({
          name: clause
            .map((part) => part.name)
            .sort()
            .join(', '),
          span: clause[0]?.span ?? span,
        })),
        kind,
      )
      return clauses.map((clause) =>
        clause.map((part) => {
          const position = attributes().findIndex((attribute) => attribute.name === part.name)
          if (part.explicit && valueType(site, part.type).name !== attributes()[position]?.type.name)
            refuse('type-mismatch', `'${part.name}' has another type already`, part.span)
          return attributes()[position]?.type.kind === 'json'
            ? refuse('invalid-attribute', 'json cannot be indexed', part.span)
            : position
        }),
      )
    })
  const [keys, indexes] = [positions('key'), positions('index')]
  const entity: EntityType = { kind: node.kind, name, mount, log, system, attributes, keys, indexes }
  site.compilation.later(attributes, keys, indexes, () => requireNoCycle(entity))
  return entity
}
