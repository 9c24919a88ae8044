import { createHash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { Halt, Source } from '@quoin/core/engine'
import { toHex } from '@quoin/serialization'
import { encodeModule, type SilexModule, valueToJson } from '@quoin/serialization/silex'
import { compile } from '../../packages/xelis/src/language/compile.js'
import { nativeAbi } from '../../packages/xelis/src/project/native-abi.js'
import { Code } from '../../packages/xelis/src/vm/code.js'
import { Machine, onlyResult } from '../../packages/xelis/src/vm/machine.js'
import { link } from '../../packages/xelis/src/vm/native.js'
import { coreNatives } from '../../packages/xelis/src/vm/natives/index.js'
import { argumentsFit, findFault } from '../../packages/xelis/src/vm/validation.js'
import { freeze, int } from '../../packages/xelis/src/vm/values.js'

/** What becomes of a program: compiled with the chain's library, and run from its first entry with the core one. Each u64 parameter is 15. */
export interface Outcome {
  readonly refused?: string
  readonly module?: string
  readonly abi?: unknown
  /** Why the chain would not deploy it. */
  readonly invalid?: string
  readonly value?: unknown
  readonly error?: { readonly code: string; readonly message?: string }
  readonly gas?: number
  /** The reference crashed. */
  readonly panic?: string
}

export const GAS_LIMIT = 10_000_000
const SYSCALLS = link(coreNatives())

/** A machine with no chain around it. */
class BareMachine extends Machine {
  constructor(code: Code) {
    super({ code, address: '', caller: undefined, deposits: new Map() }, GAS_LIMIT)
  }

  protected syscalls() {
    return SYSCALLS
  }

  print(): void {}
}

function run(module: SilexModule | undefined): Outcome {
  const entry = module?.chunks.findIndex(({ access }) => access.kind === 'entry') ?? -1
  // The core library has no hooks.
  if (!module || entry < 0 || findFault(module) || module.chunks.some(({ access }) => access.kind === 'hook')) return {}
  const vm = new BareMachine(new Code(module))
  const { access } = module.chunks[entry] ?? {}
  const parameters = access?.kind === 'entry' ? (access.parameters ?? []) : []
  const args = parameters.map(() => int('u64', 15))
  try {
    return {
      value: valueToJson(freeze(onlyResult(vm.run(entry, argumentsFit(parameters, args) ? args : [])))),
      gas: vm.gas,
    }
  } catch (error) {
    if (!(error instanceof Halt)) throw error
    return { error: { code: error.reason, message: error.message }, gas: vm.gas }
  }
}

export function outcomeOf(text: string, runs: boolean): Outcome {
  const source = new Source('program.slx', text)
  const { compiled, diagnostics } = compile(source)
  const built = compiled
    ? {
        module: toHex(encodeModule(compiled.module)),
        abi: nativeAbi(compiled.program),
        invalid: findFault(compiled.module)?.problem,
      }
    : { refused: `${diagnostics[0]?.message}\n${diagnostics[0]?.frame}` }
  // A program may declare a type whose name the chain's library has taken.
  const bare = compiled ?? (diagnostics[0]?.code === 'duplicate-name' ? compile(source, new Map()).compiled : undefined)
  return runs ? { ...built, ...run(bare?.module) } : built
}

/** The first respect in which two outcomes differ. Messages are not compared, since Quoin's say more. */
export function difference(ours: Outcome, theirs: Outcome): string | undefined {
  const views = {
    refused: ({ refused, panic }: Outcome) => refused !== undefined || panic !== undefined,
    module: ({ module }: Outcome) => module,
    abi: ({ abi }: Outcome) => abi,
    invalid: ({ invalid }: Outcome) => invalid !== undefined,
    error: ({ error }: Outcome) => error?.code,
    value: ({ value }: Outcome) => value,
    gas: ({ gas }: Outcome) => gas,
  }
  return Object.entries(views).find(([, view]) => !isDeepStrictEqual(view(ours), view(theirs)))?.[0]
}

/** Stands for the bytes, the result and the gas, so that recorded answers take little room. */
export function digestOf({ module, value, error, gas }: Outcome): string {
  return createHash('sha256')
    .update(JSON.stringify([module, value, error?.code, gas]))
    .digest('hex')
    .slice(0, 12)
}
