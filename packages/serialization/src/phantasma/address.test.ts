import { sha256 } from '@noble/hashes/sha2.js'
import { createBase58check } from '@scure/base'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { keyOfWif } from './address.js'

it('reads the key of a WIF, unless a character of it is wrong', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), fc.nat(51), (key, at) => {
      const wif = createBase58check(sha256).encode(Uint8Array.of(0x80, ...key, 1))
      expect(keyOfWif(wif)).toEqual(key)
      expect(keyOfWif([...wif].with(at, wif[at] === 'x' ? 'y' : 'x').join(''))).toBeUndefined()
    }),
  )
})
