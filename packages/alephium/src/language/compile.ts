import type { Source } from '@quoin/core/engine'
import { functionsWithEffects, warnOfUncheckedCallers } from './analysis/callers.js'
import {
  warnOfUnusedFunctions,
  warnOfUnusedGlobals,
  warnOfUnusedLegacies,
  warnOfUnusedMembers,
} from './analysis/unused.js'
import { type Warning, Warnings } from './analysis/warnings.js'
import { type CheckedUnit, checkUnit, type Session } from './check/units.js'
import {
  type CompiledTest,
  compileTests,
  contractVariants,
  emitAsWritten,
  scriptVariants,
  type Variants,
} from './emit/variants.js'
import type { CompilerOptions } from './options.js'
import { Report } from './report.js'
import type { Unit } from './resolve/link.js'
import { type Program, resolve } from './resolve/program.js'
import { type Grammar, parse } from './syntax/parse.js'

/** A contract or script that compiled. */
export interface CompiledUnit extends Variants {
  readonly checked: CheckedUnit
  readonly warnings: readonly Warning[]
  readonly tests: readonly CompiledTest[]
}

export interface Compilation {
  /** The errors, and the way from an offset back to its file. */
  readonly report: Report
  /** Absent if the sources could not be read, or their definitions do not fit together. */
  readonly program: Program | undefined
  /** Those without errors, each in the order of the sources. */
  readonly contracts: readonly CompiledUnit[]
  readonly scripts: readonly CompiledUnit[]
  /** Those that belong to no one contract or script. */
  readonly warnings: readonly Warning[]
}

export interface Request extends Partial<Grammar> {
  readonly options?: CompilerOptions
  /** The node's routes for one contract or one script check no more than this. */
  readonly only?: 'contracts' | 'first-script'
}

function compileContracts(session: Session, units: readonly Unit[], warnings: Warnings): CompiledUnit[] {
  const { report, options } = session
  const abstract = units.filter(({ kind }) => kind === 'abstract')
  const parentsFirst = abstract.toSorted((left, right) => left.ancestors.length - right.ancestors.length)
  const parents = options.skipAbstractContractCheck ? [] : parentsFirst.map((unit) => checkUnit(session, unit))
  const drafts = units.flatMap((unit) => {
    if (unit.kind !== 'contract') return []
    const checked = checkUnit(session, unit)
    return { checked, written: checked.sound ? report.guard(() => emitAsWritten(checked)) : undefined }
  })
  const contracts = drafts.map(({ checked }) => checked)
  const withEffects = functionsWithEffects([...parents, ...contracts])
  if (report.failures === 0) warnOfUnusedLegacies(abstract, contracts, warnings)

  return drafts.flatMap(({ checked, written }) => {
    if (!written) return []
    warnOfUnusedMembers(checked)
    warnOfUncheckedCallers(checked, withEffects)
    warnOfUnusedFunctions(checked)
    return finish(session, checked, () => contractVariants(checked, written))
  })
}

function compileScript(session: Session, unit: Unit): CompiledUnit[] {
  const checked = checkUnit(session, unit)
  if (!checked.sound) return []
  warnOfUnusedMembers(checked)
  warnOfUnusedFunctions(checked)
  return finish(session, checked, () => scriptVariants(checked))
}

/** The unit, or nothing if making its code or its tests brings up an error. */
function finish({ report, options }: Session, checked: CheckedUnit, emit: () => Variants): CompiledUnit[] {
  const { failures } = report
  const variants = report.guard(emit)
  if (!variants) return []
  const warnings = [...checked.warnings.list]
  const tests = options.skipTests ? [] : report.guard(() => compileTests(checked, variants))
  return tests && report.failures === failures ? [{ ...variants, checked, warnings, tests }] : []
}

/**
 * Compiles files as one program. Each phase reports all that it finds; the next one starts only if its input is
 * whole, and from checking on that is decided contract by contract.
 */
export function compile(sources: readonly Source[], request: Request = {}): Compilation {
  const { options = {}, stateless = false, imports = false, only } = request
  const report = new Report()
  const failed = { report, program: undefined, contracts: [], scripts: [], warnings: [] }
  const definitions = sources.flatMap((source) => parse(source, report, { stateless, imports }))
  if (report.failures > 0) return failed
  const program = resolve(definitions, report)
  if (report.failures > 0) return failed

  const session: Session = { program, report, options, firstChecks: new Map() }
  const units = [...program.units.values()]
  const warnings = new Warnings(options)
  const contracts = only === 'first-script' ? [] : compileContracts(session, units, warnings)
  const scripts = (only === 'contracts' ? [] : only === 'first-script' ? units.slice(0, 1) : units)
    .filter(({ kind }) => kind === 'script' || kind === 'asset-script')
    .flatMap((unit) => compileScript(session, unit))
  if (report.failures === 0 && !stateless) warnOfUnusedGlobals(program.globals, warnings)
  return { report, program, contracts, scripts, warnings: warnings.list }
}
