import type { CheckedUnit } from '../check/units.js'
import type { Globals } from '../resolve/globals.js'
import type { Unit } from '../resolve/link.js'
import type { Name } from '../syntax/tree.js'
import type { Warnings } from './warnings.js'

type Owned = Name & { readonly owner: string }

const owned = ({ at, end }: Name, text: string, owner: string): Owned => ({ at, end, text, owner })

const byName = (left: Name, right: Name): number => (left.text < right.text ? -1 : 1)

function constantsOf({ constants, enums }: Unit): Owned[] {
  return [
    ...constants.map(({ name, owner }) => owned(name, name.text, owner)),
    ...enums.flatMap((one) => one.members.map(({ name, owner }) => owned(name, `${one.name}.${name.text}`, owner))),
  ]
}

function privateFunctionsOf({ functions }: Unit): Owned[] {
  return [...functions.values()].flatMap(({ syntax: { isPublic, name, owner } }) =>
    isPublic ? [] : owned(name, name.text, owner),
  )
}

function calledIn({ bodies }: CheckedUnit): Set<string> {
  return new Set([...bodies.values()].flatMap(({ effects }) => [...effects.calls]))
}

/** Maps, fields and the unit's own constants. An inherited constant may be there for another heir. */
export function warnOfUnusedMembers({ unit, members, warnings }: CheckedUnit): void {
  const idle = (kinds: readonly string[]): Name[] =>
    [...members.values()].flatMap((member) =>
      member && !member.read && !member.exempt && kinds.includes(member.storage.kind)
        ? { ...member.range, text: member.name }
        : [],
    )
  for (const name of idle(['map'])) warnings.add('unused-map', unit.name, name)
  for (const name of constantsOf(unit)) {
    if (name.owner === unit.name && !members.get(name.text)?.read) warnings.add('unused-constant', unit.name, name)
  }
  for (const name of idle(['field', 'template']).sort(byName)) warnings.add('unused-field', unit.name, name)
}

export function warnOfUnusedFunctions(checked: CheckedUnit): void {
  const { unit, warnings } = checked
  const called = calledIn(checked)
  for (const name of privateFunctionsOf(unit).sort(byName)) {
    if (name.owner === unit.name && !called.has(name.text)) warnings.add('unused-function', unit.name, name)
  }
}

/** What abstract contracts define, and none of their heirs uses. */
export function warnOfUnusedLegacies(
  abstract: readonly Unit[],
  heirs: readonly CheckedUnit[],
  warnings: Warnings,
): void {
  const key = ({ owner, text }: Owned): string => `${owner} ${text}`
  const used = new Set(
    heirs.flatMap((heir) => {
      const called = calledIn(heir)
      const constants = constantsOf(heir.unit).filter(({ text }) => heir.members.get(text)?.read)
      return [...constants, ...privateFunctionsOf(heir.unit).filter(({ text }) => called.has(text))].map(key)
    }),
  )
  const kinds = [
    ['unused-constant', constantsOf],
    ['unused-function', privateFunctionsOf],
  ] as const
  for (const [rule, membersOf] of kinds) {
    for (const unit of abstract) {
      for (const name of membersOf(unit).sort(byName)) {
        if (name.owner === unit.name && !used.has(key(name))) warnings.add(rule, unit.name, name)
      }
    }
  }
}

export function warnOfUnusedGlobals({ constants }: Globals, warnings: Warnings): void {
  for (const [text, { used, range }] of constants) {
    if (!used) warnings.add('unused-constant', '', { at: range.at, end: range.end, text })
  }
}
