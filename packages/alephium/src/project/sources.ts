import {
  closestName,
  type Diagnostic,
  diagnose,
  type Files,
  joinPath,
  parentPath,
  readSource,
  Source,
} from '@quoin/core/engine'
import { standardSources } from './standards.js'

const IMPORT = /^import "([^"\n]*)"/gm
const ASSET_SCRIPT = /^[ \t]*AssetScript\s/m
/** @alephium/cli hands files to the node in this order, by the first of these that each has. Constants come last. */
const RANKS = [/^Contract [A-Z]/m, /^TxScript [A-Z]/m, /^Abstract Contract [A-Z]/m, /^Interface [A-Z]/m, /struct [A-Z]/]
/** Imports nest at most this deep, and node_modules is looked for this many folders up. */
const MAX_DEPTH = 64

export interface Sources {
  /** One program. Its order decides which global constants may use which. */
  readonly program: readonly Source[]
  /** The files that hold an `AssetScript`, each of which is a program of its own. */
  readonly assetScripts: readonly Source[]
  readonly imported: ReadonlySet<Source>
  readonly diagnostics: readonly Diagnostic[]
}

function inNodeModules(files: Files, root: string, name: string): string | undefined {
  for (let folder = root, up = 0; up < MAX_DEPTH; folder = parentPath(folder), up++) {
    const path = joinPath(folder, 'node_modules', name)
    if (files.read(path)) return path
    if (parentPath(folder) === folder) break
  }
  return undefined
}

/** The path of an import that is none of the standards, or why it has none. */
function locateImport(
  files: Files,
  root: string,
  name: string,
): { message: string; hint?: string | undefined } | string {
  const parts = name.split('/')
  if (parts.length < 2 || parts.some((part) => /^\.*$|[\\:]/.test(part)) || parts[0]?.includes('.')) {
    return { message: 'An import names a file of a package', hint: "The project's own files need no import" }
  }
  if (parts[0] !== 'std') {
    return (
      inNodeModules(files, root, name) ?? { message: `No node_modules has \`${name}\``, hint: 'Install its package' }
    )
  }
  const closest = closestName(name, standardSources().keys())
  return { message: `There is no standard \`${name}\``, hint: closest && `Did you mean \`${closest}\`?` }
}

/** Reads the files and all that they import, each import before the file that first names it. */
export function readSources(files: Files, root: string, paths: readonly string[]): Sources {
  const standards = standardSources()
  const found: Source[] = []
  const imported = new Set<Source>()
  const diagnostics: Diagnostic[] = []
  const followed = new Set<string>()

  const add = (source: Source | Diagnostic, depth: number): void => {
    if (!(source instanceof Source)) return void diagnostics.push(source)
    for (const { 0: line, 1: written = '', index } of source.text.matchAll(IMPORT)) {
      const name = written.endsWith('.ral') ? written : `${written}.ral`
      if (followed.has(name)) continue
      followed.add(name)
      const standard = standards.get(name)
      const tooDeep = depth >= MAX_DEPTH && { message: `Imports may nest at most ${MAX_DEPTH} deep`, hint: undefined }
      const path = standard ? name : tooDeep || locateImport(files, root, name)
      if (typeof path === 'string') add(standard ? new Source(name, standard) : readSource(files, path), depth + 1)
      else
        diagnostics.push(
          diagnose(
            'error',
            'invalid-import',
            path.message,
            { source, start: index, end: index + line.length },
            path.hint,
          ),
        )
    }
    const comment = source.text.includes('\n') ? -1 : source.text.indexOf('//')
    if (comment >= 0 && source.text.trimEnd().includes('\r', comment)) {
      const message = 'Its lines end in CR alone, so to the node this comment runs to the end of the file'
      diagnostics.push(
        diagnose('error', 'line-endings', message, { source, start: comment, end: comment + 2 }, 'Save it with LF'),
      )
    }
    found.push(source)
    if (depth > 0) imported.add(source)
  }
  for (const path of paths) add(readSource(files, path), 0)

  // As for @alephium/cli, files with the same text count once.
  const byText = new Map<string, Source>()
  for (const source of found) {
    const text = source.text.replace(IMPORT, '')
    if (!byText.has(text)) byText.set(text, source)
  }
  const ranked = [...byText.values()].map((source) => ({ source, rank: rankOf(source) }))
  const ordered = ranked.sort((left, right) => left.rank - right.rank).map(({ source }) => source)
  const assetScripts = new Set(ordered.filter(({ text }) => ASSET_SCRIPT.test(text)))
  return {
    program: ordered.filter((source) => !assetScripts.has(source)),
    assetScripts: [...assetScripts],
    imported,
    diagnostics,
  }
}

function rankOf({ text }: Source): number {
  const rank = RANKS.findIndex((pattern) => pattern.test(text))
  return rank < 0 ? RANKS.length : rank
}
