import { Warnings } from '../analysis/warnings.js'
import { MAX_ERRORS, MAX_SLOTS } from '../limits.js'
import type { CompilerOptions } from '../options.js'
import { abandon, didYouMean, type Report, reject } from '../report.js'
import { type ConstantLookup, evaluate } from '../resolve/constants.js'
import type { LinkedFunction, Unit } from '../resolve/link.js'
import type { Program } from '../resolve/program.js'
import { fieldCounts, isAssignable, isCompound, sizeOf } from '../resolve/types.js'
import type { Name } from '../syntax/tree.js'
import type { Body, Variable } from './checked.js'
import { constantValue, newConstant, newVariable, type UnitContext } from './context.js'
import { checkFunction, checkTypeNames, hiddenName } from './functions.js'

/** What the units of one compilation share. */
export interface Session {
  readonly program: Program
  readonly report: Report
  readonly options: CompilerOptions
  readonly firstChecks: UnitContext['firstChecks']
}

export interface CheckedUnit extends UnitContext {
  readonly bodies: ReadonlyMap<LinkedFunction, Body>
  /** Whether it had no errors, so that code can be made of it. */
  readonly sound: boolean
}

function addMember({ members, report }: UnitContext, name: Name, define: () => Variable): void {
  const twin = members.get(name.text)
  if (twin) report.error('duplicate-name', `\`${name.text}\` is defined twice`, name, report.seeAlso(twin.range))
  else members.set(name.text, report.guard(define))
}

function addFields(context: UnitContext): void {
  const { unit, program, report } = context
  checkTypeNames(context, unit.fields)
  let immutableSlot = 0
  let mutableSlot = 0
  for (const field of unit.fields) {
    const { name, mutable, unused } = field
    const type = program.globals.type(field.type)
    const counts = fieldCounts(type, mutable)
    if (mutable && type.kind === 'struct' && counts.mutable === 0) {
      report.error('immutable', `\`${name.text}\` is \`mut\`, but no field of ${type.name} is`, field, 'Remove `mut`')
    }
    addMember(context, name, () =>
      newVariable(name, type, { kind: 'field', immutableSlot, mutableSlot }, mutable, unused),
    )
    immutableSlot += counts.immutable
    mutableSlot += counts.mutable
  }
}

function addMaps(context: UnitContext): void {
  const { unit, program, members, report } = context
  for (const [index, map] of [...report.unique(unit.maps, 'map').values()].entries()) {
    if (members.has(map.name.text)) report.error('duplicate-name', `\`${map.name.text}\` is also a field`, map.name)
    else {
      addMember(context, map.name, () => {
        const [key, value] = [program.globals.type(map.key), program.globals.type(map.value)]
        const type = { kind: 'map', name: `Map[${key.name},${value.name}]`, key, value } as const
        return newVariable(map.name, type, { kind: 'map', index }, true)
      })
    }
  }
}

function addTemplateVariables(context: UnitContext): void {
  const { unit, program, report } = context
  let slot = 0
  for (const field of unit.fields) {
    const type = program.globals.type(field.type)
    const name = isCompound(type) ? { ...field.name, text: hiddenName(field.name.text) } : field.name
    addMember(context, name, () => newVariable(field.name, type, { kind: 'template', slot }))
    slot += sizeOf(type)
  }
  if (slot >= MAX_SLOTS) {
    report.error('too-many-variables', `A script's parameters hold at most ${MAX_SLOTS - 1} values`, unit.syntax.name)
  }
}

