import { Source } from '@quoin/core/engine'
import type { Library, Native, Typed } from '../vm/library/entry.js'
import { standardLibrary } from '../vm/library/index.js'
import { Scope } from './scope.js'
import { Tokens } from './syntax/tokens.js'
import type { TypeNode } from './syntax/tree.js'
import { parseType } from './syntax/type-syntax.js'
import { SIMPLE_TYPES, simple, type Type } from './types.js'

export interface BuiltinParameter {
  readonly name: string
  readonly type: TypeNode
  readonly optional: boolean
  readonly rest: boolean
}

/** One overload of a library function, or a property or constant. */
export interface Builtin {
  readonly signature: string
  /** Absent for a property or constant. */
  readonly parameters: readonly BuiltinParameter[] | undefined
  readonly result: TypeNode
  readonly native: Native | Typed
}

const ALIASES = { name: 'text', tuid: 'text', pubkey: 'byte_array', timestamp: 'integer' } as const
const NOWHERE = { source: new Source('', ''), start: 0, end: 0 }
const typeNode = (text: string): TypeNode => parseType(new Tokens(new Source('(library)', text)))

function parseParameter(text: string): BuiltinParameter {
  const [, rest, name = '', optional, type = ''] = /^(\.\.\.)?(\w+)(\?)?: (.+)$/.exec(text) ?? []
  return { name, type: typeNode(type), optional: Boolean(optional ?? rest), rest: Boolean(rest) }
}

function indexOf(libraries: readonly Library[]): Map<string, Builtin[]> {
  const index = new Map<string, Builtin[]>()
  for (const [signature, native] of libraries.flatMap((library) => Object.entries(library))) {
    const [, owner = '', names = '', list, result = ''] =
      /^([\w.]+[.#])?([\w|]+)(?:\((.*)\))?: (.+)$/.exec(signature) ?? []
    const parameters = list
      ?.split(/, (?=[.\w]+\??: )/)
      .filter(Boolean)
      .map(parseParameter)
    const builtin = { signature, parameters, result: typeNode(result), native }
    for (const name of names.split('|')) index.set(owner + name, [...(index.get(owner + name) ?? []), builtin])
  }
  return index
}

let index: ReadonlyMap<string, readonly Builtin[]> | undefined

function standard(): ReadonlyMap<string, readonly Builtin[]> {
  index ??= indexOf(standardLibrary())
  return index
}

export const builtinsNamed = (name: string): readonly Builtin[] => standard().get(name) ?? []

function ownersOf(type: Type): string[] {
  const { kind } = type
  if (kind === 'virtual')
    return [`virtual_${type.full.kind}`, 'virtual', ...(/list|set|map/.test(type.full.kind) ? ['iterable'] : []), 'any']
  if (kind === 'list' || kind === 'set') return [kind, 'collection', 'iterable', 'any']
  return kind === 'map' || kind === 'range' || kind === 'byte_array' ? [kind, 'iterable', 'any'] : [kind, 'any']
}

/** A type's members (`#`) or static members (`.`) of one name. */
export function membersOf(type: Type, separator: '#' | '.', name: string): readonly Builtin[] {
  return ownersOf(type).flatMap((owner) => builtinsNamed(owner + separator + name))
}

export function memberNames(type: Type, separator: '#' | '.'): string[] {
  const owners = ownersOf(type).map((owner) => owner + separator)
  return [...standard().keys()].flatMap((key) =>
    owners.filter((owner) => key.startsWith(owner)).map((owner) => key.slice(owner.length)),
  )
}

function place(root: Scope, dotted: string): [Scope, string] {
  const names = dotted.split('.')
  const last = names.pop() ?? ''
  return [names.reduce((scope, name) => scope.namespace({ name, span: NOWHERE }), root), last]
}

function addFunctions(root: Scope, entries: ReadonlyMap<string, readonly Builtin[]>): void {
  const types = new Set<string>([...SIMPLE_TYPES, 'list', 'set', 'map', 'any', 'enum', 'struct', 'virtual'])
  for (const [name, overloads] of entries) {
    if (name.includes('#') || types.has(name) || types.has(name.slice(0, Math.max(0, name.lastIndexOf('.'))))) continue
    const [scope, last] = place(root, name)
    scope.add(last, { kind: 'builtin', name, overloads })
  }
}

/** The types, namespaces and global functions of the library. */
export function libraryScope(): Scope {
  const root = new Scope()
  for (const kind of SIMPLE_TYPES) {
    const [scope, last] = place(root, kind)
    if (kind !== 'nothing') scope.add(last, { kind: 'builtin-type', type: simple(kind) })
  }
  for (const [name, kind] of Object.entries(ALIASES)) root.add(name, { kind: 'builtin-type', type: simple(kind) })
  for (const name of ['list', 'set', 'map', 'try_call_result'] as const) root.add(name, { kind: 'generic', name })
  addFunctions(root, standard())
  // The checker gives these their meaning, which no signature can state.
  for (const name of ['require', 'require_not_empty', 'exists', 'empty', 'chain_context.args']) {
    const [scope, last] = place(root, name)
    scope.add(last, { kind: 'builtin', name, overloads: [] })
  }
  return root
}

/** A scope with more global functions. */
export function extendScope(parent: Scope, library: Library): Scope {
  const scope = new Scope(parent)
  addFunctions(scope, indexOf([library]))
  return scope
}
