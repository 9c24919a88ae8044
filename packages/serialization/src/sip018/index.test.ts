import * as peer from '@stacks/transactions'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Cl } from '../clarity/index.js'
import { toHex } from '../hex.js'
import { hashTypedData, recoverTypedDataAddress, signTypedData, typedDataFromJson, typedDataToJson } from './index.js'

const text = fc.string({ unit: 'grapheme-ascii' })
const key = fc.bigInt(1n, 2n ** 255n).map((value) => `${value.toString(16).padStart(64, '0')}01`)

it('signs as @stacks/transactions does, and recovers the address on the network of the domain', () => {
  fc.assert(
    fc.property(
      text,
      text,
      fc.boolean(),
      fc.bigInt(0n, 2n ** 128n - 1n),
      key,
      (name, version, mainnet, amount, privateKey) => {
        const chainId = mainnet ? 1 : 2 ** 31
        const data = {
          domain: { name, version, chainId },
          message: Cl.tuple({ amount: Cl.uint(amount), memo: Cl.ascii(name) }),
        }
        const { stringAscii, tuple, uint } = peer.Cl
        const expected = peer.signStructuredData({
          domain: tuple({ name: stringAscii(name), version: stringAscii(version), 'chain-id': uint(chainId) }),
          message: tuple({ amount: uint(amount), memo: stringAscii(name) }),
          privateKey,
        })
        const signature = signTypedData({ ...data, privateKey })
        expect(toHex(signature)).toBe(expected)
        const recovered = recoverTypedDataAddress({ ...typedDataFromJson(typedDataToJson(data)), signature })
        expect(recovered).toBe(peer.getAddressFromPrivateKey(privateKey, mainnet ? 'mainnet' : 'testnet'))
      },
    ),
    { numRuns: 20 },
  )
})

it('refuses a domain that lacks a field, and shows no part of a bad key', () => {
  const message = Cl.bool(true)
  expect(() => hashTypedData({ domain: Cl.tuple({ name: Cl.ascii('a') }), message })).toThrow('domain.version')
  expect(() => hashTypedData({ domain: { name: 'a', version: '1' }, message })).toThrow('chainId')
  const sign = () => signTypedData({ domain: { name: 'a', version: '1', chainId: 1 }, message, privateKey: 'secret' })
  expect(sign).toThrow(expect.objectContaining({ code: 'INVALID_KEY', message: expect.not.stringContaining('secret') }))
})

it('hashes no message that is not a Clarity value, at any depth', () => {
  const domain = { name: 'Shop', version: '1', chainId: 1 }
  for (const message of [{ amount: 5n }, peer.Cl.uint(5)]) {
    expect(() => hashTypedData({ domain, message })).toThrow('expected a Clarity value')
    expect(() => typedDataToJson({ domain, message })).toThrow('expected a Clarity value')
  }
  for (const wrap of [Cl.some, Cl.ok, Cl.err, (item) => Cl.list([item]), (amount) => Cl.tuple({ amount })]) {
    expect(() => wrap(peer.Cl.uint(5))).toThrow('expected a Clarity value')
  }
  expect(() => hashTypedData({ message: Cl.uint(5) })).toThrow('domain: expected')
})
