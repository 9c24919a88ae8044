import { type Files, joinPath, Refusal, readSource, refuse, Source, type Span } from '@quoin/core/engine'
import { hasModuleHeader, parseFile } from './syntax/parse.js'
import type { FileNode, Modifier } from './syntax/tree.js'

export interface ModuleSource {
  readonly modifiers: readonly Modifier[]
  readonly files: readonly FileNode[]
}

const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text)
const MAX_MODULE_DEPTH = 24

/** Finds modules under a source folder. A file with a header is a module; the other files of a folder are one. */
export class ModuleReader {
  readonly #files: Files
  readonly #root: string
  readonly #read = new Map<string, Source>()

  constructor(files: Files, root: string) {
    this.#files = files
    this.#root = root
  }

  /** The files that make up the modules read so far. */
  readonly used = new Set<Source>()

  #source(path: string): Source {
    const source = this.#read.get(path) ?? readSource(this.#files, path)
    if (!(source instanceof Source)) throw new Refusal(source)
    this.#read.set(path, source)
    return source
  }

  #sourcesIn(folder: string): string[] {
    return (this.#files.list(folder) ?? [])
      .filter(({ name, folder }) => !folder && /^[^.].*\.rell$/.test(name))
      .map(({ name }) => name)
  }

  #isModule(path: string): boolean {
    return !path.endsWith('/module.rell') && path !== 'module.rell' && hasModuleHeader(this.#source(path))
  }

  read(name: readonly string[], span: Span): ModuleSource | undefined {
    const folder = joinPath(this.#root, ...name)
    const file = `${folder}.rell`
    const single = name.length > 0 && this.#files.read(file) !== undefined && this.#isModule(file)
    const parts = this.#sourcesIn(folder)
      .map((part) => joinPath(folder, part))
      .filter((path) => !this.#isModule(path))
    if (single && parts.length > 0)
      refuse('ambiguous-module', `The module '${name.join('.')}' is both a file and a folder`, span)
    const sources = (single ? [file] : parts).map((path) => this.#source(path))
    for (const source of sources) this.used.add(source)
    const files = sources.map(parseFile)
    return files.length > 0 ? { modifiers: files.flatMap(({ header }) => header?.modifiers ?? []), files } : undefined
  }

  /** The names that a module and those below it may have. */
  below(name: readonly string[]): string[][] {
    const entries = name.length < MAX_MODULE_DEPTH ? (this.#files.list(joinPath(this.#root, ...name)) ?? []) : []
    const inner = entries.flatMap((entry) => {
      if (entry.folder)
        return isName(entry.name) && entry.name !== 'node_modules' ? this.below([...name, entry.name]) : []
      return entry.name.endsWith('.rell') && isName(entry.name.slice(0, -5)) ? [[...name, entry.name.slice(0, -5)]] : []
    })
    return [[...name], ...inner]
  }
}

/** The mount name that `@mount` gives to `name` inside `outer`. Without a name, the prefix for what lies inside. */
export function mountOf(
  modifiers: readonly Modifier[],
  outer: readonly string[],
  name: readonly string[],
  inherited = [...outer, ...name],
): readonly string[] {
  const annotation = modifiers.find((modifier) => modifier.name === '@mount')
  if (!annotation) return inherited
  const [argument, extra] = annotation.args
  const text = argument?.kind === 'literal' && !extra && typeof argument.value === 'string' ? argument.value : '?'
  const [, carets = '', dot, path = '', tail] =
    /^(\^*)(\.?)([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)?(\.?)$/.exec(text) ??
    refuse('invalid-mount', "@mount takes one name, such as 'a.b', '.b' or '^.b'", annotation.span)
  if (carets.length > outer.length) refuse('invalid-mount', 'The mount name goes above the top', annotation.span)
  const base = carets || dot ? outer.slice(0, outer.length - carets.length) : []
  const open = tail || (dot && !path)
  return [...base, ...path.split('.').filter(Boolean), ...(open ? name : [])]
}
