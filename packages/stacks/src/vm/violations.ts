import { type ClarityValue, type Epoch, equalValues } from '@quoin/serialization/clarity/internal'
import { halt } from './halts.js'
import { type Entry, stackedIn } from './records.js'

/** What the body of `restrict-assets?` or `as-contract?` may do with the owner's assets. */
export type Allowance =
  | { readonly kind: 'stx' | 'stacking'; readonly amount: bigint }
  /** `asset` is `ADDRESS.contract::name`, where the name `*` stands for every token of the contract. */
  | { readonly kind: 'ft'; readonly asset: string; readonly amount: bigint }
  | { readonly kind: 'nft'; readonly asset: string; readonly ids: readonly ClarityValue[] }
  | { readonly kind: 'pox' | 'all' }

/** The most allowances that one form may list, and the error for an outflow that none of them mentions. */
export const MAX_ALLOWANCES = 128

const total = (entries: readonly Entry[]) => entries.reduce((sum, { amount }) => sum + amount, 0n)

const spellings = (asset: string) => [asset, `${asset.slice(0, asset.lastIndexOf('::'))}::*`]

/** Every allowance that applies must hold by itself: two for the same asset do not add up. */
function exceeded(allowances: readonly Allowance[], applies: (each: Allowance) => boolean, amount: bigint): number[] {
  if (!allowances.some(applies)) return [MAX_ALLOWANCES]
  return allowances.flatMap((each, index) => (applies(each) && 'amount' in each && amount > each.amount ? index : []))
}

/** Lists of ids under one spelling of the asset do add up, and a stray token is blamed on the first of them. */
function strayTokens(allowances: readonly Allowance[], asset: string, sent: readonly Entry[]): number[] {
  const groups = spellings(asset)
    .map((spelling) =>
      allowances.flatMap((each, index) => (each.kind === 'nft' && each.asset === spelling ? { index, ...each } : [])),
    )
    .filter((group) => group.length > 0)
  if (groups.length === 0) return [MAX_ALLOWANCES]
  return groups.flatMap((group) => {
    const listed = group.flatMap(({ ids }) => ids)
    const stray = sent.some(({ token }) => token && !listed.some((id) => equalValues(id, token)))
    return stray ? Math.min(...group.map(({ index }) => index)) : []
  })
}

function tokenViolations(allowances: readonly Allowance[], outflows: readonly Entry[]): number[] {
  const tokens = outflows.filter(({ kind }) => kind === 'ft' || kind === 'nft')
  return [...new Set(tokens.map(({ asset }) => asset))].flatMap((asset) => {
    const sent = tokens.filter((entry) => entry.asset === asset)
    if (sent.some(({ kind }) => kind === 'nft')) return strayTokens(allowances, asset, sent)
    return exceeded(allowances, (each) => each.kind === 'ft' && spellings(asset).includes(each.asset), total(sent))
  })
}

/** The least index of an allowance that `entries` break for `owner`, or `undefined` where they break none. */
export function firstViolation(
  allowances: readonly Allowance[],
  owner: string,
  entries: readonly Entry[],
  epoch: Epoch,
): number | undefined {
  if (allowances.some(({ kind }) => kind === 'all')) return undefined
  const outflows = entries.filter(({ from }) => from === owner)
  const over = (kind: Allowance['kind'], amount: bigint | undefined) =>
    amount === undefined ? [] : exceeded(allowances, (each) => each.kind === kind, amount)
  const overStx = (sent: readonly Entry[]) => (sent.length > 0 ? over('stx', total(sent)) : [])

  const stx = outflows.filter(({ kind }) => kind === 'stx')
  const violations = [
    ...overStx(stx.filter(({ to }) => to !== null)),
    ...overStx(stx.filter(({ to }) => to === null)),
    ...tokenViolations(allowances, outflows),
    ...over('stacking', stackedIn(outflows, epoch >= 4).get(owner)),
    ...(outflows.some(({ kind }) => kind === 'pox-action') ? over('pox', 0n) : []),
  ]
  // Epoch 3.3 checks transfers and burns apart, and a transaction that only their sum would stop cannot be mined.
  const together = overStx(stx)
  if (epoch >= 3.4) violations.push(...together)
  else if (violations.length === 0 && together.length > 0) {
    halt('Internal', 'the STX sent and burned together exceed the allowance')
  }
  return violations.length > 0 ? violations.reduce((least, index) => Math.min(least, index)) : undefined
}
