import type { Location } from '@quoin/core/adapter'

/** Where each instruction came from. */
export type SourceMap = {
  /** As seen from the project's root. */
  readonly files: readonly string[]
  /** The text of each file, for the lines that a failure shows and for coverage. */
  readonly texts: readonly string[]
  /** `runs` has one `count:file:line:column` for each stretch of instructions from one place, parted by spaces. */
  readonly methods: readonly { readonly name: string; readonly runs: string }[]
}

type Mapped = { readonly sourceMap?: SourceMap }
type Bytecode = Mapped & { readonly bytecode: string; readonly codeHash: string }
/** In hex, with `{n}` where the instruction that pushes the nth flattened argument belongs. */
type Template = Mapped & { readonly template: string }

/**
 * The `code` of a Ralph artifact. `debug` is there only if it differs: it keeps `emit Debug`, which mainnet refuses,
 * and has a method for each inline function.
 */
export type RalphCode =
  | (Bytecode & { readonly version: 1; readonly kind: 'contract'; readonly debug?: Bytecode })
  | (Template & { readonly version: 1; readonly kind: 'script'; readonly debug?: Template })

/** The place of an instruction, and the function whose method it is in. */
export function locate(
  map: SourceMap,
  method: number,
  instruction: number,
): (Location & { readonly function: string }) | undefined {
  const found = map.methods[method]
  if (!found?.runs) return undefined
  let passed = 0
  for (const run of found.runs.split(' ')) {
    const [count = 0, file = 0, line = 1, column = 1] = run.split(':').map(Number)
    passed += count
    if (instruction < passed) return { function: found.name, file: map.files[file] ?? '', line, column }
  }
  return undefined
}
