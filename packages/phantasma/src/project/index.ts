import { checkCounts, checkOptionNames } from '@quoin/core/adapter'
import {
  type Chain,
  type Diagnostic,
  diagnose,
  type Files,
  findFiles,
  joinPath,
  type OutputFile,
  type Project,
  type ProjectContract,
  parentPath,
  pathFromRoot,
  readSource,
  Source,
} from '@quoin/core/engine'
import { QuoinError, toHex } from '@quoin/serialization'
import { encodeInterface } from '@quoin/serialization/phantasma/internal'
import type { Module } from '../language/check/program.js'
import { CHECK_MODES, type CheckMode, type Settings } from '../language/check/scope.js'
import type { Type } from '../language/check/types.js'
import { type Compilation, compile } from '../language/compile.js'
import { entryOf } from '../language/emit/emitter.js'
import { refuse } from '../language/problems.js'
import { abiOfModule, functionNative } from './abi.js'
import type { SourceMap, TombCode } from './code.js'
import { contractNameOf, readInterface, readPrebuilt } from './prebuilt.js'

/** The modules behind a project, descriptions and NFTs too. */
const compiled = new WeakMap<Project, readonly (readonly [Module, SourceMap])[]>()

function inputsOf(files: Files, path: string): string[] {
  if (!files.list(path)) return /\.(tomb|abi|sol)$/.test(path) ? [path] : []
  const sources = findFiles(files, path, '.tomb')
  return sources.length > 0 ? sources : findFiles(files, path, '.abi')
}

export const detect: Chain['detect'] = (files, path) => inputsOf(files, path).length > 0

function mapOf({ places, methods, labels, span }: Module, file: string): SourceMap {
  const own = methods.filter((method) => method.span.source === span.source)
  return {
    file,
    text: span.source.text,
    ...places,
    methods: own.map((method) => ({
      name: method.name,
      place: [entryOf(labels, method.name), method.span.start, method.span.end],
      parameters: method.parameters.map(({ name }) => name),
      native: functionNative(method),
    })),
  }
}

function contractOf(module: Module, map: SourceMap, file: string, types: readonly Type[]): ProjectContract {
  const native = { script: toHex(module.script), abi: toHex(encodeInterface(module.abi)) }
  const code: TombCode = {
    version: 1,
    kind: module.kind === 'token' || module.kind === 'script' ? module.kind : 'contract',
    ...native,
    map,
  }
  return { name: module.name, file, abi: abiOfModule(module, types), native, code, dependsOn: [] }
}

function modeOf(option: string, given: unknown): CheckMode {
  const mode = CHECK_MODES.find((each) => each === given)
  if (!mode) throw new QuoinError('INVALID_OPTION', `${option} is 'error', 'warn' or 'off'`, { option })
  return mode
}

function settingsOf(options: Readonly<Record<string, unknown>>): Partial<Settings> & { libraryPaths: string[] } {
  checkOptionNames(options, ['protocol', 'nativeCheck', 'officialCheck', 'libraryPaths'], 'compiler')
  checkCounts(options, { protocol: 1 })
  const { protocol, nativeCheck = 'error', officialCheck = 'warn', libraryPaths = [] } = options
  if (!Array.isArray(libraryPaths))
    throw new QuoinError('INVALID_OPTION', 'libraryPaths is a list of folders', { option: 'libraryPaths' })
  return {
    nativeCheck: modeOf('nativeCheck', nativeCheck),
    officialCheck: modeOf('officialCheck', officialCheck),
    libraryPaths: libraryPaths.map(String),
    ...(protocol !== undefined && { protocol: Number(protocol) }),
  }
}

/** Callees first, where there is no circle. A call is resolved when it runs, so any order deploys. */
function inOrder(contracts: readonly ProjectContract[]): ProjectContract[] {
  const byName = new Map(contracts.map((contract) => [contract.name, contract]))
  const [ordered, seen] = [new Map<string, ProjectContract>(), new Set<string>()]
  const visit = (contract: ProjectContract | undefined): void => {
    if (!contract || seen.has(contract.name)) return
    seen.add(contract.name)
    const calls = (contract.abi.calls ?? []).filter((name) => byName.has(name))
    for (const name of calls) visit(byName.get(name))
    ordered.set(contract.name, {
      ...contract,
      abi: { ...contract.abi, calls },
      dependsOn: calls.filter((name) => ordered.has(name)),
    })
  }
  contracts.forEach(visit)
  return [...ordered.values()]
}

