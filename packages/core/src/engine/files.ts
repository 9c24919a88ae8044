/** How a compiler reaches files. Paths use `/`, and are absolute or relative to the implementation's own root. */
export interface Files {
  /** A file's bytes, or `undefined` where there is no such file. */
  read(path: string): Uint8Array | undefined
  /** A folder's entries in name order, or `undefined` where there is no such folder. */
  list(path: string): readonly FileEntry[] | undefined
}

export interface FileEntry {
  readonly name: string
  readonly folder: boolean
}

/** Joins and normalises. A later absolute part starts over, and `\` counts as `/`, as in manifests from Windows. */
export function joinPath(...parts: readonly string[]): string {
  let root = ''
  let names: string[] = []
  for (const written of parts) {
    const part = written.replaceAll('\\', '/')
    const start = /^([A-Za-z]:)?\//.exec(part)?.[0] ?? ''
    if (start) [root, names] = [start, []]
    for (const name of part.slice(start.length).split('/')) {
      if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop()
      else if (name !== '' && name !== '.' && !(name === '..' && root)) names.push(name)
    }
  }
  return root + names.join('/') || '.'
}

export function parentPath(path: string): string {
  return joinPath(path, '..')
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** A file's path as generated code holds it, which names no folder outside the project. */
export function pathFromRoot(root: string, path: string): string {
  if (path.startsWith(`${root}/`)) return path.slice(root.length + 1)
  return root === '.' && !/^(\/|[A-Za-z]:)/.test(path) ? path : baseName(path)
}

/** Folders nest at most this deep in a search, which also ends a loop of links. */
const MAX_FOLDER_DEPTH = 24

/** Files under a folder whose names end in `suffix`, in path order. Hidden folders and node_modules are skipped. */
export function findFiles(files: Files, folder: string, suffix: string, depth = 0): string[] {
  return (files.list(folder) ?? []).flatMap(({ name, folder: isFolder }) => {
    const path = joinPath(folder, name)
    if (name.startsWith('.')) return []
    if (!isFolder) return name.endsWith(suffix) ? [path] : []
    return name === 'node_modules' || depth >= MAX_FOLDER_DEPTH ? [] : findFiles(files, path, suffix, depth + 1)
  })
}

/** Files held in memory, by path. */
export function memoryFiles(contents: Readonly<Record<string, string | Uint8Array>>): Files {
  const byPath = new Map(Object.entries(contents).map(([path, content]) => [joinPath(path), content]))
  return {
    read(path) {
      const content = byPath.get(joinPath(path))
      return typeof content === 'string' ? new TextEncoder().encode(content) : content
    },
    list(path) {
      const folder = joinPath(path)
      const prefix = folder === '.' ? '' : folder.replace(/\/?$/, '/')
      const entries = new Map<string, FileEntry>()
      for (const candidate of byPath.keys()) {
        const [name, ...rest] = candidate.slice(prefix.length).split('/')
        if (name && candidate.startsWith(prefix)) entries.set(name, { name, folder: rest.length > 0 })
      }
      return entries.size === 0 ? undefined : [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
    },
  }
}
