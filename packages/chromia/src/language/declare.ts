import { refuse } from '@quoin/core/engine'
import type { Defined, Identity, Routine } from './app.js'
import { attributesOf, entityOf } from './attributes.js'
import { pathOf } from './check/intrinsics.js'
import { checkDetached, checkRoutine } from './check/routines.js'
import type { Site } from './compilation.js'
import { once, requireUnique } from './errors.js'
import { declareImport, type Loader, unreserved } from './imports.js'
import { mountOf } from './modules.js'
import { isGtvType, modifierNames, resolveType, valueType } from './resolve-type.js'
import { isAssignable } from './subtyping.js'
import type { Definition, DefinitionOf, Path } from './syntax/tree.js'
import { UNIT } from './types.js'

const MODIFIERS: Readonly<Record<Definition['kind'], readonly string[]>> = {
  entity: ['@mount', '@log', '@external'],
  object: ['@mount'],
  struct: [],
  enum: [],
  constant: [],
  function: ['abstract', 'override', '@extendable', '@extend', '@test', '@disabled'],
  operation: ['@mount', '@singular', '@compound'],
  query: ['@mount'],
  namespace: ['@mount', '@external'],
  import: ['@external'],
}

function enter(site: Site, { path, modifiers }: DefinitionOf<'namespace'>): Site {
  if (path[0]) unreserved(site, path[0])
  const scope = path.reduce((outer, name) => outer.namespace(name), site.scope)
  const names = path.map(({ name }) => name)
  // In `namespace a.b`, an annotation belongs to `b`.
  const mount = mountOf(modifiers, [...site.mount, ...names.slice(0, -1)], names.slice(-1))
  return { ...site, scope, mount, namespaces: [...site.namespaces, ...names] }
}

function identify(site: Site, { name, span, docs, modifiers }: Definition): Identity {
  const module = site.module.name
  const qualified = [...site.namespaces, name].join('.')
  const mount = mountOf(modifiers, site.mount, [name]).join('.')
  if (name && !mount) refuse('invalid-mount', 'The mount name is empty', span)
  return { module, qualified, name: module ? `${module}:${qualified}` : qualified, mount, span, docs }
}

function baseOf(site: Site, path: Path, modifier: string): Routine {
  const base = site.scope.resolve(path, ({ kind }) => kind === 'function')
  return base.kind === 'function' && base.modifiers.has(modifier)
    ? base
    : refuse('invalid-modifier', `This is not an ${modifier} function`, path[0].span)
}

function attach(base: Routine, routine: Routine): void {
  const [wanted, given] = [base.parameters(), routine.parameters()]
  const fits =
    wanted.length === given.length && given.every(({ type }, index) => type.name === wanted[index]?.type.name)
  if (!fits || !isAssignable(base.result(), routine.result()))
    refuse('type-mismatch', `The parameters or the result differ from those of '${base.name}'`, routine.span)
  if (base.modifiers.has('abstract') && base.extensions.length > 0)
    refuse('duplicate-name', `'${base.name}' is overridden twice`, routine.span)
  base.extensions.push(routine)
}

function checkSignature(site: Site, routine: Routine, hasBody: boolean): void {
  const { kind, modifiers, span } = routine
  if (!hasBody && !modifiers.has('abstract') && !modifiers.has('@extendable'))
    refuse('syntax', 'The function needs a body', span)
  if (modifiers.has('abstract') && !site.module.abstract)
    refuse('invalid-modifier', 'An abstract function needs an abstract module', span)
  if (modifiers.has('@test') && (!site.module.test || routine.parameters().length > 0))
    refuse('invalid-modifier', '@test needs a test module, and no parameters', span)
  if (modifiers.has('@extendable') && !/^(unit|boolean|nullable|list|map)$/.test(routine.result().kind)) {
    refuse('invalid-type', 'An extendable function returns unit, boolean, T?, a list or a map', span)
  }
  if (kind === 'query' && routine.result().kind === 'unit') refuse('invalid-type', 'A query must return a value', span)
  if (kind === 'function' || site.compilation.reference?.anyTypes) return
  const unfit = routine.parameters().find(({ type }) => !isGtvType(type, 'from'))
  if (unfit)
    refuse(
      'invalid-type',
      `${unfit.type.name} cannot be sent to ${kind === 'query' ? 'a query' : 'an operation'}`,
      unfit.span,
    )
  if (kind === 'query' && !isGtvType(routine.result(), 'to'))
    refuse('invalid-type', `A query cannot return ${routine.result().name}`, span)
}

