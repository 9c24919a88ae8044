import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { hmacSha256 } from './hmac.js'

it('agrees with @noble/hashes, for keys shorter and longer than a block', () => {
  const bytes = fc.uint8Array({ maxLength: 150, size: 'max' })
  fc.assert(
    fc.property(bytes, bytes, (key, message) => {
      expect(hmacSha256(key, message)).toEqual(hmac(sha256, key, message))
    }),
    { examples: [0, 32, 64, 65].map((length) => [new Uint8Array(length).fill(7), Uint8Array.of(1)]) },
  )
})
