import { type Diagnostic, type Files, refuse, Source, type Span } from '@quoin/core/engine'
import type { App, Defined, Module, Routine } from './app.js'
import { extendScope } from './builtins.js'
import { Compilation, type ReferenceRules } from './compilation.js'
import { declare } from './declare.js'
import { withoutRepeats } from './errors.js'
import { labelsOf } from './labels.js'
import { ModuleReader, type ModuleSource, mountOf } from './modules.js'
import { prelude } from './prelude.js'
import { modifierNames } from './resolve-type.js'
import { Scope, typeMeant } from './scope.js'

export interface CompileOptions {
  readonly files: Files
  /** The folder from which module names count. */
  readonly root: string
  /** Dotted names; `''` is the root module. */
  readonly modules: readonly string[]
  /** The test modules at and below these names are compiled too. */
  readonly tests?: readonly string[]
  /** Where the names come from, for the diagnostic if a module does not exist. */
  readonly origin?: Span
  /** `compile.rellVersion`. Some rules of the checker came later than others. */
  readonly version?: string | undefined
  /** The modules are a library, which need not be a whole program. */
  readonly library?: boolean | undefined
  readonly reference?: ReferenceRules
}

export interface Compiled {
  /** Absent if there are errors, and for a library. */
  readonly app: App | undefined
  readonly diagnostics: readonly Diagnostic[]
  readonly sources: readonly Source[]
}

const LIBRARY_HINT = "Quoin downloads no libraries: run 'chr install', or copy this one into the folder 'lib'"

const split = (name: string): string[] => name.split('.').filter(Boolean)
const isTest = ({ modifiers }: ModuleSource): boolean => modifiers.some(({ name }) => name === '@test')

function loadModules(options: CompileOptions, reader: ModuleReader, compilation: Compilation): Module[] {
  const library = prelude().scope
  const outermost = options.reference ? extendScope(library, options.reference.library) : library
  const origin = options.origin ?? { source: new Source(options.root, ''), start: 0, end: 0 }
  const found = new Map<string, Module | undefined>()
  const queue: [Module, ModuleSource][] = []

  function find(
    path: readonly string[],
    span: Span,
    source = found.has(path.join('.')) ? undefined : reader.read(path, span),
  ): Module | undefined {
    const name = path.join('.')
    if (found.has(name) || !source) return found.set(name, found.get(name)).get(name)
    const modifiers = modifierNames(source.modifiers, ['abstract', '@test', '@mount', '@external', '@disabled'])
    if (modifiers.has('@external'))
      refuse('unsupported', 'Modules of other blockchains (@external) are not supported', span)
    if (path[0] === 'rell') refuse('invalid-definition', "The module name 'rell' is reserved", span)
    const test = modifiers.has('@test')
    let parent: Module | undefined
    for (let length = path.length - 1; length >= 0 && !parent && !test; length--)
      parent = find(path.slice(0, length), span)
    if (parent?.test)
      refuse('invalid-definition', `The module '${name}' lies inside a test module, so it must be one`, span)
    const mount = mountOf(source.modifiers, parent?.mount ?? [], path.slice(-1), [...(parent?.mount ?? [])])
    const module = {
      name,
      scope: new Scope(outermost, { name, mount }),
      test,
      abstract: modifiers.has('abstract'),
      disabled: modifiers.has('@disabled'),
      mount,
      definitions: [],
    }
    found.set(name, module)
    queue.push([module, source])
    return module
  }
  const load = (path: readonly string[], span: Span): Module =>
    find(path, span) ??
    refuse(
      'unknown-module',
      `There is no module '${path.join('.')}'`,
      span,
      path[0] === 'lib' ? LIBRARY_HINT : undefined,
    )

  for (const name of options.modules)
    compilation.attempt(() => {
      if (load(split(name), origin).abstract && !options.library)
        refuse('invalid-definition', `The main module '${name}' is abstract`, origin)
    })
  for (const name of options.tests ?? []) {
    const exists = reader.below(split(name)).map((path) =>
      compilation.attempt(() => {
        const source = reader.read(path, origin)
        if (source && isTest(source)) find(path, origin, source)
        return source !== undefined
      }),
    )
    if (exists.every((found) => found === false)) compilation.attempt(() => load(split(name), origin))
  }
  // Declaring a module adds its imports to the queue.
  for (const [module, { files }] of queue) {
    const site = {
      compilation,
      library,
      module,
      scope: module.scope,
      namespaces: [],
      mount: module.mount,
      later: compilation.later,
    }
    for (const file of files) declare(site, file.definitions, load)
  }
  return queue.map(([module]) => module)
}

