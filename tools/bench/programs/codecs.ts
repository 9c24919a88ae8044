// Both sides of the rows about encodings. The second argument says which.
import { createHash } from 'node:crypto'
import { toHex } from '@quoin/serialization'
import { Cl, type ClarityValue, decodeValue, encodeAddress, encodeValue } from '@quoin/serialization/clarity'
import { hashTypedData } from '@quoin/serialization/eip712'
import { deserializeCV, serializeCVBytes } from '@stacks/transactions'
import { main, measure, type Report } from './measure.js'

const hashOf = (data: string | Uint8Array) => createHash('sha256').update(data).digest()

function transfer(seed: number): ClarityValue {
  const hash = hashOf(String(seed))
  return Cl.tuple({
    amount: Cl.uint(seed * 1_000_003),
    memo: Cl.some(Cl.buffer(hash)),
    recipient: Cl.principal(encodeAddress(26, hash.subarray(0, 20))),
    topic: Cl.ascii('transfer'),
  })
}

const amounts = (seed: number): ClarityValue =>
  Cl.list(Array.from({ length: 1000 }, (_, index) => Cl.uint(seed * 1e9 + index * 7919)))

function roundTrips<Value>(
  samples: readonly Uint8Array[],
  encode: (value: Value) => Uint8Array,
  decode: (bytes: Uint8Array) => Value,
): Promise<Report> {
  const values = samples.map((bytes) => decode(bytes))
  return measure({
    // The remainder is an index of the list.
    run: (index) => decode(encode(values[index % values.length] as Value)),
    describe: (value) => toHex(hashOf(encode(value))),
  })
}

function clarity(length: number, build: (seed: number) => ClarityValue, side?: string): Promise<Report> {
  const samples = Array.from({ length }, (_, seed) => encodeValue(build(seed)))
  return side === 'peer'
    ? roundTrips(samples, serializeCVBytes, deserializeCV)
    : roundTrips(samples, encodeValue, decodeValue)
}

/** The example of EIP-712. Each call has its own objects, as a caller's literal would, and its own text. */
const mail = (seed: number) =>
  ({
    domain: {
      name: 'Ether Mail',
      version: '1',
      chainId: 1,
      verifyingContract: '0xCcCCccccCCCCcCCCCCCcCcCccCcCCCcCcccccccC',
    },
    types: {
      Person: [
        { name: 'name', type: 'string' },
        { name: 'wallet', type: 'address' },
      ],
      Mail: [
        { name: 'from', type: 'Person' },
        { name: 'to', type: 'Person' },
        { name: 'contents', type: 'string' },
      ],
    },
    primaryType: 'Mail',
    message: {
      from: { name: 'Cow', wallet: '0xCD2a3d9F938E13CD947Ec05AbC7FE734Df8DD826' },
      to: { name: 'Bob', wallet: '0xbBbBBBBbbBBBbbbBbbBbbbbBBbBbbbbBbBbbBBbB' },
      contents: `Hello, Bob! ${seed}`,
    },
  }) as const

await main({
  tuple: (side) => clarity(20_000, transfer, side),
  list: (side) => clarity(50, amounts, side),
  async mail(side) {
    if (side !== 'peer') return measure({ run: (seed) => hashTypedData(mail(seed)), describe: (hash) => toHex(hash) })
    const viem = await import('viem')
    return measure({ run: (seed) => viem.hashTypedData(mail(seed)), describe: (hash) => hash.slice(2) })
  },
})
