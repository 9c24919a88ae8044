// The inputs that both sides of a row are given.

export const RECIPIENTS = [
  'ST1SJ3DTE5DN7X54YDH5D64R3BCB6A2AG2ZQ8YPD5',
  'ST2CY5V39NHDPWSXMW9QDT3HC3GD6Q6XX4CFRK9AG',
  'ST2JHG361ZXG51QTKY2NQCVBPPRRE2KZB1HR05NNC',
  'ST2NEB84ASENDXKYGJPQW86YXQCEFEX2ZQPG87ND',
  'ST2REHHS5J3CERCRBEPMGH7921Q6PYKAADT7JP2VB',
  'ST3AM1A56AK2C1XAFJ4115ZSV26EB49BVQ10MGCS0',
  'ST3PF13W7Z0RRM42A8VZRVFQ75SV1K26RXEP8YGKJ',
] as const

export const recipientAt = (index: number): string => RECIPIENTS[index % RECIPIENTS.length] ?? RECIPIENTS[0]
export const amountAt = (index: number): bigint => BigInt(1 + (index % 1000))

/** How many transfers come before the peak of memory is read. */
export const TRANSFERS_FOR_MEMORY = 1000
export const FAUCET_SUPPLY = 10n ** 18n
/** In seconds. The reference node's JVM is slow to reach its speed. */
export const ALEPHIUM_WARM_UP = 3

/** A Clarity contract of 1,000 lines. No two seeds give the same one. */
export function longContract(seed: number): string {
  const part = (n: number): string => `(define-constant ERR-${n} (err u${n}))
(define-map accounts-${n} principal { balance: uint, updated: uint })
(define-data-var total-${n} uint u${seed + n})

;; Adds to the sender's balance.
(define-public (deposit-${n} (amount uint))
  (let (
      (old (default-to u0 (get balance (map-get? accounts-${n} tx-sender))))
      (fee (/ (* amount u${n}) u10000))
    )
    (asserts! (> amount fee) ERR-${n})
    (map-set accounts-${n} tx-sender { balance: (+ old (- amount fee)), updated: stacks-block-height })
    (var-set total-${n} (+ (var-get total-${n}) amount))
    (print { topic: "deposit", amount: amount })
    (ok fee)))

(define-read-only (get-total-${n})
  (var-get total-${n}))


`
  return Array.from({ length: 50 }, (_, n) => part(n)).join('')
}

/** A Ralph program with one more contract, so that it is never compiled twice. */
export const varied = (program: string, seed: number): string =>
  `${program}\nContract Varied() {\n  pub fn seed() -> U256 { return ${seed} }\n}\n`
