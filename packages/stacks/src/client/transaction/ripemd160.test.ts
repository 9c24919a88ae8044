import { ripemd160 as reference } from '@noble/hashes/legacy.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ripemd160 } from './ripemd160.js'

it('agrees with @noble/hashes on messages of one block', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 55, size: 'max' }), (message) => {
      expect(ripemd160(message)).toEqual(reference(message))
    }),
  )
})
