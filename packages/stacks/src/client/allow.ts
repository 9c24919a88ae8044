import { type Abi, checkValue, isRecord, type Options } from '@quoin/core/adapter'
import { QuoinError, quote } from '@quoin/serialization'
import { bufferValue, type ClarityValue, MAX_UINT, uintValue, valueKey } from '@quoin/serialization/clarity/internal'
import type { Allowance, ReceiptFields, StacksMovement } from './chain-types.js'
import { toClarity } from './convert.js'
import { dialect, STX } from './dialect.js'
import { addressOption, invalidOption, u64Option } from './options.js'
import { splitAsset } from './transaction/rules.js'
import { type Comparison, POST_CONDITION_MODES, type PostCondition, type Transaction } from './transaction/types.js'

/** The contract that a transaction calls or deploys, whose ABI gives the types of its own tokens' ids. */
export interface Target {
  readonly address: string
  readonly abi: Abi
}

export type Guard = Pick<Transaction, 'postConditionMode' | 'postConditions'>

const BOUNDS: Readonly<Record<string, Comparison>> = {
  atMost: 'lte',
  exactly: 'eq',
  atLeast: 'gte',
  lessThan: 'lt',
  moreThan: 'gt',
}

/** The most that a post-condition can state, although a token's amounts have 128 bits. */
const MAX_AMOUNT = 0xffff_ffff_ffff_ffffn

export const isClarityValue = (id: unknown): id is ClarityValue =>
  isRecord(id) && isRecord(id.type) && typeof id.type.typeSize === 'number'

function tokenId(place: string, id: unknown, asset: string, target: Target | undefined): ClarityValue {
  if (isClarityValue(id)) return id
  const type = target?.abi.assets.find(({ name }) => dialect.assetOf(target.address, name) === asset)?.id
  if (type) return toClarity(type, checkValue(type, id, dialect, place))
  if (id instanceof Uint8Array) return bufferValue(new Uint8Array(id))
  const whole = Number.isSafeInteger(id) ? BigInt(Number(id)) : id
  if (typeof whole === 'bigint' && whole >= 0n && whole <= MAX_UINT) return uintValue(whole)
  throw invalidOption(
    place,
    `the type of the ids of ${asset} is not known here: pass a uint, bytes, or a value from Cl`,
  )
}

/** Write after write tends to name the same asset, which then needs no second check. */
let lastAsset = STX

function canonicalAsset(place: string, asset: unknown): string {
  if (asset === lastAsset) return lastAsset
  if (asset === STX || asset === 'staking' || asset === 'pox') return asset
  if (typeof asset === 'string' && asset.includes('::')) {
    lastAsset = splitAsset(asset).join('::')
    return lastAsset
  }
  throw invalidOption(place, "expected 'STX', an asset of a contract (ADDRESS.contract::name), 'staking' or 'pox'")
}

function choose<Choice>(place: string, flag: unknown, yes: Choice, no: Choice, either: Choice): Choice {
  if (flag !== undefined && typeof flag !== 'boolean') throw invalidOption(place, 'expected true or false')
  return flag === undefined ? either : flag ? yes : no
}

