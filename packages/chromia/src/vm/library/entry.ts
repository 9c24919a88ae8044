import type { Type } from '../../language/types.js'
import type { Context } from '../context.js'
import type { Value } from '../values.js'

/** Takes the receiver, if there is one, and then the arguments. The signature vouches for their types. */
export type Native = (this: Context, ...args: never[]) => Value

/** A call, as the checker sees it. */
export interface CallSite {
  /** The type of the receiver, or the type whose static member is called. */
  readonly self: Type
  readonly args: readonly Type[]
  readonly result: Type
  /** Rejects the call with a diagnostic. */
  refuse(message: string): never
}

/** An entry whose work depends on the types at the call. */
export interface Typed {
  bind(site: CallSite): Native
}

export const typed = (bind: Typed['bind']): Typed => ({ bind })

/**
 * Entries by signature. The first overload that fits is taken, and numbers are promoted only if none does.
 *
 * | Signature | Is |
 * |---|---|
 * | `text#sub(start: integer, end?: integer): text` | a method; an optional argument may be `undefined` |
 * | `gtv#type: gtv_type` | a property |
 * | `text.from_bytes(bytes: byte_array): text`, `integer.MAX_VALUE: integer` | in a type or a namespace |
 * | `integer(value: text): integer` | a constructor, or a global function |
 * | `text#format(...args: anything): text` | takes any number of arguments, of any types |
 *
 * An owner is a type's kind, or `collection`, `iterable`, `any`, `virtual_list` and so on. `Self` stands for its type,
 * `T` for its item, and `K` and `V` for its key and value. Other capital letters are inferred from the arguments.
 * `a|b` gives an entry two names.
 */
export type Library = Readonly<Record<string, Native | Typed>>
