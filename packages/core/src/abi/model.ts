/**
 * A contract's type, as plain JSON. The comment on each kind gives its JavaScript value.
 * Names are always spelled as in the source; `keysOf` gives the JavaScript keys.
 */
export type AbiType =
  /** `boolean` */
  | { readonly kind: 'bool' }
  /** `undefined`: a function that returns nothing. */
  | { readonly kind: 'unit' }
  /** No value: the side of a result that cannot occur, the item of a list that is always empty. */
  | { readonly kind: 'never' }
  /** `bigint`, or `number` up to 32 bits. */
  | { readonly kind: 'int'; readonly signed: boolean; readonly bits: number }
  /** `Uint8Array` */
  | { readonly kind: 'bytes'; readonly maxLength?: number; readonly length?: number }
  /** `string`. `maxLength` counts code points. */
  | { readonly kind: 'string'; readonly encoding: 'ascii' | 'utf8'; readonly maxLength?: number }
  /** An address string. `contract` names the trait, interface or contract that it must be ('' where unknown). */
  | { readonly kind: 'address'; readonly contract?: string }
  /** `T | null`, or `{ some: T } | null` where `T` is itself an optional. */
  | { readonly kind: 'optional'; readonly value: AbiType }
  /** `{ ok: true, value } | { ok: false, error }` */
  | { readonly kind: 'result'; readonly ok: AbiType; readonly error: AbiType }
  /** An array. */
  | { readonly kind: 'list'; readonly item: AbiType; readonly maxLength?: number; readonly length?: number }
  /** An object with the keys `keysOf(fields)`. */
  | { readonly kind: 'struct'; readonly name?: string; readonly fields: readonly AbiField[] }
  /** An array with a type for each place. */
  | { readonly kind: 'tuple'; readonly items: readonly AbiType[] }
  /** A `Map`. An input may also be an array of pairs. */
  | { readonly kind: 'map'; readonly key: AbiType; readonly value: AbiType }
  /** `{ kind, value }`, where `kind` is a variant's name. A variant of type `unit` has no `value`. */
  | { readonly kind: 'union'; readonly variants: readonly AbiField[] }
  /** A value that carries its own type, in the chain's form. The chain's adapter checks it. */
  | { readonly kind: 'any' }

/** A value inside an ABI: as its JavaScript value, but with integers as decimal strings and bytes as `0x` hex. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json }

export interface AbiField {
  readonly name: string
  readonly type: AbiType
  readonly docs?: string
}

export interface AbiFunction {
  readonly name: string
  /** `read-write` is for chains on which one function may be both called for its result and sent. */
  readonly access: 'read' | 'write' | 'read-write' | 'private'
  readonly inputs: readonly AbiField[]
  readonly output: AbiType
  readonly docs?: string
  /** What else the chain needs to call it, such as a method index. */
  readonly native?: Json
}

/** Several events may share a name, one for each shape that the source emits under it. */
export interface AbiEvent {
  readonly name: string
  /** The type of the event's `data`: mostly a struct. */
  readonly type: AbiType
  /** The field (as spelled in the source) and text by which a payload is known as this event. */
  readonly tag?: { readonly field: string; readonly value: string }
  readonly docs?: string
  readonly native?: Json
}

export interface AbiConstant {
  readonly name: string
  readonly type: AbiType
  readonly value: Json
  readonly docs?: string
}

/** A named failure. `type` and `value` are those of the error itself: `u1` for `(err u1)`. */
export type AbiError = AbiConstant

/** A variable or field, or with `key` a map, whose `type` is that of one entry. */
export interface AbiState extends AbiField {
  readonly key?: AbiType
  readonly native?: Json
}

export interface AbiAsset {
  readonly name: string
  /** Present for a non-fungible asset: the type of its ids. */
  readonly id?: AbiType
  readonly docs?: string
}

/** What it takes to decode a contract's events and name its errors. */
export interface EventSource {
  readonly name: string
  /** Recognises this contract when another one calls it: its name on Stacks, its code hash on Alephium. */
  readonly codeId?: string
  readonly events: readonly AbiEvent[]
  readonly errors?: readonly AbiError[]
}

/** Everything that a client knows about a contract. */
export interface Abi extends EventSource {
  readonly chain: string
  /** A script is run once and leaves no contract; an interface has no code to deploy. */
  readonly kind: 'contract' | 'script' | 'interface'
  readonly docs?: string
  readonly functions: readonly AbiFunction[]
  readonly errors: readonly AbiError[]
  readonly constants: readonly AbiConstant[]
  readonly state: readonly AbiState[]
  readonly assets: readonly AbiAsset[]
  /** What a deploy takes, or a script's arguments. */
  readonly fields: readonly AbiField[]
  /** Names of the project's contracts that this one may call directly, implementers of its traits included. */
  readonly calls?: readonly string[]
  readonly native?: Json
}

/** What deploying a contract or running a script takes. It is kept out of the module that only calls. */
export interface Artifact {
  readonly abi: Abi
  /** The chain's own form: source and version for Clarity, bytecode and source map for Ralph. */
  readonly code: Json
  /** Contracts that must exist first. A devnet installs those that have an `address`. */
  readonly requires?: readonly Requirement[]
}

export interface Requirement {
  readonly artifact: Artifact
  /** Where another party deployed it. Absent for a contract of the same project. */
  readonly address?: string
}
