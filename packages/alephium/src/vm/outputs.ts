import type { LockupScript } from '@quoin/serialization/ralph/internal'
import type { Purse } from './balances.js'
import { fail } from './failures.js'
import { CONTRACT_DEPOSIT, DUST_AMOUNT, MAX_TOKENS_PER_CONTRACT } from './limits.js'
import type { Assets, Output } from './world.js'

/** An owner's assets as outputs: each token with dust of its own, then the other ALPH, which must not be less than dust. */
export function assetOutputs(lockupScript: LockupScript, assets: Assets, lockTime = 0n): Output[] | undefined {
  const rest = assets.amount - DUST_AMOUNT * BigInt(assets.tokens.length)
  if (rest !== 0n && rest < DUST_AMOUNT) return undefined
  const outputs = assets.tokens.map(
    (token): Output => ({ amount: DUST_AMOUNT, tokens: [token], lockupScript, lockTime }),
  )
  if (rest > 0n) outputs.push({ amount: rest, tokens: [], lockupScript, lockTime })
  return outputs
}

/** The outputs that a purse becomes. Halts where the chain's rules for outputs forbid them. */
export function outputsOf(owner: LockupScript, purse: Purse, lockTime: bigint): Output[] {
  const assets = purse.toAssets()
  const { amount, tokens } = assets
  if (owner.kind !== 'p2c' || amount === 0n) {
    return assetOutputs(owner, assets, lockTime) ?? fail('InvalidOutputBalances', owner, tokens.length, amount)
  }
  if (amount < CONTRACT_DEPOSIT) fail('LowerThanContractMinimalBalance', amount)
  if (tokens.length > MAX_TOKENS_PER_CONTRACT) fail('InvalidTokenNumForContractOutput', owner, tokens.length)
  return [{ amount, tokens, lockupScript: owner, lockTime }]
}

/** The ALPH that a purse lacks to become outputs. */
export function shortfall(owner: LockupScript, { alph, tokens }: Purse): bigint {
  const tokenDust = DUST_AMOUNT * BigInt(tokens.size)
  const least = owner.kind === 'p2c' ? CONTRACT_DEPOSIT : alph > tokenDust ? tokenDust + DUST_AMOUNT : tokenDust
  return alph < least ? least - alph : 0n
}

export function equalAssets(left: Assets, right: Assets): boolean {
  return (
    left.amount === right.amount &&
    left.tokens.length === right.tokens.length &&
    left.tokens.every(
      ({ id, amount }, index) => right.tokens[index]?.id === id && right.tokens[index].amount === amount,
    )
  )
}
