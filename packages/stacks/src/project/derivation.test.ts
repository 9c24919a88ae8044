import { HDKey } from '@scure/bip32'
import { entropyToMnemonic, mnemonicToSeedSync, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isMnemonic, publicKeyAt } from './derivation.js'

const mnemonics = fc
  .constantFrom(16, 20, 24, 28, 32)
  .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
  .map((entropy) => entropyToMnemonic(entropy, wordlist))

test('judges mnemonics as @scure/bip39 does, also with the last word changed or gone', () => {
  const endings = fc.oneof(
    fc.constantFrom(...wordlist).map((word) => ` ${word}`),
    fc.constantFrom('', ' quoin'),
  )
  fc.assert(
    fc.property(mnemonics, endings, (words, ending) => {
      expect(isMnemonic(words)).toBe(true)
      const changed = words.replace(/ \w+$/, ending)
      expect(isMnemonic(changed)).toBe(validateMnemonic(changed, wordlist))
    }),
  )
})

test('derives the keys that @scure/bip32 does', () => {
  const steps = fc.tuple(fc.nat(999_999_999), fc.constantFrom('', "'")).map((parts) => parts.join(''))
  fc.assert(
    fc.property(mnemonics, fc.array(steps, { minLength: 1, maxLength: 6 }), (words, path) => {
      const derivation = ['m', ...path].join('/')
      const { publicKey } = HDKey.fromMasterSeed(mnemonicToSeedSync(words)).derive(derivation)
      expect(publicKeyAt(words, derivation)).toEqual(publicKey)
    }),
    { numRuns: 12 },
  )
})
