import type { Json } from '@quoin/core/adapter'
import {
  baseName,
  type Diagnostic,
  diagnose,
  type Files,
  findFiles,
  joinPath,
  parentPath,
  Refusal,
  Source,
} from '@quoin/core/engine'
import type { App } from '../language/app.js'
import { type CompileOptions, compile } from '../language/compile.js'
import { withoutRepeats } from '../language/errors.js'
import { ModuleReader } from '../language/modules.js'
import { codeOf } from './code.js'
import { type BlockchainSettings, MANIFEST, type Manifest, readManifest } from './manifest.js'

interface Blockchain {
  readonly name: string
  readonly file: string
  readonly app: App
  readonly code: Json
}

export interface LoadedProject {
  readonly root: string
  /** Those without errors. */
  readonly blockchains: readonly Blockchain[]
  readonly diagnostics: readonly Diagnostic[]
}

const manifestIn = (files: Files, folder: string): string | undefined =>
  [MANIFEST, `rell/${MANIFEST}`].map((name) => joinPath(folder, name)).find((path) => files.read(path))

export function detect(files: Files, path: string): boolean {
  return (
    path.endsWith('.rell') ||
    baseName(path) === MANIFEST ||
    manifestIn(files, path) !== undefined ||
    findFiles(files, path, '.rell').length > 0
  )
}

/** Without a manifest, each file that is named is a blockchain. A folder's is `main`, or else its root module. */
function impliedManifest(files: Files, paths: readonly string[], first: string): Manifest {
  const test = { modules: [], moduleArgs: new Map() }
  const named = first.endsWith('.rell')
  const folder = named ? parentPath(first) : joinPath(first)
  const sourceFolder =
    !named && findFiles(files, joinPath(folder, 'src'), '.rell').length > 0 ? joinPath(folder, 'src') : folder
  const reader = new ModuleReader(files, sourceFolder)
  const blockchains = (named ? paths : ['main.rell']).map((path): BlockchainSettings => {
    const name = baseName(path).slice(0, -'.rell'.length)
    if (named && (parentPath(path) !== folder || !files.read(path))) {
      throw new Refusal(
        diagnose(
          'error',
          'file-not-found',
          `There is no such file in ${folder}`,
          path,
          `Files in several folders need a ${MANIFEST}`,
        ),
      )
    }
    const module = reader.read([name], { source: new Source(path, ''), start: 0, end: 0 }) ? name : ''
    return { name, module, moduleArgs: new Map(), config: new Map(), test }
  })
  return { file: folder, sourceFolder, rellVersion: undefined, blockchains, test: { ...test, modules: [''] } }
}

export function openProject(files: Files, paths: readonly string[]): Manifest | Diagnostic {
  const [first = '.'] = paths
  const file = /\.ya?ml$/.test(first) ? first : manifestIn(files, first)
  try {
    return file ? readManifest(files, file) : impliedManifest(files, paths, first)
  } catch (error) {
    if (error instanceof Refusal) return error.diagnostic
    throw error
  }
}

export function optionsOf(
  files: Files,
  { file, sourceFolder, rellVersion }: Manifest,
): Pick<CompileOptions, 'files' | 'root' | 'origin' | 'version'> {
  return { files, root: sourceFolder, version: rellVersion, origin: { source: new Source(file, ''), start: 0, end: 0 } }
}

/** Checks each blockchain of a project. */
export function loadBlockchains(files: Files, paths: readonly string[]): LoadedProject {
  const manifest = openProject(files, paths)
  if ('severity' in manifest) return { root: paths[0] ?? '.', blockchains: [], diagnostics: [manifest] }
  const compiled = manifest.blockchains.map((settings) => ({
    settings,
    ...compile({ ...optionsOf(files, manifest), modules: [settings.module], library: settings.library }),
  }))
  const root = /\.ya?ml$/.test(manifest.file) ? parentPath(manifest.file) : manifest.file
  return {
    root,
    blockchains: compiled.flatMap(({ settings, app, sources }) =>
      app
        ? {
            name: settings.name,
            file: sources[0]?.path ?? manifest.file,
            app,
            code: codeOf(app, { project: root, source: manifest.sourceFolder }, sources, settings),
          }
        : [],
    ),
    diagnostics: withoutRepeats(compiled.flatMap(({ diagnostics }) => diagnostics)),
  }
}
