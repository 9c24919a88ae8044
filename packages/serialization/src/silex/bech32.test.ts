import { bech32 } from '@scure/base'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fromBech32, toBech32 } from './bech32.js'

const prefixes = fc.constantFrom('xel', 'xet')
const bytes = fc.uint8Array({ maxLength: 80, size: 'max' })

it('writes what @scure/base writes, and reads it back', () => {
  fc.assert(
    fc.property(prefixes, bytes, (prefix, data) => {
      const text = toBech32(prefix, data)
      expect(`${prefix}1${text}`).toBe(bech32.encode(prefix, bech32.toWords(data), false))
      expect(fromBech32(prefix, text)).toEqual(data)
    }),
  )
})

it('refuses a changed character', () => {
  fc.assert(
    fc.property(bytes, fc.nat(), fc.constantFrom(...'qpl7b1Qé'), (data, place, letter) => {
      const text = toBech32('xel', data)
      const changed = [...text].with(place % text.length, letter).join('')
      expect(fromBech32('xel', changed)).toEqual(changed === text ? data : undefined)
    }),
  )
})

it('refuses the padding that @scure/base refuses', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.constant(0), fc.nat(31))), (words) => {
      expect(fromBech32('xel', bech32.encode('xel', words).slice(4))).toEqual(bech32.fromWordsUnsafe(words))
    }),
  )
})
