import { type Diagnostic, type Files, type ProjectContract, parentPath, type Source } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { type Compilation, type CompiledUnit, type CompilerOptions, compile } from '../language/index.js'
import { MAX_ERRORS } from '../language/limits.js'
import type { Unit } from '../language/resolve/link.js'
import { abiOf } from './abi.js'
import type { RalphCode } from './code.js'
import { describeContract, describeGlobals, describeInterface, describeScript } from './describe.js'
import { type Layout, relativePath } from './layout.js'
import { Annotator } from './notes.js'
import type { GlobalsResult } from './results.js'
import { Signatures } from './signatures.js'
import { sourceMapOf } from './source-map.js'
import { readSources } from './sources.js'

/** A contract before its place in the order of deployment is known. `folder` is its artifact's, within the output. */
export type Entry = Omit<ProjectContract, 'dependsOn'> & { readonly folder: string }

export interface Contents {
  readonly entries: readonly Entry[]
  readonly globals: GlobalsResult
  readonly diagnostics: readonly Diagnostic[]
}

/** Errors, then warnings. A warning about inherited code is given once, not once for each heir. */
export function diagnosticsOf({ report, contracts, scripts, warnings }: Compilation): Diagnostic[] {
  const all = [...[...contracts, ...scripts].flatMap((unit) => unit.warnings), ...warnings]
  const distinct = new Map(all.map((one) => [`${one.range.at} ${one.message}`, one]))
  const errors = report.errors.map((one, index) =>
    report.diagnostic(
      'error',
      index + 1 < MAX_ERRORS ? one : { ...one, hint: 'There may be more errors after this one' },
    ),
  )
  const sorted = [...distinct.values()].sort((left, right) => left.range.at - right.range.at)
  return [...errors, ...sorted.map((one) => report.diagnostic('warning', one))]
}

/** Compiles a project's program, then each asset script. Nothing is compiled while a file or an import is missing. */
export function compileLayout(files: Files, { root, sources }: Layout, options: CompilerOptions) {
  const { program, assetScripts, imported, diagnostics } = readSources(files, root, sources)
  const compilations =
    diagnostics.length > 0
      ? []
      : [
          compile(program, { options, imports: true }),
          ...assetScripts.map((source) => compile([source], { options, stateless: true })),
        ]
  return { compilations, imported, diagnostics }
}

function entriesOf(compilation: Compilation, layout: Layout, imported: ReadonlySet<Source>): Entry[] {
  const { program, report } = compilation
  if (!program) return []
  const annotator = new Annotator(program, report)
  const signatures = new Signatures(describeGlobals(program.globals).structs ?? [], annotator.structField)
  const mapOf = (methods: CompiledUnit['release']) => sourceMapOf(report, layout.root, methods)
  const placed = ({ name, syntax }: Unit) => {
    const { source } = report.span(syntax)
    const folder = parentPath(relativePath(layout.sourceRoot, source.path))
    return {
      name,
      file: source.path,
      folder: imported.has(source) ? `.external/${folder.replace(/^(\.\.\/)+/, '')}` : folder,
    }
  }

  const contract = (compiled: CompiledUnit): Entry => {
    const { checked } = compiled
    const { result, debug } = describeContract(compiled)
    const { bytecode, codeHash, codeHashDebug } = result
    const variant = debug !== bytecode && {
      debug: { bytecode: debug, codeHash: codeHashDebug, sourceMap: mapOf(compiled.debug) },
    }
    const code: RalphCode = {
      version: 1,
      kind: 'contract',
      bytecode,
      codeHash,
      sourceMap: mapOf(compiled.release),
      ...variant,
    }
    const abi = abiOf('contract', result, signatures, annotator.of(checked.unit, checked))
    return { ...placed(checked.unit), abi, native: result, code }
  }
  const script = (compiled: CompiledUnit): Entry => {
    const { checked } = compiled
    const { result, debug } = describeScript(compiled)
    const notes = annotator.of(checked.unit, checked)
    // An asset script locks an address. It is neither deployed nor sent, so it has an artifact but nothing to call.
    if (checked.unit.kind === 'asset-script') {
      return {
        ...placed(checked.unit),
        abi: abiOf('interface', { ...result, functions: [] }, signatures, notes),
        native: result,
      }
    }
    const template = result.bytecodeTemplate
    const variant = debug !== template && { debug: { template: debug, sourceMap: mapOf(compiled.debug) } }
    const code: RalphCode = { version: 1, kind: 'script', template, sourceMap: mapOf(compiled.release), ...variant }
    return { ...placed(checked.unit), abi: abiOf('script', result, signatures, notes), native: result, code }
  }
  const contractInterface = (unit: Unit): Entry => {
    const result = describeInterface(program.globals, unit)
    return { ...placed(unit), abi: abiOf('interface', result, signatures, annotator.of(unit)), native: result }
  }
  const ownInterfaces = [...program.units.values()].filter(
    ({ kind, syntax }) => kind === 'interface' && !imported.has(report.span(syntax).source),
  )
  return [
    ...compilation.contracts.flatMap((one) => report.guard(() => contract(one)) ?? []),
    ...compilation.scripts.flatMap((one) => report.guard(() => script(one)) ?? []),
    ...ownInterfaces.flatMap((one) => ifDescribable(() => contractInterface(one))),
  ]
}

/** The node never looks at an interface's function that nothing calls, so a type in it that makes no sense is no error. */
function ifDescribable(describe: () => Entry): Entry[] {
  try {
    return [describe()]
  } catch (error) {
    if (error instanceof QuoinError) return []
    throw error
  }
}

export function fromSources(files: Files, layout: Layout, options: CompilerOptions): Contents {
  const { compilations, imported, diagnostics } = compileLayout(files, layout, options)
  const entries = compilations.flatMap((compilation) => entriesOf(compilation, layout, imported))
  const program = compilations[0]?.program
  return {
    entries,
    globals: program ? describeGlobals(program.globals) : {},
    diagnostics: [...diagnostics, ...compilations.flatMap(diagnosticsOf)],
  }
}
