import type { Method } from '@quoin/serialization/ralph/internal'
import type { Body } from '../check/checked.js'
import type { CheckedUnit } from '../check/units.js'
import { abandon } from '../report.js'
import type { LinkedFunction } from '../resolve/link.js'
import { selectorOf } from '../resolve/program.js'
import { sizeOf, totalSize } from '../resolve/types.js'
import { type Item, join } from './code.js'
import { Frame, type Mode } from './frame.js'
import { emitParts } from './nodes.js'

export interface EmittedMethod extends Method<Item> {
  readonly name: string
  /** For each instruction, the offset in the program of the source that it came from. */
  readonly offsets: readonly number[]
}

/** The functions in the order of their methods. Inline ones come last, and have methods only in debug code. */
export function inMethodOrder(functions: Iterable<LinkedFunction>): LinkedFunction[] {
  return [...functions].sort((left, right) => left.index - right.index)
}

type Flags = Pick<Method, 'isPublic' | 'usePreapprovedAssets' | 'useContractAssets' | 'usePayToContractOnly'>

interface Heading {
  readonly name: string
  readonly at: number
  readonly flags: Flags
  readonly selector?: number | undefined
}

export function emitBody(frame: Frame, body: Body, { name, at, flags, selector }: Heading): EmittedMethod {
  const statements = emitParts(frame, at, body.nodes)
  const code = selector === undefined ? statements : join(at, [{ op: 'MethodSelector', selector }, statements])
  return {
    name,
    isPublic: flags.isPublic,
    usePreapprovedAssets: flags.usePreapprovedAssets,
    useContractAssets: flags.useContractAssets,
    usePayToContractOnly: flags.usePayToContractOnly,
    argsLength: totalSize(body.parameters.map(({ type }) => type)),
    localsLength: frame.slots,
    returnLength: sizeOf(body.result),
    instructions: code.map(({ item }) => item),
    offsets: code.map((located) => located.at),
  }
}

/** A unit's methods. If any is rejected, all errors are reported and the unit is abandoned. */
export function emitMethods(checked: CheckedUnit, mode: Mode): EmittedMethod[] {
  const { unit, program, report } = checked
  const selectors = new Map<number, string>()
  const borrowers = new Set<LinkedFunction>()
  const emitFunction = (linked: LinkedFunction): EmittedMethod => {
    const { name, isPublic, usage } = linked.syntax
    const body = checked.bodies.get(linked) ?? abandon()
    const selector =
      unit.kind === 'contract' && isPublic && linked.bySelector ? selectorOf(program.globals, linked.syntax) : undefined
    if (selector !== undefined) {
      const twin = selectors.get(selector)
      if (twin)
        report.error('selector-clash', `\`${name.text}\` has the method selector of \`${twin}\``, name, 'Rename one')
      selectors.set(selector, name.text)
    }
    const flags = {
      isPublic,
      usePreapprovedAssets: usage.preapprovedAssets,
      useContractAssets: usage.assetsInContract !== false,
      usePayToContractOnly: usage.payToContractOnly,
    }
    const frame = new Frame(mode, checked.bodies, body.slots, borrowers)
    const method = emitBody(frame, body, { name: name.text, at: name.at, flags, selector })
    // The node tells a function's locals from its parameters by name.
    for (const parameter of body.parameters) frame.borrowed.delete(parameter.name)
    if (linked.syntax.inline && frame.borrowed.size > 0) borrowers.add(linked)
    return method
  }
  const { failures } = report
  // Reaching a limit takes long, and the functions after it tend to reach it for the same reason.
  const exhausted = (): boolean => report.failures > failures && report.errors.at(-1)?.rule === 'limit'
  const methods = inMethodOrder(unit.functions.values())
    .filter(({ syntax }) => mode.debug || !syntax.inline)
    .flatMap((linked) => (exhausted() ? [] : (report.guard(() => emitFunction(linked)) ?? [])))
  return report.failures === failures ? methods : abandon()
}
