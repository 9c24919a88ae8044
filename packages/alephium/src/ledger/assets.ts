import type { AssetOutput } from '../client/transaction/types.js'
import type { Assets, Output, Token } from '../vm/index.js'

const NO_MESSAGE: Uint8Array = new Uint8Array()

export function amountOf(tokens: readonly Token[], id: string): bigint {
  return tokens.find((token) => token.id === id)?.amount ?? 0n
}

/** The sum, with each token once, in the order in which they first appear. */
export function totalOf(items: Iterable<Assets>): Assets {
  let amount = 0n
  const tokens: Token[] = []
  for (const item of items) {
    amount += item.amount
    for (const token of item.tokens) tokens.push(token)
  }
  if (tokens.length < 2) return { amount, tokens }
  const totals = new Map<string, Token>()
  for (const { id, amount } of tokens) totals.set(id, { id, amount: amount + (totals.get(id)?.amount ?? 0n) })
  return { amount, tokens: [...totals.values()] }
}

/** What `left` has beyond `right`, asset by asset. */
export function excessOf(left: Assets, right: Assets): Assets {
  return {
    amount: left.amount > right.amount ? left.amount - right.amount : 0n,
    tokens: left.tokens
      .map(({ id, amount }) => ({ id, amount: amount - amountOf(right.tokens, id) }))
      .filter(({ amount }) => amount > 0n),
  }
}

export function isNothing(assets: Assets): boolean {
  return assets.amount === 0n && assets.tokens.length === 0
}

export function withMessage({ amount, tokens, lockupScript, lockTime }: Output, message = NO_MESSAGE): AssetOutput {
  return { amount, tokens, lockupScript, lockTime, message }
}

/** An amount to the last digit, as Java prints a decimal: `1.5 ALPH`, and `1E-7 ALPH` below a millionth. */
export function exactAlph(attoAlph: bigint): string {
  const digits = attoAlph.toString()
  if (attoAlph > 0n && attoAlph < 10n ** 12n) {
    const mantissa = `${digits[0]}.${digits.slice(1)}`.replace(/\.?0*$/, '')
    return `${mantissa}E${digits.length - 19} ALPH`
  }
  const padded = digits.padStart(19, '0')
  return `${`${padded.slice(0, -18)}.${padded.slice(-18)}`.replace(/\.?0*$/, '')} ALPH`
}