function routineOf(site: Site, node: DefinitionOf<Routine['kind']>, modifiers: ReadonlySet<string>): Routine {
  const identity = identify(site, node)
  const { name, span } = identity
  const extend = node.modifiers.find((modifier) => modifier.name === '@extend')
  const overridden = modifiers.has('override') ? node.path : undefined
  if (!overridden && (node.path?.length ?? 0) > 1) refuse('syntax', 'Only an override has a dotted name', span)
  if (['abstract', 'override', '@extendable', '@extend'].filter((name) => modifiers.has(name)).length > 1) {
    refuse('invalid-modifier', 'A function is at most one of abstract, override, @extendable and @extend', span)
  }
  if (!node.path && !extend) refuse('syntax', 'The function needs a name', span)
  const inferred = node.body && node.kind !== 'operation' && !modifiers.has('abstract')
  const parameters = once(`'${name}'`, span, () => attributesOf(site, node.parameters, 'parameter'))
  const written = once(`'${name}'`, span, () =>
    node.result ? resolveType(site, node.result) : inferred ? undefined : UNIT,
  )
  const checked = once(
    `The type of '${name}'`,
    span,
    () => node.body && checkRoutine(site, node.kind, node.body, parameters(), written(), span),
  )
  // A function that returns no value anywhere may call itself without a written type.
  const result = () => written() ?? (node.returnsValue || node.kind === 'query' ? checked()?.type : undefined) ?? UNIT
  const routine: Routine = {
    ...identity,
    kind: node.kind,
    modifiers,
    parameters,
    result,
    body: () => checked()?.run,
    extensions: [],
  }
  site.compilation.later(parameters, checked, () => checkSignature(site, routine, node.body !== undefined))
  const extended =
    extend &&
    (extend.args.map(pathOf)[0] ?? refuse('invalid-modifier', '@extend takes the name of a function', extend.span))
  if (extended) site.later(() => attach(baseOf(site, extended, '@extendable'), routine))
  if (overridden) site.later(() => attach(baseOf(site, overridden, 'abstract'), routine))
  return routine
}

function defined(site: Site, node: Definition, modifiers: ReadonlySet<string>): Defined | undefined {
  const identity = identify(site, node)
  const { name, span } = identity
  if (site.module.test && /^(entity|object|operation|query)$/.test(node.kind))
    refuse('invalid-definition', `A test module cannot hold this ${node.kind}`, span)
  if (node.kind === 'enum') {
    requireUnique(node.values, 'value')
    return { ...identity, kind: 'type', type: { kind: 'enum', name, values: node.values.map((value) => value.name) } }
  }
  if (node.kind === 'constant') {
    if (node.name === '_') refuse('syntax', "A constant cannot be named '_'", span)
    const code = once(`'${name}'`, span, () =>
      checkDetached(site, 'constant', node.value, node.type && valueType(site, node.type)),
    )
    site.later(code)
    return { ...identity, kind: 'constant', code }
  }
  if ('parameters' in node) return routineOf(site, node, modifiers)
  if (!('clauses' in node)) return undefined
  if (node.kind !== 'struct')
    return {
      ...identity,
      kind: 'type',
      type: entityOf(site, identity, { ...node, kind: node.kind }, modifiers.has('@log')),
    }
  const attributes = once(`'${name}'`, span, () =>
    attributesOf(
      site,
      node.clauses.flatMap((clause) => clause.attributes),
      'attribute',
    ),
  )
  site.later(attributes)
  return { ...identity, kind: 'type', type: { kind: 'struct', name, attributes } }
}

function declareOne(site: Site, node: Definition, load: Loader): void {
  const modifiers = modifierNames(node.modifiers, MODIFIERS[node.kind])
  if (modifiers.has('@external'))
    refuse('unsupported', 'Entities of other blockchains (@external) are not supported', node.span)
  if (node.kind === 'import') declareImport(site, node, load)
  else if (node.kind === 'namespace') declare(enter(site, node), node.body, load)
  else {
    const named = node.name !== '' && !modifiers.has('override')
    const definition = defined(site, node, modifiers)
    if (!definition) return
    if (named) site.scope.define(unreserved(site, node), definition)
    site.module.definitions.push(definition)
  }
}

/** Puts the names of some definitions in scope. Their contents are checked later. */
export function declare(site: Site, nodes: readonly Definition[], load: Loader): void {
  for (const node of nodes) site.compilation.attempt(() => declareOne(site, node, load))
}
