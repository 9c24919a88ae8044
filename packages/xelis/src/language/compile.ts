import { type Diagnostic, Refusal, type Source } from '@quoin/core/engine'
import type { SilexModule } from '@quoin/serialization/silex/internal'
import { findFault } from '../vm/validation.js'
import { Context } from './check/context.js'
import { readProgram } from './check/program.js'
import { Assembler, ConstantPool, type Marks } from './emit/assembler.js'
import { emitFunction } from './emit/functions.js'
import { libraryTypes } from './library.js'
import { refuse } from './refusal.js'
import type { TypeNames } from './syntax/type-syntax.js'
import type { Program } from './tree.js'

export interface Compiled {
  readonly program: Program
  readonly module: SilexModule
  /** For each chunk. */
  readonly marks: readonly Marks[]
}

/** Chunks and constants are numbered in 16 bits. */
const MAX_COUNT = 0xfffe

function emit(context: Context, program: Program): Compiled {
  const pool = new ConstantPool()
  const marks: Marks[] = []
  const chunks = program.functions.map((declaration, id) => {
    const out = new Assembler(id, pool)
    const chunk = emitFunction(out, declaration, (...finding) => context.warn(...finding))
    if (id >= MAX_COUNT || pool.values.length > MAX_COUNT) {
      refuse('too-large', `A module holds at most ${MAX_COUNT} functions and as many constants`, declaration.span)
    }
    marks.push(out.marks)
    return chunk
  })
  const module = { constants: pool.values, chunks }
  const fault = findFault(module)
  if (fault) {
    const span = program.functions[fault.chunk ?? 0]?.span ?? context.cursor.current
    const hint = fault.pastEnd ? 'End the function with `return`' : undefined
    context.warn('undeployable', `The chain refuses this contract: ${fault.problem}`, span, hint)
  }
  return { program, module, marks }
}

/**
 * Compiles a file to the bytes that the reference compiler gives. It reports the first error in each function's body, and
 * stops at any other, since later ones would follow from it. `types` are those that the file starts with.
 */
export function compile(
  source: Source,
  types: TypeNames = libraryTypes(),
): { readonly compiled?: Compiled; readonly diagnostics: readonly Diagnostic[] } {
  let context: Context | undefined
  try {
    context = new Context(source, types)
    const program = readProgram(context)
    if (context.errors.length > 0) return { diagnostics: context.errors }
    return { compiled: emit(context, program), diagnostics: context.warnings }
  } catch (error) {
    if (error instanceof Refusal) return { diagnostics: [...(context?.errors ?? []), error.diagnostic] }
    throw error
  }
}
