import type { Instruction, PlainOp, ValueType } from '@quoin/serialization/ralph/internal'
import { type Node, type Part, typesOf } from '../check/checked.js'
import { NEVER, SCALARS, type Type, VOID } from '../resolve/types.js'
import type { Expression } from '../syntax/tree.js'

export interface Arguments {
  readonly args: readonly Node[]
  readonly written: readonly Expression[]
  /** The type of the contract that makes the call. */
  readonly self: Type
}

/** The code of one call, its arguments included. */
interface Use {
  readonly result: Type
  readonly parts: readonly Part[]
  /** The node neither checks nor emits the braces of this call. */
  readonly ignoresBraces?: boolean
}

export interface BuiltIn {
  /** What it takes, for a message. */
  readonly takes: string
  /** `undefined` if it does not take these arguments. */
  readonly apply: (call: Arguments) => Use | undefined
  /** It uses approved assets, so its call needs braces. */
  readonly approved?: boolean
  /** Its last argument is an error code. */
  readonly failsWithCode?: boolean
  readonly only?: 'test' | 'function'
}

/** Built-ins by name, without the `!`. */
export type Family = Readonly<Record<string, BuiltIn>>

type Kind = Type['kind']

export function hasKinds(args: readonly Node[], kinds: readonly Kind[]): boolean {
  const types = typesOf(args)
  return types.length === kinds.length && types.every(({ kind }, index) => kind === kinds[index])
}

/** A built-in that is its arguments, and then fixed code. */
export function fixed(
  takes: readonly Kind[],
  gives: ValueType | 'void' | 'never',
  ...code: (PlainOp | Instruction)[]
): BuiltIn {
  const result = gives === 'void' ? VOID : gives === 'never' ? NEVER : SCALARS[gives]
  return {
    takes: `(${takes.join(', ')})`,
    apply: ({ args }) => (hasKinds(args, takes) ? { result, parts: [...args, ...code] } : undefined),
  }
}

export function either(...forms: readonly BuiltIn[]): BuiltIn {
  return {
    takes: forms.map(({ takes }) => takes).join(' or '),
    apply: (call) => forms.reduce<Use | undefined>((use, form) => use ?? form.apply(call), undefined),
  }
}

/** The long form of a constant, which the node uses inside built-ins even where there is a short one. */
export const wide = (value: number | bigint): Instruction => ({ op: 'U256Const', value: BigInt(value) })