export const loadProject: Chain['loadProject'] = (files, paths, { options = {} } = {}) => {
  const { libraryPaths, ...settings } = settingsOf(options)
  const [first = '.'] = paths
  const root = files.list(first) ? first : parentPath(first)
  const inputs = [...new Set(paths.flatMap((path) => inputsOf(files, path)))]
  const sources = inputs.filter((path) => !path.endsWith('.abi')).map((path) => readSource(files, path))
  const compilations = new Map<Source, Compilation | undefined>()

  /** Compiles a file once. One that is being compiled gives nothing, which ends a circle of imports. */
  const compileOnce = (source: Source): Compilation | undefined => {
    if (!compilations.has(source))
      compilations.set(source, undefined).set(source, compile(source, { ...settings, findInterface }))
    return compilations.get(source)
  }
  // An import is a contract of the project, or else a .abi file beside the source or along the library paths.
  const findInterface: Settings['findInterface'] = ({ text, span }) => {
    const folders = text.split('.')
    const wanted = (folders.pop() ?? '').toLowerCase()
    const declares = new RegExp(`\\b(contract|token)\\s+${wanted}\\b`, 'i')
    for (const source of folders.length === 0 ? sources : []) {
      const modules = source instanceof Source && declares.test(source.text) ? compileOnce(source)?.modules : undefined
      const module = modules?.find(({ name }) => name.toLowerCase() === wanted)
      if (module) return module
    }
    const beside = parentPath(span.source.path)
    for (const base of [beside, joinPath(beside, 'Output'), ...libraryPaths.map((path) => joinPath(root, path))]) {
      const file = files
        .list(joinPath(base, ...folders))
        ?.find(({ name }) => name.toLowerCase() === `${wanted}.abi`)?.name
      if (file === undefined) continue
      const abi = readInterface(files, joinPath(base, ...folders, file))
      return typeof abi === 'string' ? refuse('invalid-abi', abi, span) : { name: contractNameOf(file), abi }
    }
    return undefined
  }

  const diagnostics: Diagnostic[] = []
  const contracts = new Map<string, ProjectContract>()
  const modules: [Module, SourceMap][] = []
  const add = (contract: ProjectContract): void => {
    const other = contracts.get(contract.name)?.file
    if (other === undefined) contracts.set(contract.name, contract)
    else
      diagnostics.push(
        diagnose(
          'error',
          'duplicate-name',
          `${contract.name} is also declared in ${other}`,
          contract.file,
          'Name one file at a time',
        ),
      )
  }
  for (const source of sources) {
    const compilation = source instanceof Source ? compileOnce(source) : undefined
    diagnostics.push(...(source instanceof Source ? (compilation?.diagnostics ?? []) : [source]))
    for (const module of compilation?.modules ?? []) {
      const { path } = module.span.source
      const relative = pathFromRoot(root, path)
      const map = mapOf(module, relative)
      modules.push(
        [module, map],
        ...module.nfts.map((nft): [Module, SourceMap] => [
          { ...nft, name: `${module.name}.${nft.name}` },
          mapOf(nft, relative),
        ]),
      )
      if (module.kind !== 'description') add(contractOf(module, map, path, compilation?.types ?? []))
    }
  }
  for (const file of inputs.filter((path) => path.endsWith('.abi'))) {
    const read = readPrebuilt(files, file)
    if (typeof read === 'string') diagnostics.push(diagnose('error', 'invalid-abi', read, file))
    else if (read) add(read)
  }
  const project = { chain: 'phantasma', root, contracts: inOrder([...contracts.values()]), diagnostics }
  compiled.set(project, modules)
  return project
}

export function artifacts(project: Project): OutputFile[] {
  return (compiled.get(project) ?? []).flatMap(([{ name, asm, script, abi }, { text: _, ...map }]) => [
    { path: `${name}.asm`, content: asm },
    { path: `${name}.pvm`, content: script },
    { path: `${name}.abi`, content: encodeInterface(abi) },
    { path: `${name}.map.json`, content: `${JSON.stringify({ version: 1, ...map })}\n` },
  ])
}
