import { formatAddress } from '@quoin/serialization/ralph/internal'
import { DUST_AMOUNT } from './amounts.js'
import type { ScriptPlan } from './plan.js'

const MAX_ATTEMPTS = 8

/** An amount that the node printed, rounded up to whole dust. */
const inDust = (alph: string): bigint => BigInt(Math.ceil(Number(alph.replaceAll(',', '')) * 1000)) * DUST_AMOUNT

/**
 * The plan with more ALPH in the script's hands, if a failure says that dust or deposits were lacking. A node works
 * most of them out, but not the dust for what the sender itself receives. Whatever is not needed comes back.
 */
export function withMoreDust(plan: ScriptPlan, failure: string, attempt: number): ScriptPlan | undefined {
  if (attempt >= MAX_ATTEMPTS || !plan.script.methods[0]?.usePreapprovedAssets) return undefined
  const [, owner, expected] = /Invalid ALPH balance for address (\S+), expected ([\d,.]+) ALPH/.exec(failure) ?? []
  const lacking = owner === formatAddress(plan.sender) ? expected : /You are short by ([\d,.]+) ALPH/.exec(failure)?.[1]
  if (lacking === undefined) return undefined
  // A failure tells of one deposit, so the guess doubles in case there are many.
  const amount = plan.assets.amount + ((inDust(lacking) + DUST_AMOUNT) << BigInt(attempt - 1))
  return { ...plan, assets: { amount, tokens: plan.assets.tokens } }
}
