import type { Instruction, PlainOp, Value } from '@quoin/serialization/ralph/internal'
import type { Range } from '../report.js'
import type { LinkedFunction } from '../resolve/link.js'
import type { Type } from '../resolve/types.js'

// What the checker hands to the emitter: names are resolved, types are known, and every operator and built-in has
// become its instructions. What is left for the emitter is where values are kept, and the length of jumps.

export type Storage =
  | { readonly kind: 'local' | 'template'; readonly slot: number }
  | { readonly kind: 'field'; readonly immutableSlot: number; readonly mutableSlot: number }
  | { readonly kind: 'map'; readonly index: number }
  | { readonly kind: 'constant'; readonly value: Value }

export interface Variable {
  readonly name: string
  readonly range: Range
  readonly type: Type
  readonly storage: Storage
  readonly mutable: boolean
  /** Marked `@unused`. */
  readonly exempt: boolean
  read: boolean
  written: boolean
}

/** The locals of one block. `undefined` stands for one whose definition was rejected. */
export interface Scope {
  readonly parent: Scope | undefined
  readonly variables: Map<string, Variable | undefined>
}

type Form<Kind extends string, Parts> = Range & {
  readonly kind: Kind
  readonly type: Type
  /** The value, where it is made only of constants and operators. */
  readonly known?: Value | undefined
} & Readonly<Parts>

/** A piece of code: something still to be emitted, or an instruction. */
export type Part = Node | Instruction | PlainOp

export type Step =
  | { readonly kind: 'field'; readonly position: number; readonly type: Type }
  /** `constant` is an array index made only of literals, which needs no check at run time. */
  | { readonly kind: 'index'; readonly index: Node; readonly constant?: number | undefined; readonly type: Type }

/** Where a value is stored. Without a variable it is dropped. */
export interface Destination {
  readonly variable: Variable | undefined
  readonly steps: readonly Step[]
  readonly type: Type
  readonly range: Range
}

/** A condition, and the jump that skips what it guards. */
export interface Guard {
  readonly condition: Node
  readonly skip: 'IfTrue' | 'IfFalse'
}

export type CallNode = Form<
  'call',
  {
    callee: LinkedFunction
    approvals: readonly Part[]
    args: readonly Node[]
    /** Which arguments are a bare name or literal. An inline call substitutes those, and evaluates the rest once. */
    bare: readonly boolean[]
    /** How many results to drop. */
    dropped: number
    scope: Scope
  }
>

/** Values sorted into a contract's immutable and mutable fields, with code after each of the two groups. */
export type FieldsNode = Form<
  'fields',
  {
    args: readonly Node[]
    mutability: readonly boolean[]
    afterImmutable: readonly Part[]
    afterMutable: readonly Part[]
    /** What follows all fields instead, where a test has made the contract's immutable fields mutable. */
    afterThawed?: readonly Part[] | undefined
  }
>

export type BranchNode = Form<
  'branch',
  { arms: readonly (Guard & { readonly body: readonly Node[] })[]; otherwise: readonly Node[] | undefined }
>
export type LoopNode = Form<'loop', Guard & { start: Node | undefined; step: Node | undefined; body: readonly Node[] }>
export type SelectNode = Form<'select', { base: Node; steps: readonly Step[] }>
export type UnpackNode = Form<'unpack', { value: Node; bindings: readonly { step: Step; variable: Variable }[] }>
/** `saved` marks the steps whose index is evaluated once, before the load and the store. */
export type UpdateNode = Form<
  'update',
  { target: Destination; saved: readonly boolean[]; operation: PlainOp; value: Node }
>

export type Node =
  | Form<'load', { variable: Variable }>
  /** Parts in order. `early` takes its temporary variables before the others, as it does on the node. */
  | Form<'sequence', { parts: readonly Part[]; early?: Node | undefined }>
  /** Parts that only debug bytecode has. */
  | Form<'debug', { parts: readonly Part[] }>
  | Form<'logical', Guard & { right: Node }>
  | SelectNode
  | CallNode
  | FieldsNode
  | Form<'store', { targets: readonly Destination[]; value: Node }>
  | UpdateNode
  | UnpackNode
  | BranchNode
  | LoopNode

export function sequence({ at, end }: Range, type: Type, parts: readonly Part[], known?: Value): Node {
  return { kind: 'sequence', at, end, type, known, parts }
}

/** The types of the nodes that give a value. */
export function typesOf(nodes: readonly Node[]): Type[] {
  return nodes.map(({ type }) => type).filter(({ kind }) => kind !== 'void')
}

export function lookUp(scope: Scope | undefined, name: string): Scope | undefined {
  let found = scope
  while (found && !found.variables.has(name)) found = found.parent
  return found
}

/** What the analyses need to know of a function. */
export interface Effects {
  /** The functions of its own unit, and the built-ins, that it calls. */
  readonly calls: Set<string>
  /** As `Contract.function`. */
  readonly externalCalls: Set<string>
  callsInterface: boolean
  updatesMap: boolean
}

/** A function's or a test's statements. */
export interface Body {
  readonly nodes: readonly Node[]
  readonly parameters: readonly Variable[]
  /** The other locals, in the order of their slots. */
  readonly locals: readonly Variable[]
  readonly slots: number
  readonly result: Type
  readonly effects: Effects
}
