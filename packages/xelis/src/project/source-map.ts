import type { Artifact } from '@quoin/core'
import { type Outline, Source, type Span } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeModule } from '@quoin/serialization/silex/internal'
import { codeOf } from '../client/intent.js'
import { type Compiled, compile } from '../language/compile.js'
import type { FunctionDeclaration } from '../language/tree.js'
import { showType } from '../language/types/model.js'

/** Each list is by chunk id, and each map by offset. */
export interface SourceMap {
  readonly functions: readonly FunctionDeclaration[]
  readonly outline: Outline
  readonly steps: readonly ReadonlyMap<number, readonly Span[]>[]
  readonly branches: readonly ReadonlyMap<
    number,
    { readonly span: Span; readonly taken: number; readonly passed: number }
  >[]
}

function nameOf({ kind, name, receiver, span }: FunctionDeclaration): string {
  if (kind === 'hook') return '(deploy)'
  const { line, column } = span.source.locate(span.start)
  return kind === 'closure' ? `(closure at ${line}:${column})` : receiver ? `${showType(receiver.type)}.${name}` : name
}

function build({ program: { functions }, marks }: Compiled): SourceMap {
  const arms = new Map<Span, number>()
  for (const [, span, taken, passed] of marks.flatMap((each) => each.branches)) {
    arms.set(span, Math.max(arms.get(span) ?? 0, taken + 1, passed + 1))
  }
  const outline = {
    functions: functions.map((declared) => ({ name: nameOf(declared), span: declared.span })),
    steps: marks.flatMap(({ steps }) => steps.map(([, span]) => span)),
    branches: [...arms].map(([span, count]) => ({ span, arms: count })),
  }
  const steps = marks.map((chunk) => {
    const byOffset = new Map<number, Span[]>()
    for (const [offset, span] of chunk.steps) byOffset.set(offset, [...(byOffset.get(offset) ?? []), span])
    return byOffset
  })
  const branches = marks.map(
    (chunk) => new Map(chunk.branches.map(([offset, span, taken, passed]) => [offset, { span, taken, passed }])),
  )
  return { functions, outline, steps, branches }
}

const maps = new WeakMap<Artifact, SourceMap | undefined>()

/** Compiles an artifact's source again when a trace first needs it. There is no map unless that gives its module. */
export function sourceMapOf(artifact: Artifact): SourceMap | undefined {
  if (!maps.has(artifact)) {
    const { module, file, source } = codeOf(artifact)
    const { compiled } = compile(new Source(file, source))
    maps.set(artifact, compiled && toHex(encodeModule(compiled.module)) === module ? build(compiled) : undefined)
  }
  return maps.get(artifact)
}
