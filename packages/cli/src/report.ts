import { type Diagnostic, formatDiagnostic, type Project } from '@quoin/core/engine'
import { count, type Terminal } from './terminal.js'

/** More than this bury the first ones, which matter most. `--json` has them all. */
const MOST_SHOWN = 100

export function errorsIn(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error')
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], terminal: Terminal): void {
  const ordered = [...errorsIn(diagnostics), ...diagnostics.filter(({ severity }) => severity !== 'error')]
  for (const diagnostic of ordered.slice(0, MOST_SHOWN)) {
    const [head = '', ...rest] = formatDiagnostic(diagnostic).split('\n')
    terminal.note(head, diagnostic.severity === 'error' ? 'red' : 'yellow')
    terminal.note([...rest, ''].join('\n'))
  }
  if (ordered.length > MOST_SHOWN) terminal.note(`and ${ordered.length - MOST_SHOWN} more: see quoin check --json\n`)
}

/** Prints the errors, if there are any, and what they prevent. Returns whether there were none. */
export function passes(diagnostics: readonly Diagnostic[], outcome: string, terminal: Terminal): boolean {
  const errors = errorsIn(diagnostics)
  printDiagnostics(errors, terminal)
  if (errors.length > 0) terminal.note(`${count(errors.length, 'error')}: ${outcome}.`, 'red')
  return errors.length === 0
}

/** The document that `--json` prints. */
export function toDocument({ contracts, diagnostics }: Pick<Project, 'contracts' | 'diagnostics'>): string {
  return JSON.stringify({
    contracts: contracts.map(({ name, file, abi, native, address }) => ({
      name,
      chain: abi.chain,
      file,
      address,
      abi,
      native,
    })),
    diagnostics: diagnostics.map(({ frame: _, ...diagnostic }) => diagnostic),
  })
}
