import { secp256k1 } from '@noble/curves/secp256k1.js'
import { toHex } from '@quoin/serialization'
import { expect, test } from 'vitest'
import { createSandbox } from '../testing/sandbox.js'

const { evaluate } = createSandbox()

test('secp256k1-verify refuses a high s, from which secp256k1-recover? still finds the key', () => {
  const [secret, digest] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)]
  const key = `0x${toHex(secp256k1.getPublicKey(secret))}`
  const low = secp256k1.Signature.fromBytes(
    secp256k1.sign(digest, secret, { prehash: false, format: 'recovered' }),
    'recovered',
  )
  const high = new secp256k1.Signature(low.r, secp256k1.Point.Fn.ORDER - low.s)
  const verify = (signature: typeof high) =>
    evaluate(`(secp256k1-verify 0x${toHex(digest)} 0x${signature.toHex()} ${key})`)
  expect([verify(low), verify(high)]).toEqual(['true', 'false'])
  expect(evaluate(`(secp256k1-recover? 0x${toHex(digest)} 0x${high.toHex()}0${low.recovery ? 0 : 1})`)).toBe(
    `(ok ${key})`,
  )
})

test('ed25519-verify takes the first vector of RFC 8032', () => {
  const key = 'd75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a'
  const signature =
    'e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e065224901555fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b'
  expect(evaluate(`(ed25519-verify 0x 0x${signature} 0x${key})`)).toBe('true')
  expect(evaluate(`(ed25519-verify 0x00 0x${signature} 0x${key})`)).toBe('false')
})

test('ed25519-verify refuses the key of small order for which one signature fits every message', () => {
  const identity = `01${'00'.repeat(31)}`
  expect(evaluate(`(ed25519-verify 0x01 0x${identity}${'00'.repeat(32)} 0x${identity})`)).toBe('false')
})