/** Constants may use those before them, and the global ones; not the contract's own enums, which come after. */
function addConstants(context: UnitContext): void {
  const { unit, members, report } = context
  const { globals } = context.program
  const lookup: ConstantLookup = (name) => {
    if (members.has(name.text)) return constantValue(members.get(name.text) ?? abandon(), name)
    const hint = didYouMean(name.text, () => [...members.keys(), ...globals.constants.keys()])
    return globals.find(name.text) ?? reject('unknown-name', `No constant \`${name.text}\` is defined yet`, name, hint)
  }
  for (const [name, constant] of report.unique(unit.constants, 'constant')) {
    const global = globals.constantDefinitions.get(name)
    if (global)
      report.error('duplicate-name', `\`${name}\` is also a global constant`, constant, report.seeAlso(global))
    addMember(context, constant.name, () => newConstant(constant.name, evaluate(constant.value, lookup)))
  }
  for (const { name, syntax, members: written } of unit.enums) {
    const global = globals.enums.get(name)
    if (global) report.error('duplicate-name', `\`${name}\` is also a global enum`, syntax, report.seeAlso(global))
    for (const member of written) {
      const qualified = { ...member.name, text: `${name}.${member.name.text}` }
      addMember(context, qualified, () => newConstant(qualified, member.value))
    }
  }
}

function checkShape({ unit, program, report }: UnitContext): void {
  if (unit.kind === 'contract' && unit.functions.size === 0) {
    report.error('empty-definition', `\`${unit.name}\` has no functions`, unit.syntax.name)
  }
  for (const { name } of unit.syntax.parents) {
    if (program.units.get(name.text)?.kind !== 'contract') continue
    report.error('invalid-inheritance', `\`${name.text}\` cannot be inherited from`, name, 'Make it `Abstract`')
  }
}

function checkFieldsAssigned({ unit, members, report }: UnitContext): void {
  const idle = [...members.values()].flatMap((member) =>
    member?.storage.kind === 'field' && member.mutable && !member.exempt && !member.written && isAssignable(member.type)
      ? `\`${member.name}\``
      : [],
  )
  if (idle.length === 0) return
  const hint = 'Remove `mut`, or mark the field `@unused`'
  report.error('never-assigned', `\`${unit.name}\` never assigns to ${idle.join(', ')}`, unit.syntax.name, hint)
}

/** An asset script has no debug code, so no code is made of an inline function that nothing calls. */
function forgetUnexpanded({ unit, late }: UnitContext, bodies: ReadonlyMap<LinkedFunction, Body>): void {
  const emitted = new Set([...bodies.keys()].filter(({ syntax }) => !syntax.inline))
  for (const linked of emitted) {
    for (const name of bodies.get(linked)?.effects.calls ?? []) emitted.add(unit.functions.get(name) ?? linked)
  }
  const isEmitted = (at: number): boolean => [...emitted].some(({ syntax }) => syntax.at <= at && at < syntax.end)
  late.push(
    ...late
      .splice(0)
      .filter(({ range }) => isEmitted(range.at))
      .slice(0, MAX_ERRORS),
  )
}

/** Reports what the node would find as it generated code, and forgets it. */
export function reportLate({ late, report }: UnitContext): void {
  for (const { rule, message, range, hint } of late.splice(0)) report.error(rule, message, range, hint)
}

export function checkUnit({ program, report, options, firstChecks }: Session, unit: Unit): CheckedUnit {
  const { failures } = report
  const context: UnitContext = {
    program,
    unit,
    report,
    firstChecks,
    warnings: new Warnings(options),
    members: new Map(),
    events: new Map(unit.events.map(({ name }, index) => [name.text, index])),
    globalsUsed: new Set(),
    errorCodes: new Set(),
    partners: new Set(),
    late: [],
  }
  if (unit.kind === 'script' || unit.kind === 'asset-script') addTemplateVariables(context)
  else {
    addFields(context)
    addMaps(context)
    checkShape(context)
    addConstants(context)
  }
  const bodies = new Map<LinkedFunction, Body>()
  for (const linked of unit.functions.values()) {
    report.guard(() => bodies.set(linked, checkFunction(context, linked.syntax)))
  }
  if (unit.kind === 'asset-script') forgetUnexpanded(context, bodies)
  if (unit.kind !== 'abstract') {
    if (report.failures === failures) checkFieldsAssigned(context)
    reportLate(context)
  }
  return { ...context, bodies, sound: report.failures === failures }
}