/** The mount names that a node uses itself. */
const RESERVED: Readonly<Record<string, RegExp>> = {
  type: /^((block|transaction)s?|blockchains|configurations|meta|peerinfos|events|states|(event|snapshot)_pages|gtx_module_version|rowid_gen|make_rowid|sys(\..*)?)$/,
  operation: /^(nop|timeb)$/,
  query:
    /^(last_block_info|tx_confirmation_time|rell\.get_(rell_version|postchain_version|build|build_details|app_structure))$/,
}

/** PostgreSQL's limit for the name of a table, less the prefix of its blockchain. */
const MAX_TABLE_NAME = 58

function byMount<T extends Defined>(definitions: readonly T[], compilation: Compilation): Map<string, T> {
  const mounted = new Map<string, T>()
  for (const definition of definitions) {
    const other = mounted.get(definition.mount)
    if (other)
      compilation.attempt(() =>
        refuse('duplicate-mount', `'${other.name}' is also mounted as '${other.mount}'`, definition.span),
      )
    if (RESERVED[definition.kind]?.test(definition.mount))
      compilation.attempt(() =>
        refuse('duplicate-mount', `The node itself uses the mount name '${definition.mount}'`, definition.span),
      )
    if (definition.kind === 'type' && definition.mount.length > MAX_TABLE_NAME && compilation.since('0.12.0'))
      compilation.attempt(() =>
        refuse('invalid-mount', `A table's mount name has at most ${MAX_TABLE_NAME} characters`, definition.span),
      )
    mounted.set(definition.mount, definition)
  }
  return mounted
}

function assemble(modules: readonly Module[], compilation: Compilation): App {
  const definitions = modules.flatMap((module) => module.definitions)
  const routines = definitions.filter((definition): definition is Routine => 'parameters' in definition)
  const entities = definitions.flatMap((definition) => {
    const type = typeMeant(definition)
    return type?.kind === 'entity' || type?.kind === 'object' ? { definition, type } : []
  })
  byMount(
    entities.map(({ definition }) => definition),
    compilation,
  )
  for (const routine of routines) {
    if (!routine.modifiers.has('abstract') || routine.extensions.length > 0) continue
    compilation.attempt(
      () => routine.body() ?? refuse('missing-override', `No module overrides '${routine.name}'`, routine.span),
    )
  }
  const labels = labelsOf(routines)
  return {
    labels,
    version: compilation.version,
    modules,
    operations: byMount(
      routines.filter(({ kind }) => kind === 'operation'),
      compilation,
    ),
    queries: byMount(
      routines.filter(({ kind }) => kind === 'query'),
      compilation,
    ),
    entities: entities.map(({ type }) => type),
    constants: definitions.filter((definition) => definition.kind === 'constant'),
    moduleArgs: new Map(
      definitions.flatMap((definition) => {
        const type = typeMeant(definition)
        return definition.qualified === 'module_args' && type?.kind === 'struct'
          ? [[definition.module, type] as const]
          : []
      }),
    ),
    events: compilation.events,
    messages: compilation.messages,
    outline: {
      functions: Array.from(labels, ([{ span }, name]) => ({ name, span })),
      steps: compilation.steps,
      branches: compilation.branches,
    },
    system: prelude().system,
  }
}

/** Checks some modules and all that they import. It never throws for what is in them. */
export function compile(options: CompileOptions): Compiled {
  const compilation = new Compilation(options.version, options.reference)
  const reader = new ModuleReader(options.files, options.root)
  const modules = loadModules(options, reader, compilation)
  // A file that does not parse would make every use of its names a further error.
  if (compilation.diagnostics.size === 0) compilation.finish()
  const app = compilation.diagnostics.size === 0 && !options.library ? assemble(modules, compilation) : undefined
  const diagnostics = withoutRepeats(compilation.diagnostics)
  return { app: diagnostics.length === 0 ? app : undefined, diagnostics, sources: [...reader.used] }
}
