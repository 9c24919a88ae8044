import type { CheckedUnit } from '../check/units.js'
import type { FunctionSyntax } from '../syntax/tree.js'

/** Edges from each function to those that call it. */
class Callers {
  readonly #edges = new Map<string, string[]>()

  add(callee: string, caller: string): void {
    const callers = this.#edges.get(callee)
    if (callers) callers.push(caller)
    else this.#edges.set(callee, [caller])
  }

  /** The seeds, their callers, the callers of those, and so on. */
  spread(seeds: Iterable<string>): Set<string> {
    const reached = new Set(seeds)
    for (const callee of reached) for (const caller of this.#edges.get(callee) ?? []) reached.add(caller)
    return reached
  }
}

/** Only a statement of the function itself counts, not one inside a branch or loop. */
function callsOutright({ body }: FunctionSyntax, builtIn: string): boolean {
  return body?.some((statement) => statement.kind === 'call' && statement.name.text === builtIn) ?? false
}

/** The functions, as `Contract.function`, that change something or call one that may. */
export function functionsWithEffects(contracts: readonly CheckedUnit[]): Set<string> {
  const callers = new Callers()
  const seeds: string[] = []
  for (const { unit, bodies } of contracts) {
    for (const [{ syntax }, { effects }] of bodies) {
      const key = `${unit.name}.${syntax.name.text}`
      const { updateFields, preapprovedAssets, assetsInContract } = syntax.usage
      const declared = updateFields || preapprovedAssets || assetsInContract
      if (declared || effects.callsInterface || effects.updatesMap || callsOutright(syntax, 'migrate!')) seeds.push(key)
      for (const callee of effects.externalCalls) callers.add(callee, key)
      if (unit.kind === 'contract') for (const callee of effects.calls) callers.add(`${unit.name}.${callee}`, key)
    }
  }
  return callers.spread(seeds)
}

/** A public function with effects should check its caller, itself or through a private function. */
export function warnOfUncheckedCallers(
  { unit, bodies, warnings }: CheckedUnit,
  withEffects: ReadonlySet<string>,
): void {
  const callers = new Callers()
  const seeds: string[] = []
  for (const [{ syntax }, { effects }] of bodies) {
    const { name, isPublic, usage } = syntax
    if (!isPublic && usage.checkExternalCaller !== undefined) warnings.add('needless-caller-check', unit.name, name)
    if (usage.checkExternalCaller === false || callsOutright(syntax, 'checkCaller!')) seeds.push(name.text)
    for (const callee of effects.calls) if (!unit.functions.get(callee)?.syntax.isPublic) callers.add(callee, name.text)
  }
  const checking = callers.spread(seeds)
  for (const [{ syntax }] of bodies) {
    const { text } = syntax.name
    if (!syntax.isPublic || checking.has(text) || !withEffects.has(`${unit.name}.${text}`)) continue
    warnings.add('unchecked-caller', unit.name, syntax.name)
  }
}
