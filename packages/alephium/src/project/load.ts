import { checkOptionNames } from '@quoin/core/adapter'
import { type Diagnostic, diagnose, type Files, type Project, type ProjectContract } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { type CompilerOptions, OPTION_NAMES, pickOptions } from '../language/index.js'
import { contractsIn } from './abi.js'
import type { ProjectSettings } from './artifacts.js'
import { fromArtifacts } from './from-artifacts.js'
import { type Entry, fromSources } from './from-sources.js'
import { layoutOf } from './layout.js'

function checkOptions(given: Readonly<Record<string, unknown>>): CompilerOptions {
  checkOptionNames(given, OPTION_NAMES, 'The Ralph compiler')
  const wrong = Object.keys(given).find((name) => given[name] !== undefined && typeof given[name] !== 'boolean')
  if (wrong) throw new QuoinError('INVALID_OPTION', `The compiler option ${wrong} must be true or false`, {})
  return pickOptions(given)
}

/** A contract comes after those that its fields name. Where two name each other, the first does not wait. */
function inDeploymentOrder(byName: ReadonlyMap<string, Entry>): ProjectContract[] {
  const needsOf = ({ abi }: Entry): string[] =>
    [...new Set(abi.fields.flatMap(({ type }) => contractsIn(type)))].filter(
      (name) => abi.kind === 'contract' && byName.get(name)?.abi.kind === 'contract',
    )
  const placed = new Map<string, ProjectContract>()
  const started = new Set<string>()
  const pending = [...byName.values()].reverse()
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { folder: _, ...contract } = entry
    if (placed.has(entry.name)) continue
    if (started.has(entry.name)) {
      const calls = entry.abi.calls?.filter((name) => name !== entry.name && byName.has(name)) ?? []
      const dependsOn = needsOf(entry).filter((name) => placed.has(name))
      placed.set(entry.name, { ...contract, abi: { ...entry.abi, calls }, dependsOn })
    } else {
      started.add(entry.name)
      const waiting = needsOf(entry).filter((name) => !started.has(name))
      pending.push(entry, ...waiting.reverse().flatMap((name) => byName.get(name) ?? []))
    }
  }
  return [...placed.values()]
}

/** Reads a folder, or some .ral and .ral.json files. `options` override those of the project's config. */
export function loadProject(
  files: Files,
  paths: readonly string[],
  { options = {} }: { readonly options?: Readonly<Record<string, unknown>> | undefined } = {},
): Project {
  const overrides = checkOptions(options)
  const layout = layoutOf(files, paths)
  const parts = [
    ...(layout.sources.length > 0 ? [fromSources(files, layout, { ...layout.options, ...overrides })] : []),
    ...(layout.artifacts.length > 0 ? [fromArtifacts(files, layout)] : []),
  ]
  const diagnostics: Diagnostic[] = parts.flatMap((part) => part.diagnostics)
  if (parts.every(({ entries }) => entries.length === 0) && !diagnostics.some(({ severity }) => severity === 'error')) {
    const message =
      parts.length === 0
        ? 'There is no .ral or .ral.json file here'
        : 'The files define no contract, script or interface'
    diagnostics.push(diagnose(parts.length === 0 ? 'error' : 'warning', 'no-sources', message, layout.root))
  }
  const byName = new Map<string, Entry>()
  for (const entry of parts.flatMap((part) => part.entries)) {
    const twin = byName.get(entry.name)
    if (twin)
      diagnostics.push(diagnose('error', 'duplicate-name', `\`${entry.name}\` is also in ${twin.file}`, entry.file))
    else byName.set(entry.name, entry)
  }
  const settings: ProjectSettings = {
    globals: parts[0]?.globals ?? {},
    folders: Object.fromEntries([...byName.values()].map(({ name, folder }) => [name, folder])),
  }
  return { chain: 'alephium', root: layout.root, contracts: inDeploymentOrder(byName), diagnostics, settings }
}
