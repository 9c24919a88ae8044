import type { Routine } from './app.js'

const shortName = ({ kind, mount, qualified }: Routine): string => (kind === 'function' ? qualified : mount)

function fullName({ name, span }: Routine): string {
  // An extension need not have a name.
  return /\w$/.test(name) ? name : `${name}extension_at_line_${span.source.lineAt(span.start)}`
}

/** The names that traces, costs and coverage show: those that a client calls, with the module only where two clash. */
export function labelsOf(routines: readonly Routine[]): Map<Routine, string> {
  const counts = new Map<string, number>()
  for (const name of routines.map(shortName)) counts.set(name, (counts.get(name) ?? 0) + 1)
  const isClear = (name: string) => counts.get(name) === 1 && /\w$/.test(name)
  return new Map(routines.map((each) => [each, isClear(shortName(each)) ? shortName(each) : fullName(each)]))
}
