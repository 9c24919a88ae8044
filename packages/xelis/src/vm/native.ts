import { unsupported } from '@quoin/serialization'
import { nativeRows } from '../release/natives.js'
import type { Instance, Machine } from './machine.js'
import type { Slot } from './values.js'

/** A call of a closure. With `discards`, it gives nothing back. */
interface Callback {
  readonly closure: Slot
  readonly args: readonly Slot[]
  readonly discards?: boolean
}

/** A built-in that calls closures. It is resumed with what each returns. */
export type Task<Result = Slot | undefined> = Generator<Callback, Result, Slot>

export type NativeResult =
  | Slot
  | undefined
  | { readonly kind: 'task'; readonly value: Task }
  /** The closure's result is the built-in's own. */
  | { readonly kind: 'closure'; readonly value: Slot }
  | { readonly kind: 'module'; readonly value: Instance; readonly chunk: number; readonly args: readonly Slot[] }

/** A method's receiver is the first argument. A built-in that returns nothing gives `undefined`. */
// biome-ignore lint/suspicious/noConfusingVoidType: most built-ins with no result have no return statement
export type Native<Vm extends Machine = Machine> = (vm: Vm, ...args: Slot[]) => NativeResult | void

/** By the keys of the release's table. */
export type Natives<Vm extends Machine = Machine> = Readonly<Record<string, Native<Vm>>>

export interface Syscall<Vm extends Machine> {
  readonly gas: number
  readonly arity: number
  /** A method, so that a machine may list built-ins that take only its own kind. */
  run(vm: Vm, ...args: Slot[]): ReturnType<Native>
}

/** The methods of one type, under their full keys. */
export function methodsOf<Vm extends Machine>(owner: string, methods: Natives<Vm>): Natives<Vm> {
  return Object.fromEntries(Object.entries(methods).map(([name, run]) => [`${owner}.${name}`, run]))
}

export function task(run: (vm: Machine, ...args: Slot[]) => Task): Native {
  return (vm, ...args) => ({ kind: 'task', value: run(vm, ...args) })
}

/** Every syscall by its id. One that `natives` lacks fails by name when it is run. */
export function link<Vm extends Machine>(natives: Natives<Vm>): readonly Syscall<Vm>[] {
  return nativeRows().map(([key, gas, parameters]) => {
    const missing = (): never => {
      throw unsupported(`Running ${key}`, 'the devnet has no ciphertexts, proofs or curve arithmetic')
    }
    return { gas, arity: parameters.length + (key.includes('.') ? 1 : 0), run: natives[key] ?? missing }
  })
}
