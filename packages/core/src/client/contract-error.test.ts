import { expect, it } from 'vitest'
import { toContractError } from './contract-error.js'

it.each([
  ['ERR-NOT-OWNER', 1n, 'c.f failed with ERR-NOT-OWNER (1n)'],
  ['over limit', 'over limit', 'c.f failed with over limit'],
  [undefined, 'over limit', 'c.f failed with "over limit"'],
])('words a revert that has the name %s, and says nothing twice', (name, error, message) => {
  expect(toContractError({ place: 'c.f' }, { nameRevert: () => name }, { kind: 'revert', error }).message).toBe(message)
})
