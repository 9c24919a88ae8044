// Compares the processor time of a lookup by key in a small table and in a large one.
import { Journal, memoryFiles } from '@quoin/core/engine'
import { compile } from '../../packages/chromia/src/language/compile.js'
import { Machine } from '../../packages/chromia/src/vm/machine.js'

const LOOKUPS = 100_000
const ROUNDS = 5
const source = `
entity account { key id: integer; balance: integer; }
operation fill(count: integer) { for (id in range(count)) create account(id, balance = id); }
query balance(id: integer) = account @ { id } (.balance);`

/** Fills a table, and gives a function that times lookups of some number of keys, spread evenly over it. */
function tableOf(rows: number): (keys: number) => number {
  const { app } = compile({ files: memoryFiles({ 'main.rell': source }), root: '.', modules: [''] })
  if (!app) throw new Error('The program does not compile')
  const rid = new Uint8Array(32)
  const machine = new Machine(app, { rid, rawConfig: null, merkleVersion: 2, moduleArgs: new Map() }, new Journal())
  const operations = [{ name: 'fill', args: [BigInt(rows)] }]
  machine.runTransaction({ rid, hash: rid, bytes: rid, signers: [], operations }, { height: 0n, lastBlockTime: -1n })
  return (keys) => {
    const times = Array.from({ length: ROUNDS }, (_, round) => {
      const start = process.cpuUsage()
      for (let index = round * LOOKUPS; index < (round + 1) * LOOKUPS; index++) {
        // A large prime stride scatters the keys over the whole table.
        const id = BigInt(((index * 611_953) % keys) * (rows / keys))
        const outcome = machine.query('balance', new Map([['id', id]]))
        if (outcome.status !== 'success' || outcome.value !== id) throw new Error(`The lookup of ${id} failed`)
      }
      const { user, system } = process.cpuUsage(start)
      return ((user + system) * 1000) / LOOKUPS
    })
    return times.sort((left, right) => left - right)[ROUNDS >> 1] ?? Number.NaN
  }
}

const small = tableOf(1000)(1000)
const large = tableOf(1_000_000)
console.log(`1,000 rows: ${small.toFixed(0)} ns`)
for (const keys of [1, 1000, 1_000_000]) {
  const time = large(keys)
  console.log(`1,000,000 rows, ${keys} keys: ${time.toFixed(0)} ns, ratio ${(time / small).toFixed(2)}`)
}
