// What the `native` parts of a Ralph ABI hold. Values are flattened in the order of their type: a struct's fields as
// declared, an array's items, a tuple's places. An address with a `contract` is the ByteVec of that contract's id.

export type AbiNative = {
  /** In hex. A contract that has one keeps `ALPH` and this as a last immutable field, which `fields` leaves out. */
  readonly stdId?: string
  /** Present if the debug code differs. `codeId` is the hash of the release code. */
  readonly debugCodeHash?: string
}

export type FunctionNative = {
  /** An inline function's is that of its method in the debug code. */
  readonly index: number
  /** Present if it is an interface's function that is found by selector: `index` then says nothing of a contract. */
  readonly selector?: number
  readonly usePreapprovedAssets: boolean
  readonly useContractAssets: boolean
}

export type EventNative = { readonly index: number }

/** `mutability` says for each flattened value whether it is among the mutable fields, or else the immutable ones. */
export type StateNative =
  /** A field, whose values start at these places of the two lists. */
  | { readonly mutability: readonly boolean[]; readonly immutableAt: number; readonly mutableAt: number }
  /** A map. An entry is the sub-contract at `__map__<map>__` and the key's bytes; its parent's id is its last immutable field. */
  | { readonly mutability: readonly boolean[]; readonly map: number }
