import { equalValues, formatValue } from '@quoin/serialization/clarity/internal'
import type { Guard } from '../client/allow.js'
import type { StacksMovement } from '../client/chain-types.js'
import { STX } from '../client/dialect.js'
import type { Comparison, PostCondition } from '../client/transaction/types.js'

/** What post-conditions are checked against. */
export interface Outflows {
  readonly movements: readonly StacksMovement[]
  readonly stacked: ReadonlyMap<string, bigint>
  readonly poxActors: ReadonlySet<string>
}

const COMPARISONS: Readonly<Record<Comparison, readonly [string, (sent: bigint, bound: bigint) => boolean]>> = {
  eq: ['exactly', (sent, bound) => sent === bound],
  gt: ['more than', (sent, bound) => sent > bound],
  gte: ['at least', (sent, bound) => sent >= bound],
  lt: ['less than', (sent, bound) => sent < bound],
  lte: ['at most', (sent, bound) => sent <= bound],
}

const subjectOf = ({ principal }: PostCondition, origin: string) => (principal === 'origin' ? origin : principal)

/** Whether a condition speaks of a movement. A burn counts as sending; a mint is nobody's. */
function covers(condition: PostCondition, origin: string, { from, asset, token }: StacksMovement): boolean {
  if (from !== subjectOf(condition, origin)) return false
  if (condition.kind === 'nft') return asset === condition.asset && !!token && equalValues(token, condition.id)
  if (condition.kind === 'ft') return asset === condition.asset && !token
  return condition.kind === 'stx' && asset === STX
}

function brokenCondition(condition: PostCondition, origin: string, outflows: Outflows): string | undefined {
  const subject = subjectOf(condition, origin)
  if (condition.kind === 'pox') {
    const acted = outflows.poxActors.has(subject)
    if (condition.condition !== (acted ? 'not-performed' : 'performed')) return undefined
    return `${subject} must ${acted ? 'not ' : ''}change its PoX position`
  }
  let total = condition.kind === 'staking' ? (outflows.stacked.get(subject) ?? 0n) : 0n
  for (const movement of outflows.movements) if (covers(condition, origin, movement)) total += movement.amount
  if (condition.kind === 'nft') {
    if (condition.condition !== (total > 0n ? 'not-sent' : 'sent')) return undefined
    return `${subject} must ${total > 0n ? 'not ' : ''}send ${formatValue(condition.id)} of ${condition.asset}`
  }
  const [words, holds] = COMPARISONS[condition.comparison]
  if (holds(total, condition.amount)) return undefined
  const asset = condition.kind === 'ft' ? condition.asset : 'micro-STX'
  return `${subject} must ${condition.kind === 'staking' ? 'stake' : 'send'} ${words} ${condition.amount} ${asset}, not ${total}`
}

/**
 * Why a transaction's post-conditions abort it, if they do.
 * `guardsStaking` is true from epoch 4.0, when staking and PoX actions must be listed too.
 */
export function violation(
  guard: Guard,
  origin: string,
  outflows: Outflows,
  guardsStaking: boolean,
): string | undefined {
  const { postConditions, postConditionMode: mode } = guard
  for (const condition of postConditions) {
    const broken = brokenCondition(condition, origin, outflows)
    if (broken) return broken
  }
  if (mode === 'allow') return undefined
  const isGuarded = (principal: string | null) => (mode === 'deny' ? principal !== null : principal === origin)
  for (const movement of outflows.movements) {
    const { from, asset, amount, token } = movement
    if (!isGuarded(from) || postConditions.some((condition) => covers(condition, origin, movement))) continue
    return `${from} sent ${token ? formatValue(token) : amount} of ${asset}, which no post-condition allows`
  }
  if (!guardsStaking) return undefined
  const isUnlisted = (principal: string, kind: PostCondition['kind']) =>
    isGuarded(principal) &&
    !postConditions.some((condition) => condition.kind === kind && subjectOf(condition, origin) === principal)
  for (const [staker, amount] of outflows.stacked) {
    if (amount > 0n && isUnlisted(staker, 'staking'))
      return `${staker} staked ${amount} micro-STX, which no post-condition allows`
  }
  for (const actor of outflows.poxActors) {
    if (isUnlisted(actor, 'pox')) return `${actor} changed its PoX position, which no post-condition allows`
  }
  return undefined
}
