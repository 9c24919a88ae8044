import type { AbiType, Failure } from '@quoin/core/adapter'
import type { SilexValue } from '@quoin/serialization/silex/internal'
import { fromSilex } from './convert.js'

/** How an execution ended. Only the code 0 and a payload are successes. */
export type Exit =
  | { readonly kind: 'code'; readonly code: bigint }
  | { readonly kind: 'payload'; readonly value: SilexValue }
  /** `contract` is where it happened, which only a devnet can tell. */
  | { readonly kind: 'error'; readonly code: string; readonly message: string; readonly contract?: string }

/** The chain logs a failed `require` as it logs any built-in's refusal, so each is a revert with its message. */
export function failureOf(exit: Exit): Failure | undefined {
  if (exit.kind === 'payload') return undefined
  if (exit.kind === 'code') return exit.code === 0n ? undefined : { kind: 'revert', error: exit.code }
  if (exit.code !== 'RUNTIME_ERROR') return { kind: 'halt', reason: exit.code, message: exit.message }
  return { kind: 'revert', error: exit.message, ...(exit.contract && { address: exit.contract }) }
}

/** What a successful call returned. It may throw `ABI_MISMATCH`, so a receipt asks only when its `value` is read. */
export function returnedBy(exit: Exit, output: AbiType | undefined): unknown {
  if (!output || output.kind === 'unit' || exit.kind === 'error' || failureOf(exit)) return undefined
  return fromSilex(output, exit.kind === 'payload' ? exit.value : { kind: 'u64', value: 0n })
}
