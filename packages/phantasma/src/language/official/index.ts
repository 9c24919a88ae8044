// Quoin's script does what its source says. The official compiler's does not always, and this folder finds those places.
import { reachAmong } from '../check/methods.js'
import type { Method } from '../check/program.js'
import { type ModuleScope, reportAs } from '../check/scope.js'
import type { Block } from '../syntax/tree.js'
import { type Difference, statementsOf } from './difference.js'
import { globalDifferences, type Reach } from './globals.js'
import { unassignedLocals } from './locals.js'
import { statementDifferences } from './statements.js'
import { timestampDifferences } from './timestamps.js'

/** `bodies` are those of the methods, which were checked without an error. */
export function reportDifferences(module: ModuleScope, methods: readonly Method[], bodies: readonly Block[]): void {
  const { file } = module
  const mode = file.settings.officialCheck
  if (mode === 'off') return
  const [reachOf, byName] = [reachAmong(methods), new Map(methods.map((method) => [method.name, method]))]
  const reach: Reach = (name) => {
    const method = byName.get(module.methods.get(name)?.name ?? '')
    return method ? reachOf(method) : new Set()
  }
  const found = methods.flatMap((method, index): Difference[] => {
    const body = bodies[index] ?? []
    return [
      ...statementDifferences({ module, method }, body),
      ...unassignedLocals(body),
      ...globalDifferences(module, reach, method, body),
      ...timestampDifferences(module, statementsOf(body)),
    ]
  })
  for (const { code = 'official-differs', does, span, hint } of found.sort((a, b) => a.span.start - b.span.start))
    reportAs(mode, file, code, `The official compiler ${does}`, span, hint)
}
