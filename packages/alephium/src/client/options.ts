import { checkOptionNames, type Invocation, isRecord, type Options, toAddress, toAmount } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import type { LockupScript } from '@quoin/serialization/ralph/internal'
import type { Assets } from '../vm/world.js'
import { assetIdOf, groupOfAddress, lockupIn } from './addresses.js'
import { ALPH_ID, ONE_ALPH } from './amounts.js'
import { nativeOf } from './convert.js'
import { dialect } from './dialect.js'

export function invalidOption(option: string, problem: string): QuoinError {
  return new QuoinError('INVALID_OPTION', `${option}: ${problem}`, { option })
}

/** A checked item of `attach`. */
export interface Attached {
  readonly id: string
  readonly amount: bigint
  readonly call?: unknown
}

export function listOfAssets(given: unknown = [], option = 'attach', keys = ['asset', 'amount']): Attached[] {
  if (!Array.isArray(given) || !given.every(isRecord))
    throw invalidOption(option, 'expected a list of { asset, amount }')
  return given.map((item, index) => {
    checkOptionNames(item, keys, `${option}[${index}]`)
    const asset = isRecord(item.asset) ? item.asset.address : item.asset
    return {
      id: assetIdOf(String(asset)),
      amount: toAmount(item.amount, `${option}[${index}].amount`),
      call: item.call,
    }
  })
}

export function totalOf(items: readonly Attached[]): Assets {
  const totals = new Map<string, bigint>()
  for (const { id, amount } of items) totals.set(id, (totals.get(id) ?? 0n) + amount)
  const tokens = []
  for (const [id, amount] of totals) if (id !== ALPH_ID && amount > 0n) tokens.push({ id, amount })
  return { amount: totals.get(ALPH_ID) ?? 0n, tokens }
}

export const addressOption = (given: unknown, option: string, group: number): LockupScript =>
  lockupIn(toAddress(given, dialect, option), group)

export function takesNoAssets({ abi, fn }: Pick<Invocation, 'abi' | 'fn'>): QuoinError {
  return invalidOption('attach', `${abi.name}.${fn.name} takes no assets: it lacks @using(preapprovedAssets = true)`)
}

/** Who makes a read: a contract, or the owner of made-up inputs. */
export interface Reader {
  readonly caller?: Uint8Array
  readonly input?: Assets & { readonly lockupScript: LockupScript }
}

export function readerOf(call: Omit<Invocation, 'args'>, { sender, attach }: Options): Reader {
  if (sender === undefined && attach === undefined) return {}
  const lockupScript = sender === undefined ? undefined : addressOption(sender, 'sender', groupOfAddress(call.address))
  if (lockupScript?.kind === 'p2c' && attach === undefined) return { caller: lockupScript.contractId }
  if (!lockupScript || lockupScript.kind === 'p2c')
    throw invalidOption('attach', 'it needs a sender that is no contract')
  const attached = listOfAssets(attach)
  if (nativeOf(call.fn).usePreapprovedAssets) return { input: { lockupScript, ...totalOf(attached) } }
  if (attached.length > 0) throw takesNoAssets(call)
  // The function cannot see this ALPH. It is there for dust and deposits.
  return { input: { lockupScript, amount: 100n * ONE_ALPH, tokens: [] } }
}
