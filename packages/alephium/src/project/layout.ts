import { isRecord } from '@quoin/core/adapter'
import { baseName, type Files, findFiles, joinPath, parentPath, readSource, Source } from '@quoin/core/engine'
import { type CompilerOptions, OPTION_NAMES, pickOptions } from '../language/options.js'

const CONFIG_FILES = ['alephium.config.ts', 'alephium.config.js']
const MANIFEST = '.project.json'

/** Which files make up a project. It has sources or, failing those, artifacts. */
export interface Layout {
  readonly root: string
  /** The folder whose structure the artifacts' folder repeats. */
  readonly sourceRoot: string
  readonly sources: readonly string[]
  readonly artifacts: readonly string[]
  readonly options: CompilerOptions
}

const isSourceFile = (path: string): boolean => path.endsWith('.ral')
const isArtifactFile = (path: string): boolean => path.endsWith('.ral.json')

function textOf(files: Files, path: string): string | undefined {
  const source = readSource(files, path)
  return source instanceof Source ? source.text : undefined
}

/** The config file without its comments. It is a program, and is never run: only literal settings are read from it. */
function configText(files: Files, root: string): string | undefined {
  const text = CONFIG_FILES.map((name) => textOf(files, joinPath(root, name))).find((found) => found !== undefined)
  return text?.replace(/("[^"\n]*"|'[^'\n]*'|`[^`]*`)|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, '$1')
}

function literalSetting(config: string | undefined, name: string): string | undefined {
  const found = new RegExp(`\\b${name}["']?\\s*:\\s*(?:(true|false)\\b|["'\`]([^"'\`$\\n]*)["'\`])`).exec(config ?? '')
  return found?.[1] ?? found?.[2]
}

/** The options of the last build by @alephium/cli, which stand in for those that the config computes. */
function lastOptions(files: Files, root: string): CompilerOptions {
  try {
    const manifest: unknown = JSON.parse(textOf(files, joinPath(root, MANIFEST)) ?? '{}')
    return pickOptions(isRecord(manifest) ? manifest.compilerOptionsUsed : undefined)
  } catch {
    // It is only a cache, and @alephium/cli too builds afresh when it cannot read it.
    return {}
  }
}

function optionsOf(files: Files, root: string, config: string | undefined): CompilerOptions {
  const written = OPTION_NAMES.flatMap((name) => {
    const setting = literalSetting(config, name)
    return setting === undefined ? [] : [[name, setting === 'true']]
  })
  const computed = config === undefined || (/\bcompilerOptions\b/.test(config) && written.length === 0)
  return { ...(computed && lastOptions(files, root)), ...Object.fromEntries(written) }
}

function folderLayout(files: Files, folder: string): Layout {
  // A project's sources folder may be named instead of the project.
  const parent = parentPath(folder)
  const parentConfig = configText(files, folder) === undefined ? configText(files, parent) : undefined
  const namesSources =
    parentConfig !== undefined && joinPath(parent, literalSetting(parentConfig, 'sourceDir') ?? 'contracts') === folder
  const root = namesSources ? parent : folder
  const config = configText(files, root)
  const options = optionsOf(files, root, config)
  const within = (setting: string, usual: string, suffix: string) => {
    const inner = joinPath(root, literalSetting(config, setting) ?? usual)
    const paths = findFiles(files, inner, suffix)
    return paths.length > 0 ? { base: inner, paths } : { base: folder, paths: findFiles(files, folder, suffix) }
  }
  const sources = within('sourceDir', 'contracts', '.ral')
  if (sources.paths.length > 0)
    return { root, sourceRoot: sources.base, sources: sources.paths, artifacts: [], options }
  const artifacts = within('artifactDir', 'artifacts', '.ral.json')
  return { root, sourceRoot: artifacts.base, sources: [], artifacts: artifacts.paths, options }
}

function commonFolder(paths: readonly string[]): string {
  let folder = parentPath(paths[0] ?? '.')
  const holdsAll = (): boolean => paths.every((path) => path.startsWith(folder.replace(/\/?$/, '/')))
  while (!holdsAll() && folder !== '.' && baseName(folder) !== '..' && parentPath(folder) !== folder)
    folder = parentPath(folder)
  return folder
}

/** The layout of one folder, or of several files and folders taken together. */
export function layoutOf(files: Files, given: readonly string[]): Layout {
  const paths = (given.length > 0 ? given : ['.']).map((path) => joinPath(path))
  const [only] = paths
  if (only !== undefined && paths.length === 1 && files.list(only)) return folderLayout(files, only)
  const all = paths.flatMap((path) => {
    const inner = files.list(path) && folderLayout(files, path)
    return inner ? [...inner.sources, ...inner.artifacts] : [path]
  })
  const root = commonFolder(all)
  const sources = all.filter((path) => !isArtifactFile(path))
  const options = optionsOf(files, root, configText(files, root))
  return { root, sourceRoot: root, sources, artifacts: all.filter(isArtifactFile), options }
}

/** Whether a path is a Ralph source or artifact, or a folder that has some. */
export function detect(files: Files, path: string): boolean {
  if (!files.list(path)) return isSourceFile(path) || isArtifactFile(path)
  const { sources, artifacts } = folderLayout(files, joinPath(path))
  return sources.length + artifacts.length > 0
}

/** A path as seen from a folder. Generated code holds such paths, so none may depend on the machine. */
export function relativePath(folder: string, path: string): string {
  const from = folder === '.' ? [] : folder.replace(/\/$/, '').split('/')
  const to = path.split('/')
  let shared = 0
  while (shared < from.length && from[shared] === to[shared]) shared++
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/')
}
