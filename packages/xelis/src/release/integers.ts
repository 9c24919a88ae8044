import { type IntKind, isInt, type SilexPrimitive } from '@quoin/serialization/silex/internal'
import type { CastTarget } from './opcodes.js'

/** The largest value of each integer type. */
export const MAX: Readonly<Record<IntKind, bigint>> = {
  u8: 0xffn,
  u16: 0xffffn,
  u32: 0xffff_ffffn,
  u64: 0xffff_ffff_ffff_ffffn,
  u128: 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn,
  u256: 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff_ffffn,
}

/** A power that wraps, in as many steps as the exponent has bits. */
export function wrappingPower(kind: IntKind, base: bigint, exponent: bigint): bigint {
  let result = 1n
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) & MAX[kind]
  return result
}

/** What `as` gives at run time, where an integer keeps its low bits. `undefined` where there is no such cast. */
export function cast(from: SilexPrimitive, kind: CastTarget): SilexPrimitive | undefined {
  if (from.kind === kind) return from
  if (!isInt(from) && from.kind !== 'bool') return undefined
  if (kind === 'string') return { kind, value: String(from.value) }
  return kind === 'bool' ? { kind, value: from.value !== 0n } : { kind, value: BigInt(from.value) & MAX[kind] }
}
