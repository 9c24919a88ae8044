import type { Body, CallNode, Variable } from '../check/checked.js'
import { takeSlots } from '../check/context.js'
import { MAX_INSTRUCTIONS, MAX_NESTING, MAX_OPERATORS } from '../limits.js'
import { type Range, reject } from '../report.js'
import type { LinkedFunction } from '../resolve/link.js'
import { SCALARS, type Type } from '../resolve/types.js'
import type { Code } from './code.js'

/** Which variant of a unit's code is being made. */
export interface Mode {
  /** Keeps `emit Debug` and the messages about maps. */
  readonly debug: boolean
  /** Expands inline calls. Otherwise they are calls like any other. */
  readonly inline: boolean
  /** For a test with `updateImmFields`: immutable fields are kept as mutable ones, after this many. */
  readonly thawedAfter?: number | undefined
}

/** What a variable of an inline function is within the method that it is expanded into. */
type Binding =
  | { readonly kind: 'slot'; readonly slot: number }
  /** A parameter that stands for the name or literal that was passed. */
  | { readonly kind: 'code'; readonly code: Code }

/** One inline call that is being expanded. */
export interface Expansion {
  readonly call: CallNode
  readonly bindings: Map<Variable, Binding>
  readonly outer: Expansion | undefined
  /** The calls expanded directly inside it. */
  readonly expanded: Set<CallNode>
}

/** The temporary variables that a method has one of, made when first needed. */
export type Scratch = 'localIndex' | 'immutableIndex' | 'mutableIndex' | 'entryId'

/** More than any one expression can reach; only inline calls pile expressions on each other. */
const MAX_DEPTH = MAX_OPERATORS + 5 * MAX_NESTING
/** Some nodes emit nothing, so work is bounded apart from the instructions. */
const MAX_WORK = 4 * MAX_INSTRUCTIONS

/** The state of emitting one method. Temporary variables take slots after the declared ones, in the order of need. */
export class Frame {
  readonly mode: Mode
  readonly bodies: ReadonlyMap<LinkedFunction, Body>
  readonly expanded = new Set<CallNode>()
  /** The names of the variables that expansions have given slots to. */
  readonly borrowed = new Set<string>()
  /** The inline functions whose own methods have been emitted before this one, and borrowed variables. */
  readonly borrowers: ReadonlySet<LinkedFunction>
  slots: number
  expansion: Expansion | undefined
  readonly #scratch = new Map<Scratch, number>()
  #depth = 0
  #work = 0

  constructor(
    mode: Mode,
    bodies: ReadonlyMap<LinkedFunction, Body>,
    slots: number,
    borrowers: ReadonlySet<LinkedFunction>,
  ) {
    this.borrowers = borrowers
    this.mode = mode
    this.bodies = bodies
    this.slots = slots
  }

  allocate(type: Type, range: Range): number {
    const slot = this.slots
    this.slots = takeSlots(slot, type, range)
    return slot
  }

  scratch(purpose: Scratch, range: Range): number {
    const slot = this.#scratch.get(purpose) ?? this.allocate(SCALARS.U256, range)
    this.#scratch.set(purpose, slot)
    return slot
  }

  enter(range: Range): void {
    if (++this.#depth > MAX_DEPTH || ++this.#work > MAX_WORK) tooLong(range)
  }

  leave(): void {
    this.#depth--
  }
}

export function tooLong(range: Range): never {
  return reject(
    'limit',
    `With arrays and inline calls expanded, a function may have ${MAX_INSTRUCTIONS} instructions`,
    range,
  )
}
