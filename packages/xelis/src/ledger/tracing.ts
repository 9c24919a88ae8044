import { type Failure, toRecord } from '@quoin/core/adapter'
import type { Listener } from '@quoin/core/engine'
import { describeSilex, matchSilex } from '../client/convert.js'
import type { Type } from '../language/types/model.js'
import { abiType } from '../project/abi-types.js'
import { type SourceMap, sourceMapOf } from '../project/source-map.js'
import { show } from '../vm/identity.js'
import type { Frame, Inspector } from '../vm/machine.js'
import { contains, freeze, look, type Slot } from '../vm/values.js'
import type { Execution } from './execution.js'

function clientValue(type: Type | undefined, slot: Slot | undefined): unknown {
  if (!type || !slot) return undefined
  if (contains(look(slot), 'handle')) return show(look(slot))
  const value = freeze(look(slot))
  const wanted = abiType(type)
  return (wanted && wanted.kind !== 'any' ? matchSilex(wanted, value) : undefined) ?? describeSilex(value)
}

interface Open {
  readonly map: SourceMap | undefined
  readonly chunk: number
  value?: unknown
}

/** Tells a listener of one execution, in terms of the source. The first call stays open until `finish`. */
export class Tracing implements Inspector {
  readonly #run: Execution
  readonly #listener: Listener
  readonly #open: Open[] = []

  constructor(run: Execution, listener: Listener) {
    this.#run = run
    this.#listener = listener
  }

  get #cost() {
    return { gas: this.#run.gas - this.#run.reserved }
  }

  enter({ instance, chunk }: Frame): void {
    const { stack, world } = this.#run
    const own = world.contracts.get(instance.address)
    // A delegated call runs another contract's code.
    const owner =
      own?.code === instance.code
        ? own
        : [...world.contracts.entries()].find(([, each]) => each.code === instance.code)?.[1]
    const map = owner?.artifact && sourceMapOf(owner.artifact)
    const declared = map?.functions[chunk]
    const parameters = declared ? [...(declared.receiver ? [declared.receiver] : []), ...declared.parameters] : []
    const args = toRecord(
      parameters,
      parameters.map(({ type }, index) => clientValue(type, stack.at(-1 - index))),
    )
    const contract = owner?.artifact?.abi.name ?? instance.address.slice(0, 8)
    const name = map?.outline.functions[chunk]?.name ?? `chunk ${chunk}`
    const [outline, scheduled] = [map && (() => map.outline), !this.#run.origin.from]
    this.#listener.enter?.(
      { contract, address: instance.address, function: name, args, outline, scheduled },
      this.#cost,
    )
    if (this.#open.push({ map, chunk }) > 1) return
    // The deposits were made before there was a call to show them in.
    for (const movement of this.#run.movements) this.#listener.movement?.(movement)
  }

  exit(): void {
    const top = this.#open.at(-1)
    if (!top) return
    top.value = clientValue(top.map?.functions[top.chunk]?.returns, this.#run.stack.at(-1))
    if (this.#open.length > 1) this.#listener.exit?.({ value: this.#open.pop()?.value }, this.#cost)
  }

  before({ chunk }: Frame, offset: number): void {
    const steps = this.#open.at(-1)?.map?.steps[chunk]?.get(offset)
    for (const span of steps ?? []) this.#listener.step?.(span, this.#cost.gas)
  }

  after({ chunk }: Frame, offset: number, jumped: boolean): void {
    const branch = this.#open.at(-1)?.map?.branches[chunk]?.get(offset)
    const arm = branch?.[jumped ? 'taken' : 'passed'] ?? -1
    if (branch && arm >= 0) this.#listener.branch?.(branch.span, arm)
  }

  /** Closes the calls that a halt left open. */
  unwind(failure: Failure | undefined): void {
    while (this.#open.length > 1 && this.#open.pop()) this.#listener.exit?.({ failure }, this.#cost)
  }

  finish(failure: Failure | undefined): void {
    const first = this.#open.pop()
    if (first) this.#listener.exit?.(failure ? { failure } : { value: first.value }, this.#cost)
  }
}
