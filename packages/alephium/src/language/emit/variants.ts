import { checkUsage, withInlinedAccess } from '../analysis/usage.js'
import { type CheckedTest, checkTests } from '../check/tests.js'
import { type CheckedUnit, reportLate } from '../check/units.js'
import { abandon, reject } from '../report.js'
import { fieldCounts } from '../resolve/types.js'
import { Frame } from './frame.js'
import { type EmittedMethod, emitBody, emitMethods } from './methods.js'

/** A unit's methods. Where there is nothing to debug, the two are one array. */
export interface Variants {
  readonly release: readonly EmittedMethod[]
  /** With `emit Debug`, the messages about maps, and a method for each inline function so that it can be tested. */
  readonly debug: readonly EmittedMethod[]
}

export interface CompiledTest extends CheckedTest {
  /** Goes after the methods of `host`. */
  readonly method: EmittedMethod
  /** The contract's debug methods or, with `updateImmFields`, a variant that keeps all fields as mutable ones. */
  readonly host: readonly EmittedMethod[]
  /** Whether the method uses temporary variables, for which the node gives a test no slots. */
  readonly lacksSlots: boolean
}

const hasInline = ({ unit }: CheckedUnit): boolean => [...unit.functions.values()].some(({ syntax }) => syntax.inline)

const hasDebug = (methods: readonly EmittedMethod[]): boolean =>
  methods.some(({ instructions }) => instructions.some(({ op }) => op === 'DEBUG'))

/** Every function as it is written, with no call expanded. The other variants, and the analyses, start from this. */
export function emitAsWritten(checked: CheckedUnit): EmittedMethod[] {
  return emitMethods(checked, { debug: true, inline: false })
}

export function contractVariants(checked: CheckedUnit, written: readonly EmittedMethod[]): Variants {
  const release = (): EmittedMethod[] => emitMethods(checked, { debug: false, inline: true })
  const variants = hasInline(checked)
    ? {
        debug: withInlinedAccess(checked, emitMethods(checked, { debug: true, inline: true })),
        release: withInlinedAccess(checked, release()),
      }
    : { debug: written, release: hasDebug(written) ? release() : written }
  checkUsage(checked, written)
  return variants
}

function checkEntry({ unit }: CheckedUnit, methods: readonly EmittedMethod[]): void {
  if (!methods[0]?.isPublic) reject('script-entry', "A script's first function must be `pub`", unit.syntax)
  if (unit.kind === 'asset-script' && methods.some((method) => method.usePreapprovedAssets)) {
    reject('asset-usage', 'An asset script cannot use approved assets', unit.syntax.name)
  }
}

export function scriptVariants(checked: CheckedUnit): Variants {
  const release = (): EmittedMethod[] => emitMethods(checked, { debug: false, inline: true })
  if (checked.unit.kind === 'asset-script') {
    const methods = release()
    checkEntry(checked, methods)
    return { debug: methods, release: methods }
  }
  const debug = emitAsWritten(checked)
  checkEntry(checked, debug)
  checkUsage(checked, debug)
  return { debug, release: hasInline(checked) || hasDebug(debug) ? release() : debug }
}

export function compileTests(checked: CheckedUnit, { debug }: Variants): CompiledTest[] {
  const { unit, program, report } = checked
  const { failures } = report
  const tests = checkTests(checked)
  reportLate(checked)
  if (report.failures > failures) abandon()
  if (tests.length === 0) return []
  const counts = unit.fields.map(({ type, mutable }) => fieldCounts(program.globals.type(type), mutable))
  const thawedAfter = counts.reduce((total, { mutable }) => total + mutable, 0)
  const needsThaw = tests.some(({ settings }) => settings.updateImmFields)
  const thawed = needsThaw ? emitMethods(checked, { debug: true, inline: false, thawedAfter }) : debug
  // The node emits tests in whichever mode it used last: that of release code, if the contract has a debug variant.
  const mode = { debug: !hasDebug(debug), inline: true }
  return tests.map((test) => {
    const { name, range, body, inputs, settings } = test
    const flags = {
      isPublic: true,
      usePreapprovedAssets: !!inputs,
      useContractAssets: false,
      usePayToContractOnly: false,
    }
    const ownMode = settings.updateImmFields ? { ...mode, thawedAfter } : mode
    const emitted = emitBody(new Frame(ownMode, checked.bodies, body.slots, new Set()), body, {
      name,
      at: range.at,
      flags,
    })
    const method = { ...emitted, localsLength: body.slots }
    return {
      ...test,
      method,
      host: settings.updateImmFields ? thawed : debug,
      lacksSlots: emitted.localsLength > body.slots,
    }
  })
}
