import { type Outline, Source, type Span } from '@quoin/core/engine'
import type { Method } from '@quoin/serialization/ralph/internal'
import { locate, type SourceMap } from '../project/code.js'

/** A source map with each instruction's place as a span, and all that can run. */
export interface Spans {
  readonly byMethod: readonly (readonly (Span | undefined)[])[]
  readonly outline: Outline
}

const known = new WeakMap<SourceMap, Spans>()

function lineStarts({ text }: Source): number[] {
  return [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]
}

/** A span runs from its instruction's place to the end of the line. Coverage relies on getting the same ones again. */
export function spansOf(map: SourceMap, methods: readonly Method[]): Spans {
  const cached = known.get(map)
  if (cached) return cached
  const files = new Map(
    map.files.map((path, index) => {
      const source = new Source(path, map.texts[index] ?? '')
      return [path, { source, starts: lineStarts(source) }]
    }),
  )
  const branches: Outline['branches'][number][] = []
  const byMethod = methods.map(({ instructions }, method) =>
    instructions.map(({ op }, instruction) => {
      const place = locate(map, method, instruction)
      const file = place && files.get(place.file)
      if (!file) return undefined
      const { source, starts } = file
      const lineStart = starts[place.line - 1] ?? 0
      const span = {
        source,
        start: lineStart + place.column - 1,
        end: lineStart + (source.line(place.line) ?? '').trimEnd().length,
      }
      if (op === 'IfTrue' || op === 'IfFalse') branches.push({ span, arms: 2 })
      return span
    }),
  )
  const functions = map.methods.flatMap(({ name }, method) => {
    const span = byMethod[method]?.[0]
    return span ? { name, span } : []
  })
  const spans = {
    byMethod,
    outline: { functions, steps: byMethod.flat().filter((span) => span !== undefined), branches },
  }
  known.set(map, spans)
  return spans
}
