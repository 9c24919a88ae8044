import { closestName, refuse } from '@quoin/core/engine'
import type { Defined, Module } from './app.js'
import type { Builtin } from './builtins.js'
import type { Name, Path } from './syntax/tree.js'
import type { Type } from './types.js'

/** What a name stands for. */
export type Meaning =
  | Scope
  | Defined
  | { readonly kind: 'builtin'; readonly name: string; readonly overloads: readonly Builtin[] }
  | { readonly kind: 'builtin-type'; readonly type: Type }
  | { readonly kind: 'generic'; readonly name: 'list' | 'set' | 'map' | 'try_call_result' }

/** An imported name is resolved on first use, because modules may import each other. */
type Entry = Meaning | (() => readonly Meaning[])
export type Wanted = (meaning: Meaning) => boolean

/** A module or a namespace. */
export class Scope {
  readonly kind = 'namespace'
  readonly parent: Scope | undefined
  /** Set on the scope of a whole module. */
  readonly module: Pick<Module, 'name' | 'mount'> | undefined
  readonly #entries = new Map<string, Entry[]>()
  readonly #origins = new Map<string, string>()
  readonly #wildcards: (() => Scope | undefined)[] = []

  constructor(parent?: Scope, module?: Scope['module']) {
    this.parent = parent
    this.module = module
  }

  add(name: string, entry: Entry): void {
    this.#entries.set(name, [...(this.#entries.get(name) ?? []), entry])
  }

  define({ name, span }: Name, entry: Entry): void {
    if (this.#entries.has(name)) refuse('duplicate-name', `'${name}' is already defined`, span)
    this.add(name, entry)
  }

  /** A nested namespace, which is made if this is its first mention. */
  namespace(name: Name): Scope {
    const [existing] = this.#own(name.name)
    if (existing instanceof Scope) return existing
    const scope = new Scope(this)
    this.define(name, scope)
    return scope
  }

  /** The files of a module may repeat an import, but one name cannot have two origins. */
  importOne(name: Name, origin: string, find: () => readonly Meaning[]): void {
    if (this.#origins.get(name.name) === origin) return
    this.define(name, find)
    this.#origins.set(name.name, origin)
  }

  importAll(scope: () => Scope | undefined): void {
    this.#wildcards.push(scope)
  }

  #own(name: string): Meaning[] {
    return (this.#entries.get(name) ?? []).filter((entry) => typeof entry !== 'function')
  }

  #named(name: string, wanted: Wanted): Meaning[] {
    const entries = this.#entries.get(name)
    return entries?.flatMap((entry) => (typeof entry === 'function' ? entry() : entry)).filter(wanted) ?? []
  }

  /** `*` brings a scope's names, and with equal rank those that it has imported with `*`. */
  #starred(name: string, wanted: Wanted, seen: Set<Scope>): Meaning[] {
    return this.#wildcards.flatMap((find) => {
      const scope = find()
      if (!scope || seen.has(scope)) return []
      seen.add(scope)
      return [...scope.#named(name, wanted), ...scope.#starred(name, wanted, seen)]
    })
  }

  /** All that a name means here. What is defined or imported by name hides what `*` brings. */
  members(name: string, wanted: Wanted = () => true): Meaning[] {
    const named = this.#named(name, wanted)
    return named.length > 0 ? named : this.#starred(name, wanted, new Set([this]))
  }

  #one({ name, span }: Name, wanted?: Wanted): Meaning | undefined {
    const found = [...new Set(this.members(name, wanted))]
    if (found.length < 2 || found.every(({ kind }) => kind.startsWith('builtin') || kind === 'generic')) return found[0]
    return refuse('ambiguous-name', `'${name}' has more than one meaning here`, span)
  }

  /** Prefers a meaning that is `wanted`. */
  member(name: Name, wanted?: Wanted): Meaning {
    return this.#one(name, wanted) ?? this.#one(name) ?? unknownName(name, this.#entries.keys())
  }

  /** Looks outwards for a meaning that is `wanted`. */
  find(name: Name, wanted?: Wanted): Meaning | undefined {
    return this.#one(name, wanted) ?? this.parent?.find(name, wanted)
  }

  names(): string[] {
    return [...this.#entries.keys(), ...(this.parent?.names() ?? [])]
  }

  /** Like `resolve`, but gives `undefined` for a path that means nothing. */
  follow(path: Path, wanted: Wanted): Meaning | undefined {
    const [first, ...rest] = path
    return rest.reduce(
      (outer, name) => (outer?.kind === 'namespace' ? outer.#one(name, wantedOf(name, path, wanted)) : undefined),
      this.find(first, wantedOf(first, path, wanted)),
    )
  }

  resolve(path: Path, wanted: Wanted): Meaning {
    const [first, ...rest] = path
    return rest.reduce(
      (outer, name) =>
        outer.kind === 'namespace' ? outer.member(name, wantedOf(name, path, wanted)) : unknownName(name, []),
      this.find(first, wantedOf(first, path, wanted)) ?? this.find(first) ?? unknownName(first, this.names()),
    )
  }
}

/** Each name of a path but the last should be a namespace. */
const wantedOf = (name: Name, path: Path, last: Wanted): Wanted =>
  name === path.at(-1) ? last : ({ kind }) => kind === 'namespace'

export function unknownName({ name, span }: Name, known: Iterable<string>): never {
  const closest = closestName(name, known)
  return refuse('unknown-name', `Unknown name '${name}'`, span, closest && `Did you mean '${closest}'?`)
}

export const typeMeant = (meaning: Meaning | undefined): Type | undefined =>
  meaning?.kind === 'type' || meaning?.kind === 'builtin-type' ? meaning.type : undefined
