import fc from 'fast-check'
import { expect, it } from 'vitest'
import { decodeAddress, encodeAddress, isClarityName, isContractName, parsePrincipal } from './internal.js'
import { addresses } from './testing/arbitraries.js'

const BOOT = 'SP000000000000000000002Q6VF78'

it('spells and reads addresses as stacks.js does', () => {
  fc.assert(
    fc.property(addresses, ({ version, hash, text }) => {
      expect(encodeAddress(version, hash)).toBe(text)
      expect(decodeAddress(text)).toEqual({ version, hash })
    }),
    { numRuns: 1000 },
  )
})

it('refuses an address with one wrong character', () => {
  fc.assert(
    fc.property(
      addresses,
      fc.nat(),
      fc.constantFrom(...'0123456789ABCDEFGHJKMNPQRSTVWXYZ'),
      ({ text }, place, character) => {
        const at = place % text.length
        fc.pre(text[at] !== character)
        expect(() => parsePrincipal(text.slice(0, at) + character + text.slice(at + 1))).toThrow(/not a Stacks address/)
      },
    ),
  )
})

it("reads Crockford's look-alikes, and keeps the case of a contract's name", () => {
  expect(parsePrincipal(`${BOOT.toLowerCase().replace('0', 'o')}.Pox-4`)).toBe(`${BOOT}.Pox-4`)
})

it.each(['', 'S', `${BOOT}.`, `${BOOT}.a.b`, `${BOOT}.1st`, ` ${BOOT}`, `${BOOT}\n`, BOOT.replace('00', '0')])(
  'refuses the principal %j',
  (text) => {
    expect(() => parsePrincipal(text)).toThrow(/is not a/)
  },
)

it('guards names', () => {
  expect(['a', 'is-ok?', '<=', '-', 'a'.repeat(128)].filter(isClarityName)).toHaveLength(5)
  expect(['', '1a', '_a', 'a b', '<<', 'é', 'a\n', 'a'.repeat(129)].filter(isClarityName)).toEqual([])
  expect(['pox-4', 'A_b', '__transient', 'a?', '-a', ''].filter(isContractName)).toEqual([
    'pox-4',
    'A_b',
    '__transient',
  ])
})
