// Encodes and decodes the same Clarity values with Quoin and with @stacks/transactions, and prints the rates.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { Cl, type ClarityValue, decodeValue, encodeAddress, encodeValue } from '@quoin/serialization/clarity'
import * as peer from '@stacks/transactions'

const hashOf = (seed: number) => createHash('sha256').update(String(seed)).digest()

function transfer(seed: number): ClarityValue {
  return Cl.tuple({
    amount: Cl.uint(seed * 1_000_003),
    memo: Cl.some(Cl.buffer(hashOf(seed))),
    recipient: Cl.principal(encodeAddress(26, hashOf(seed).subarray(0, 20))),
    topic: Cl.ascii('transfer'),
  })
}

const times = (length: number, build: (seed: number) => ClarityValue) =>
  Array.from({ length }, (_, seed) => build(seed))

const WORK = {
  'tuple of four fields': times(20_000, transfer),
  'list of 1,000 uints': times(50, (seed) => Cl.list(times(1000, (index) => Cl.uint(seed * 1e9 + index * 7919)))),
}

/** Round trips a second of processor time, which other programs on the machine disturb less than the clock. */
function rate<Value>(values: readonly Value[], roundTrip: (value: Value) => unknown): number {
  const start = process.cpuUsage()
  let [done, seconds] = [0, 0]
  while (seconds < 0.5) {
    for (const value of values) roundTrip(value)
    done += values.length
    const { user, system } = process.cpuUsage(start)
    seconds = (user + system) / 1e6
  }
  return done / seconds
}

const best = (measure: () => number) => Math.max(measure(), measure(), measure())

const rows = Object.entries(WORK).map(([work, values]) => {
  const theirs = values.map((value) => peer.deserializeCV(encodeValue(value)))
  assert.deepEqual(
    theirs.map(peer.serializeCVBytes),
    values.map((value) => encodeValue(decodeValue(encodeValue(value)))),
  )
  const quoin = best(() => rate(values, (value) => decodeValue(encodeValue(value))))
  const stacksJs = best(() => rate(theirs, (value) => peer.deserializeCV(peer.serializeCVBytes(value))))
  return {
    work,
    'Quoin /s': Math.round(quoin),
    'stacks.js /s': Math.round(stacksJs),
    ratio: Number((quoin / stacksJs).toFixed(1)),
  }
})
console.table(rows)
