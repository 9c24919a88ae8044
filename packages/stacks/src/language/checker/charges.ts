import type { ClarityType } from '@quoin/serialization/clarity/internal'
import type { CostMeter, CostName } from '../../costs/index.js'
import type { Problems } from '../problems.js'
import type { FunctionDefinition, Trait, TraitFunction } from '../program.js'
import type { Epoch } from '../versions.js'

/** Meters an analysis. The chain stops at the first problem, so whatever is checked after it is free. */
export class Charges {
  readonly #meter: CostMeter | undefined
  readonly #problems: Problems
  readonly #countsMemory: boolean

  constructor(meter: CostMeter | undefined, problems: Problems, epoch: Epoch) {
    this.#meter = meter
    this.#problems = problems
    this.#countsMemory = epoch >= 2.5
  }

  get #active(): CostMeter | undefined {
    return this.#problems.isEmpty ? this.#meter : undefined
  }

  pay(name: CostName, size = 0): void {
    this.#active?.charge(name, size)
  }

  payRuntimeOnly(name: CostName, size: number): void {
    const meter = this.#active
    meter?.spend(meter.schedule[name].runtime(size))
  }

  /** The price of comparing two types. */
  compare(a: ClarityType, b: ClarityType): void {
    this.pay('analysisTypeCheck', Math.max(a.typeSize, b.typeSize))
  }

  /** Takes the memory for a name and its type, and returns how much that was. */
  remember(name: string, typeSize: number): number {
    const bytes = this.#countsMemory ? name.length + typeSize : 0
    this.#active?.hold(bytes)
    return bytes
  }

  forget(bytes: number): void {
    const meter = this.#active
    if (meter) meter.held -= bytes
  }
}

export function signatureOf({
  parameters,
  returns,
}: Pick<FunctionDefinition, 'parameters' | 'returns'>): TraitFunction {
  return { parameters: parameters.map(({ type }) => type), returns }
}

export function signatureSize({ parameters, returns }: TraitFunction): number {
  return parameters.reduce((size, type) => size + type.typeSize, returns.typeSize)
}

export function traitSize(trait: Trait): number {
  let size = 0
  for (const signature of trait.values()) size += signatureSize(signature)
  return size
}
