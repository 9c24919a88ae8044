import type { EmittedMethod, Report } from '../language/index.js'
import type { SourceMap } from './code.js'
import { relativePath } from './layout.js'

/** How a file is named in what Quoin writes. The standard interfaces have no folder. */
export function nameFrom(root: string, path: string): string {
  return path.startsWith('std/') ? path : relativePath(root, path)
}

export function sourceMapOf(report: Report, root: string, methods: readonly EmittedMethod[]): SourceMap {
  const files = new Map<string, number>()
  const texts: string[] = []
  const mapped = methods.map(({ name, offsets }) => {
    const runs: string[] = []
    let first = 0
    for (const [index, at] of offsets.entries()) {
      if (offsets[index + 1] === at) continue
      const { source, start } = report.span({ at, end: at })
      const { file, line, column } = source.locate(start)
      if (!files.has(file)) files.set(file, texts.push(source.text) - 1)
      runs.push(`${index + 1 - first}:${files.get(file)}:${line}:${column}`)
      first = index + 1
    }
    return { name, runs: runs.join(' ') }
  })
  return { files: [...files.keys()].map((file) => nameFrom(root, file)), texts, methods: mapped }
}
