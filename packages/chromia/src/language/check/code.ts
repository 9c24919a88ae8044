import { refuse, type Span } from '@quoin/core/engine'
import type { Frame, Run } from '../../vm/context.js'
import { ONE } from '../../vm/numbers.js'
import type { Value } from '../../vm/values.js'
import { commonType, isAssignable, isPromotable } from '../subtyping.js'
import { holds, present, type Type } from '../types.js'

/** A checked expression. */
export interface Code {
  readonly type: Type
  readonly run: Run
  readonly span: Span
  /** The written type, where null analysis has narrowed it to `type`. */
  readonly declared?: Type | undefined
  /** Names a variable, or an immutable part of one, in facts. */
  readonly path?: string | undefined
  /** The paths that are not null if this is not null. */
  readonly implies?: readonly string[] | undefined
  /** The paths that are not null if this is true, and if it is false. */
  readonly whenTrue?: readonly string[] | undefined
  readonly whenFalse?: readonly string[] | undefined
  /** The variable of an at-expression that this is, or whose attribute at `position` it reads. */
  readonly column?: { readonly slot: number; readonly position: number } | undefined
  /** Its value, where the source spells that out. */
  readonly constant?: Value
  /** Set on a use of the library: whether a node can turn it into SQL. */
  readonly sql?: boolean | undefined
  /** The type of `x`, if this is `x.to_gtv()` or `x.to_gtv_pretty()`. */
  readonly encodes?: { readonly type: Type; readonly pretty: boolean } | undefined
}

/** The position that stands for an entity's rowid. */
export const ROWID = -1

/** Views a run by its JavaScript type, which the checker has established from its Rell type. */
export const runOf = <T extends Value>({ run }: { readonly run: Run }) => run as (frame: Frame) => T

export const runAll =
  (codes: readonly Code[]) =>
  (frame: Frame): Value[] =>
    codes.map((code) => code.run(frame))

export function mismatch(code: Code, wanted: string): never {
  const hint = code.type.kind === 'nullable' ? "It may be null: test it, or use '!!', '?.' or '?:'" : undefined
  return refuse('type-mismatch', `Expected ${wanted}, found ${code.type.name}`, code.span, hint)
}

export function tryConvert(code: Code, type: Type): Code | undefined {
  if (isAssignable(type, code.type)) return code
  if (!isPromotable(type, code.type)) return undefined
  if (present(type).kind !== 'decimal') return { type, run: code.run, span: code.span }
  const number = runOf<bigint | null>(code)
  const run: Run = (frame) => {
    const value = number(frame)
    return value === null ? null : value * ONE
  }
  return { type, run, span: code.span }
}

export const convert = (code: Code, type: Type): Code => tryConvert(code, type) ?? mismatch(code, type.name)

export function requireValue(code: Code): Code {
  return code.type.kind === 'unit' ? refuse('type-mismatch', 'This expression has no value', code.span) : code
}

/** Rejects the type of an empty literal that nothing has given an item type. */
export function requireKnown(type: Type, span: Span): Type {
  const open = type.kind !== 'nothing' && type.name.includes('nothing') && holds(type, ({ kind }) => kind === 'nothing')
  return open ? refuse('unknown-type', 'The type of the items cannot be inferred', span, 'Write the type') : type
}

/** The narrowest type that holds the values of all the codes. */
export function unify(codes: readonly Code[], start: Type, promote = true): Type {
  return codes.reduce(
    (type, code) => commonType(type, requireValue(code).type, promote) ?? mismatch(code, type.name),
    start,
  )
}

/** The code with its written type, for the operators that apply only to what may be null. */
export const widened = (code: Code): Code => (code.declared ? { ...code, type: code.declared } : code)
