import { reject } from '../report.js'
import type { FunctionSyntax, UnitSyntax } from '../syntax/tree.js'
import type { Ancestry } from './ancestry.js'

const RULE = 'invalid-inheritance'

/** Interfaces called by index come first, and must form one chain. Those called by selector follow, parents first. */
export function orderInterfaces(interfaces: readonly UnitSyntax[], ancestry: Ancestry): UnitSyntax[] {
  const byDepth = (left: UnitSyntax, right: UnitSyntax): number => ancestry.of(left).length - ancestry.of(right).length
  const indexed = interfaces.filter((one) => !one.methodSelector).sort(byDepth)
  for (const [index, child] of indexed.entries()) {
    const parent = indexed[index - 1]?.name.text
    if (parent === undefined || child.parents.some(({ name }) => name.text === parent)) continue
    const message = `\`${child.name.text}\` and \`${parent}\` both fix method indexes, so one must extend the other`
    reject(RULE, message, child, `Give \`${child.name.text}\` \`@using(methodSelector = true)\``)
  }
  const selected = interfaces
    .filter((one) => one.methodSelector)
    .sort((left, right) => byDepth(left, right) || (left.name.text < right.name.text ? -1 : 1))
  return [...indexed, ...selected]
}

/** The most specific standard id. Each must lengthen the one before it. */
export function inheritedStdId(interfaces: readonly UnitSyntax[]): string | undefined {
  let inherited: string | undefined
  for (const one of interfaces) {
    const { stdId } = one
    if (stdId === undefined) continue
    if (inherited !== undefined && (stdId === inherited || !stdId.startsWith(inherited))) {
      reject(RULE, `The standard id of \`${one.name.text}\` must start with #${inherited}, and be longer`, one)
    }
    inherited = stdId
  }
  return inherited
}

/** No `methodIndex` may claim a place that its own interface, or an earlier one, has filled. */
export function checkMethodIndexes(interfaces: readonly UnitSyntax[]): void {
  const taken = new Set<number>()
  let free = 0
  for (const { functions } of interfaces) {
    for (const { usage, name } of functions) {
      if (usage.methodIndex === undefined) continue
      if (taken.has(usage.methodIndex)) reject(RULE, `The method index ${usage.methodIndex} is taken`, name)
      taken.add(usage.methodIndex)
    }
    for (const { usage } of functions) {
      if (usage.methodIndex !== undefined) continue
      while (taken.has(free)) free++
      taken.add(free)
    }
  }
}

/** Gives each function its fixed index, or else the lowest that is free. */
export function assignIndexes(
  functions: readonly FunctionSyntax[],
  fixedIndex: (one: FunctionSyntax) => number | undefined,
): Map<FunctionSyntax, number> {
  const fixed = new Set(functions.map(fixedIndex))
  let free = 0
  const next = (): number => {
    while (fixed.has(free)) free++
    return free++
  }
  return new Map(functions.map((one) => [one, fixedIndex(one) ?? next()]))
}