function conditionsOf(place: string, allowance: unknown, target: Target | undefined): PostCondition[] {
  if (!isRecord(allowance)) throw invalidOption(place, 'expected { from, asset, atMost } or { from, asset, id }')
  const principal = addressOption(`${place}.from`, allowance.from)
  const asset = canonicalAsset(`${place}.asset`, allowance.asset)
  const isToken = asset.includes('::')
  const isNft = isToken && allowance.id !== undefined
  const expected = asset === 'pox' ? ['performed'] : isNft ? ['id', 'sent'] : Object.keys(BOUNDS)
  const stray = Object.keys(allowance).find(
    (key) => key !== 'from' && key !== 'asset' && !expected.includes(key) && allowance[key] !== undefined,
  )
  if (stray) throw invalidOption(place, `${quote(stray)} does not apply; expected ${expected.join(', ')}`)

  if (asset === 'pox') {
    return [
      {
        kind: 'pox',
        principal,
        condition: choose(`${place}.performed`, allowance.performed, 'performed', 'not-performed', 'maybe-performed'),
      },
    ]
  }
  if (isNft) {
    const condition = choose(`${place}.sent`, allowance.sent, 'sent', 'not-sent', 'maybe-sent')
    return [{ kind: 'nft', principal, asset, id: tokenId(`${place}.id`, allowance.id, asset, target), condition }]
  }
  const conditions: PostCondition[] = []
  for (const key of expected) {
    const comparison = BOUNDS[key]
    if (!comparison || allowance[key] === undefined) continue
    const amount = u64Option(`${place}.${key}`, allowance[key])
    conditions.push(
      isToken
        ? { kind: 'ft', principal, asset, comparison, amount }
        : { kind: asset === STX ? 'stx' : 'staking', principal, comparison, amount },
    )
  }
  if (conditions.length === 0)
    throw invalidOption(place, `expected one of ${expected.join(', ')}, or the id of a non-fungible token`)
  return conditions
}

/** The post-conditions that the options `allow` and `postConditionMode` ask for. Throws `INVALID_OPTION`. */
export function guardOf({ allow = [], postConditionMode: given }: Options, target?: Target): Guard {
  const postConditionMode = given === undefined ? 'deny' : POST_CONDITION_MODES.find((mode) => mode === given)
  if (!postConditionMode) throw invalidOption('postConditionMode', `expected one of ${POST_CONDITION_MODES.join(', ')}`)
  if (allow === 'any') {
    if (given !== undefined && given !== 'allow')
      throw invalidOption('postConditionMode', "allow: 'any' means the mode 'allow'")
    return { postConditionMode: 'allow', postConditions: [] }
  }
  if (!Array.isArray(allow)) throw invalidOption('allow', "expected a list of allowances, or 'any'")
  const postConditions: PostCondition[] = []
  for (let index = 0; index < allow.length; index++)
    postConditions.push(...conditionsOf(`allow[${index}]`, allow[index], target))
  // A devnet keeps them for good, and a copy has none of the spare room that growing left.
  return { postConditionMode, postConditions: postConditions.slice() }
}

/**
 * The tightest `allow` under which a transaction does what this receipt shows.
 *
 * @example
 * const allow = allowancesFor(await pool.simulate.swap(args, { allow: 'any' }))
 * await pool.write.swap(args, { allow })
 */
export function allowancesFor(
  receipt: { readonly movements: readonly StacksMovement[] } & Partial<ReceiptFields>,
): Allowance[] {
  if (!Array.isArray(receipt?.movements)) {
    throw new QuoinError('INVALID_ARGUMENT', 'allowancesFor takes a receipt: await the simulation', { path: 'receipt' })
  }
  const totals = new Map<string, { from: string; asset: string; exactly: bigint }>()
  const tokens = new Map<string, Allowance>()
  const add = (from: string, asset: string, amount: bigint) => {
    const key = `${from} ${asset}`
    totals.set(key, { from, asset, exactly: amount + (totals.get(key)?.exactly ?? 0n) })
  }
  for (const { from, asset, amount, id, token } of receipt.movements) {
    // A mint takes nothing from anyone.
    if (from === null) continue
    if (id === undefined && !token) add(from, asset, amount)
    else
      tokens.set(`${from} ${asset} ${token ? valueKey(token) : tokens.size}`, {
        from,
        asset,
        id: !token || token.kind === 'uint' ? id : token,
        sent: true,
      })
  }
  for (const { address, amount } of receipt.locks ?? []) add(address, 'staking', amount)
  const actions = (receipt.poxActions ?? []).map((from) => ({ from, asset: 'pox', performed: true }) as const)
  const amounts = Array.from(totals.values(), ({ exactly, ...owned }) =>
    exactly > MAX_AMOUNT ? { ...owned, moreThan: MAX_AMOUNT } : { ...owned, exactly },
  )
  return [...amounts, ...tokens.values(), ...actions]
}
