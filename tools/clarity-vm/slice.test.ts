import { expect, test } from 'vitest'
import { compare, describeDifference } from './compare.js'
import { askQuoin } from './own.js'
import { askPeer } from './peer.js'
import { generateSession } from './sessions.js'

const ROUNDS = 15

// These seeds stand for epochs 4.0, 3.4, 3.3, 2.4, 2.05 and 3.0.
test.each([0, 1, 2, 3, 4, 5])('generated programs do what they do on clarinet-sdk (seed %d)', async (seed) => {
  const session = generateSession(seed, ROUNDS)
  const { outcomes, difference } = compare(session, await askPeer(session), askQuoin(session))
  expect(difference && describeDifference(difference)).toBeUndefined()
  expect(outcomes.filter((outcome) => outcome === 'done').length).toBeGreaterThan(4 * ROUNDS)
  expect(outcomes).toContain('refused')
})
