import fc from 'fast-check'
import * as viem from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, it } from 'vitest'
import { toHex } from '../hex.js'
import * as eip712 from './index.js'

const hex = (bytes) => `0x${toHex(bytes)}`
const bytesOf = (length) => fc.uint8Array({ minLength: length, maxLength: length }).map(hex)
const address = fc.tuple(bytesOf(20), fc.boolean()).map(([plain, mixed]) => (mixed ? viem.getAddress(plain) : plain))

/** A type's name with the arbitrary of its values. */
const atom = fc.oneof(
  fc.constantFrom(
    ['bool', fc.boolean()],
    ['address', address],
    ['string', fc.string({ unit: 'binary' })],
    ['bytes', fc.uint8Array().map(hex)],
  ),
  fc.integer({ min: 1, max: 32 }).chain((size) => {
    const half = 1n << BigInt(size * 8 - 1)
    return fc.constantFrom(
      [`bytes${size}`, bytesOf(size)],
      [`uint${size * 8}`, fc.bigInt(0n, 2n * half - 1n)],
      [`int${size * 8}`, fc.bigInt(-half, half - 1n)],
    )
  }),
)
const field = fc.tuple(atom, fc.option(fc.nat(), { freq: 2 }), fc.array(fc.nat(2), { maxLength: 2 }))
const domain = fc.record(
  {
    name: fc.string(),
    version: fc.string({ minLength: 1 }),
    chainId: fc.nat(),
    verifyingContract: address,
    salt: bytesOf(32),
  },
  { requiredKeys: [], noNullPrototype: true },
)

/** Structs whose fields may be atoms, earlier structs, and arrays of both. */
const typedData = fc
  .array(fc.array(field, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 4 })
  .chain((structs) => {
    const types = {}
    const made = []
    for (const [index, fields] of structs.entries()) {
      const typed = fields.map(([plain, struct, dimensions]) =>
        dimensions.reduce(
          ([type, values], length) => [
            `${type}[${length || ''}]`,
            fc.array(values, { minLength: length, maxLength: length || 2 }),
          ],
          made[struct === null ? -1 : struct % index] ?? plain,
        ),
      )
      const name = ['Zoo', 'alpha', 'Beta', 'Mid'][index]
      types[name] = typed.map(([type], at) => ({ name: `f${at}`, type }))
      made.push([name, fc.record(Object.fromEntries(typed.map(([, values], at) => [`f${at}`, values])))])
    }
    const [primaryType, message] = made.at(-1)
    return fc.record({ domain, types: fc.constant(types), primaryType: fc.constant(primaryType), message })
  })

it('hashes as viem does, also after a trip through JSON', () => {
  fc.assert(
    fc.property(typedData, (data) => {
      const digest = viem.hashTypedData(data)
      expect(hex(eip712.hashTypedData(data))).toBe(digest)
      expect(hex(eip712.hashStruct(data))).toBe(viem.hashStruct({ ...data, data: data.message }))
      expect(hex(eip712.hashTypedData(eip712.typedDataFromJson(eip712.typedDataToJson(data))))).toBe(digest)
    }),
    { numRuns: 300 },
  )
})

it('signs as viem does, and recovers the signer', async () => {
  const key = fc.bigInt(1n, 2n ** 255n).map((value) => viem.toHex(value, { size: 32 }))
  await fc.assert(
    fc.asyncProperty(typedData, key, async (data, privateKey) => {
      const account = privateKeyToAccount(privateKey)
      const signature = eip712.signTypedData({ ...data, privateKey })
      expect(hex(signature)).toBe(await account.signTypedData(data))
      expect(eip712.recoverTypedDataAddress({ ...data, signature })).toBe(account.address)
    }),
    { numRuns: 15 },
  )
})

const hashOne = (type, value) => () =>
  eip712.hashTypedData({ types: { T: [{ name: 'x', type }] }, primaryType: 'T', message: { x: value } })

it.each([
  ['bytes32', '0xcc', 'message.x: expected 32 bytes, got 1'],
  ['uint8[]', [1, 256], 'message.x[1]: expected a uint8, got 256'],
  ['int8', -129n, 'expected an int8'],
  ['uint256', 2 ** 53, 'expected a uint256'],
  ['bool[2]', [true], 'expected 2 items, got 1'],
  ['bool', undefined, 'expected a boolean, got undefined'],
  ['address', '0x01', 'an address of 20 bytes'],
  ['address', '0xCD2a3d9F938E13CD947Ec05AbC7FE734Df8DD82A', 'a valid checksum'],
  ['uint', 1, 'write uint256'],
  ['bytes33', '0x', 'unknown type'],
  ['Missing', {}, 'types.T[0]: unknown type "Missing"'],
])('refuses a wrong %s by field', (type, value, message) => {
  expect(hashOne(type, value)).toThrow(message)
})

it('takes a recursive type, and refuses a value that holds itself', () => {
  const types = { T: [{ name: 'x', type: 'T[]' }] }
  const data = { types, primaryType: 'T', message: { x: [{ x: [] }] } }
  expect(eip712.encodeType(data)).toBe('T(T[] x)')
  expect(hex(eip712.hashTypedData(data))).toBe(viem.hashTypedData(data))
  data.message.x.push(data.message)
  expect(() => eip712.hashTypedData(data)).toThrow('more than 64 deep')
})

it('sees changes to a domain or to types between calls', () => {
  const data = {
    domain: { chainId: 1 },
    types: { T: [{ name: 'x', type: 'uint8' }] },
    primaryType: 'T',
    message: { x: 1 },
  }
  eip712.hashTypedData(data)
  data.domain.chainId = 2
  expect(hex(eip712.hashTypedData(data))).toBe(viem.hashTypedData(data))
  data.types.T[0].type = 'uint16'
  expect(hex(eip712.hashTypedData(data))).toBe(viem.hashTypedData(data))
})
