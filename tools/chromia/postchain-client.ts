// Compares GTV and signing with postchain-client, and has that client use `quoin devnet`.
// Usage: tsx tools/chromia/postchain-client.ts FOLDER [URL]
// FOLDER has postchain-client installed. URL is a devnet whose first blockchain is apps/examples/chromia.
import assert from 'node:assert/strict'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { decodeTransaction, encodeTransaction, transactionRid } from '@quoin/chromia'
import { toHex } from '@quoin/serialization'
import { decodeGtv, encodeGtv, type Gtv, isGtvArray, isGtvDict, merkleHash } from '@quoin/serialization/gtv'
import fc from 'fast-check'
import { arbitraryGtv } from '../../packages/serialization/src/gtv/testing/arbitrary.js'

const RUNS = 10_000
const [folder, url] = process.argv.slice(2)
if (!folder) throw new Error('Usage: postchain-client.ts FOLDER [URL]')
const peer = createRequire(resolve(folder, 'package.json'))('postchain-client')

/** The peer takes a number for an integer, and a bigint for a big integer. */
function toPeer(value: Gtv): unknown {
  if (value === null || typeof value === 'string') return value
  if (typeof value === 'bigint') return Number(value)
  if (value instanceof Uint8Array) return Buffer.from(value)
  if (isGtvArray(value)) return value.map(toPeer)
  if (!isGtvDict(value)) return value.bigInteger
  // The peer hashes a dict in the order of its object's keys, where a node sorts them. An object puts numbers first.
  const keys = [...value.keys()].sort()
  const sorted = Object.fromEntries(keys.map((key) => [key, toPeer(value.get(key) ?? null)]))
  fc.pre(Object.keys(sorted).every((key, index) => key === keys[index]))
  return sorted
}

// The peer rounds integers of more than 53 bits.
const agrees = fc.property(arbitraryGtv(53), (value) => {
  const bytes = peer.gtv.encode(toPeer(value))
  assert.equal(toHex(encodeGtv(value)), toHex(bytes))
  assert.deepEqual(decodeGtv(bytes), value)
  for (const version of [1, 2] as const)
    assert.equal(toHex(merkleHash(value, version)), toHex(peer.gtv.gtvHash(toPeer(value), version)))
})
fc.assert(agrees, { numRuns: RUNS, seed: 1 })
console.log(`${RUNS} values agree on their bytes and both hashes`)

async function useDevnet(): Promise<void> {
  const client = await peer.createClient({
    nodeUrlPool: url,
    blockchainIid: 0,
    dappStatusPolling: { interval: 20, count: 200 },
  })
  const keys = peer.encryption.makeKeyPair()
  const withdraw = (amount: number) => ({ name: 'withdraw', args: [amount] })
  const signed = await client.signTransaction(
    client.addNop({ operations: [withdraw(40)], signers: [keys.pubKey] }),
    keys,
  )
  const receipt = await client.sendTransaction(signed)
  const transaction = decodeTransaction(signed)
  assert.equal(receipt.status, 'confirmed')
  assert.equal(toHex(encodeTransaction(transaction)), toHex(signed))
  assert.equal(toHex(transactionRid(transaction, client.config.merkleHashVersion)), toHex(receipt.transactionRid))
  assert.equal(toHex(await client.getTransaction(receipt.transactionRid)), toHex(signed))
  assert.equal(toHex((await client.getTransactionInfo(receipt.transactionRid)).txData), toHex(signed))
  assert.equal(await client.query('get_balance', { owner: keys.pubKey }), 40)

  const title = toHex(keys.pubKey)
  await client.signAndSendUniqueTransaction({ name: 'offer', args: [title, 1, 5] }, keys)
  assert.deepEqual(await client.query('get_pieces', { owner: keys.pubKey }), [{ title, rarity: 'rare', price: 5 }])

  await assert.rejects(client.signAndSendUniqueTransaction(withdraw(61), keys), /over limit/)
  await assert.rejects(client.sendTransaction(signed), /409|already/)
  await assert.rejects(client.query('nothing', {}), /Unknown query/)
  console.log('postchain-client finds the blockchain, queries, sends, and is told of a rejection and a duplicate')
}
if (url) await useDevnet()
