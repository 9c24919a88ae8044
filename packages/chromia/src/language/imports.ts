import { refuse, type Span } from '@quoin/core/engine'
import type { Module } from './app.js'
import type { Site } from './compilation.js'
import { type Meaning, Scope, unknownName } from './scope.js'
import type { DefinitionOf, ImportTarget, Name, Path } from './syntax/tree.js'

/** Gives the module of a name, which it loads if this is the first import. */
export type Loader = (name: readonly string[], span: Span) => Module

/** Names that the library has only in tests, or only since a version later than a project's may be. */
const SHADOWABLE = /^(assert_.*|gtv_type|try_call_.*)$/

/** The library's names can be hidden inside a namespace, but not at the top of a module. */
export function unreserved(site: Site, name: Name): Name {
  const top = site.namespaces.length === 0 && site.module.scope !== site.library
  if (top && !SHADOWABLE.test(name.name) && site.library.members(name.name).length > 0)
    refuse('duplicate-name', `'${name.name}' is a name of the library`, name.span)
  return name
}

/** Finds an imported name. An import that is needed to find itself gives nothing there. */
function imported(site: Site, from: Scope, [first, ...rest]: Path): () => readonly Meaning[] {
  let found: readonly Meaning[] | undefined
  const find = (): readonly Meaning[] => {
    if (found) return found
    found = []
    found = rest.reduce(
      (outer, { name }) => outer.flatMap((meaning) => (meaning.kind === 'namespace' ? meaning.members(name) : [])),
      from.members(first.name),
    )
    return found
  }
  site.later(() => find().length > 0 || unknownName(rest.at(-1) ?? first, from.names()))
  return find
}

function importTarget(site: Site, into: Scope, module: Module, { alias, path, wildcard }: ImportTarget): void {
  const find = imported(site, module.scope, path)
  const last = path.at(-1) ?? path[0]
  if (!wildcard) {
    into.importOne(alias ?? last, `${module.name}:${path.map(({ name }) => name).join('.')}`, find)
    return
  }
  const namespace = () => find().find((meaning) => meaning instanceof Scope)
  site.later(() => find().length === 0 || namespace() || refuse('invalid-import', 'This is not a namespace', last.span))
  const scope = alias ? into.namespace(alias) : into
  scope.importAll(namespace)
}

export function declareImport(site: Site, node: DefinitionOf<'import'>, load: Loader): void {
  const { alias, targets, span } = node
  const own = site.module.name.split('.').filter(Boolean)
  if ((node.up ?? 0) > own.length) refuse('unknown-module', 'The import goes above the root module', span)
  const path = [...(node.up === undefined ? [] : own.slice(0, own.length - node.up)), ...node.module]
  const module = load(path, span)
  if (module.test && !site.module.test) refuse('invalid-import', 'Only a test module can import a test module', span)
  if (alias?.name === '_') {
    if (targets) refuse('invalid-import', "An import named '_' brings in no names", alias.span)
  } else if (!targets) {
    const name = alias?.name ?? path.at(-1) ?? refuse('invalid-import', 'The root module needs an alias', span)
    site.scope.importOne(unreserved(site, { name, span }), module.name, () => [module.scope])
  } else {
    const into = alias ? site.scope.namespace(alias) : site.scope
    if (targets === '*') into.importAll(() => module.scope)
    else for (const target of targets) importTarget(site, into, module, target)
  }
}
