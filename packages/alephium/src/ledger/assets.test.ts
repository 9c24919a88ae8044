import { expect, it } from 'vitest'
import { exactAlph } from './assets.js'

it.each([
  [0n, '0 ALPH'],
  [1n, '1E-18 ALPH'],
  [150_000_000_000n, '1.5E-7 ALPH'],
  [10n ** 12n, '0.000001 ALPH'],
  [10n ** 21n, '1000 ALPH'],
  [10n ** 18n + 1n, '1.000000000000000001 ALPH'],
])('prints %s attoALPH as a Java BigDecimal would', (amount, text) => {
  expect(exactAlph(amount)).toBe(text)
})
