import { QuoinError } from '@quoin/serialization'
import { type Subject, toContractError } from './contract-error.js'
import { checkReadOptions } from './options.js'
import type { ChainShape, ReadResult } from './provider.js'
import type { Call, MulticallOptions, NoArgs, Settled } from './types.js'

export function subjectOf({ abi, fn, address, callees }: Call<unknown, never>): Subject {
  return { place: `${abi.name}.${fn.name}`, address, abi, callees }
}

/** Refuses anything but a list of members of `contract.call`, and the first in which `problemOf` finds one. */
export function checkCalls<Each extends Call<unknown, never>>(
  calls: readonly Each[],
  place: string,
  problemOf: (call: Each) => string | false | undefined,
): void {
  if (!Array.isArray(calls)) throw new QuoinError('INVALID_ARGUMENT', `${place} takes a list of calls`, { path: '' })
  for (const [index, call] of calls.entries()) {
    const problem = call?.fn ? problemOf(call) : 'is not from contract.call'
    if (problem) throw new QuoinError('INVALID_ARGUMENT', `${place}: call ${index} ${problem}`, { path: `[${index}]` })
  }
}

/** For `readMany`: the result of a call whose contract is not there. Any other error is thrown on. */
export function orMissing(error: unknown): ReadResult {
  if (error instanceof QuoinError && error.code === 'CONTRACT_NOT_FOUND')
    return { missing: error, failure: { kind: 'halt', reason: 'ContractNotFound', message: error.message } }
  throw error
}

type ChainOf<Calls extends readonly Call<unknown, never>[]> = NonNullable<Calls[number]['~types']>['chain']

/**
 * Reads across contracts at one block, in one request where the node can. The first failure is thrown, unless
 * `allowFailure` asks for a result for each call.
 */
export async function multicall<
  const Calls extends readonly Call<unknown, 'read'>[],
  const Options extends MulticallOptions<ChainOf<Calls>> = NoArgs,
>(
  calls: Calls,
  options?: Options,
): Promise<{ -readonly [Index in keyof Calls]: Settled<NonNullable<Calls[Index]['~types']>['value'], Options> }>
export async function multicall(
  calls: readonly Call<unknown, 'read'>[],
  { allowFailure, ...options }: MulticallOptions<ChainShape> = {},
): Promise<unknown[]> {
  checkCalls(calls, 'multicall', (call) =>
    call.provider !== calls[0]?.provider
      ? 'uses another provider'
      : !call.fn.access.startsWith('read') && 'is not a read',
  )
  if (allowFailure !== undefined && typeof allowFailure !== 'boolean') {
    throw new QuoinError('INVALID_OPTION', 'multicall: allowFailure must be true or false', { option: 'allowFailure' })
  }
  const provider = calls[0]?.provider
  if (!provider) return []
  const results = await provider.readMany(calls, checkReadOptions(options, provider.dialect, 'multicall'))
  return calls.map((call, index) => {
    const result = results[index]
    if (!result) throw new QuoinError('INVALID_RESPONSE', `multicall: no result for call ${index}`, {})
    const { value, missing, failure, explain } = result
    if (missing && !allowFailure) throw missing
    if (!failure) return allowFailure ? { ok: true, value } : value
    const error = toContractError(subjectOf(call), provider.dialect, failure, explain)
    if (!allowFailure) throw error
    return { ok: false, error }
  })
}
