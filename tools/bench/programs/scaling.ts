// Quoin against itself at two sizes. These need `--expose-gc`.
import { equal } from 'node:assert/strict'
import { chain } from '@quoin/alephium/engine'
import { encodeAddress } from '@quoin/serialization/clarity'
import { memoryFiles } from '@quoin/test-kit'
import { startFaucet } from './faucet.js'
import { main, measure, median, now, type Report } from './measure.js'
import { startToken } from './token.js'

type Step = (index: number) => unknown

/** In the default epoch. Where `at-block` exists, the state of every block has to be kept. */
const startToday = () => startToken({})

const alone = (figure: number): Report => ({ figure, results: [] })

async function repeat(step: Step, from: number, to: number): Promise<number> {
  const start = now()
  for (let index = from; index < to; index++) await step(index)
  return now() - start
}

/** The last twentieth of `count` steps, over as many from the thousandth. Each holds several garbage collections. */
async function slowdown(start: () => Promise<Step>, count: number): Promise<Report> {
  const window = count / 20
  // Otherwise the early steps would pay for the JIT compiler, and flatter the late ones.
  await repeat(await start(), 0, Math.max(window, 15_000))
  const step = await start()
  await repeat(step, 0, 1000)
  const early = await repeat(step, 1000, 1000 + window)
  await repeat(step, 1000 + window, count - window)
  return alone((await repeat(step, count - window, count)) / early)
}

/** The bytes of heap that each step leaves in use. */
async function retained(step: Step): Promise<Report> {
  const STEPS = 50_000
  const heap = (): number => {
    if (!gc) throw new Error('This needs --expose-gc')
    gc()
    return process.memoryUsage().heapUsed
  }
  // Enough to fill what is kept only for the newest blocks and executions.
  await repeat(step, 0, 12_000)
  const before = heap()
  await repeat(step, 0, STEPS)
  const grown = heap() - before
  // One more step keeps the devnet alive until the heap has been read.
  await step(0)
  return alone(Math.max(0, grown / STEPS))
}

function holderAt(index: number): string {
  const hash = new Uint8Array(20)
  new DataView(hash.buffer).setUint32(0, index + 1)
  return encodeAddress(26, hash)
}

async function snapshotWith(holders: number): Promise<number> {
  const { devnet, transfer } = await startToday()
  await repeat((index) => transfer(index, holderAt(index)), 0, holders)
  return (await measure({ run: () => devnet.revert(devnet.snapshot()), describe: () => undefined })).figure
}

/** A contract of 18 lines that inherits, keeps a map of structs and calls the one before it. */
const book = (index: number): string => `struct Entry${index} { owner: Address, mut amounts: [U256; 3] }
Abstract Contract Base${index}(owner: Address) {
  enum Errors { Denied = 0 }
  fn guard() -> () { checkCaller!(callerAddress!() == owner, Errors.Denied) }
}
Contract Book${index}(owner: Address, mut total: U256, other: Book${Math.max(0, index - 1)}) extends Base${index}(owner) {
  mapping[U256, Entry${index}] entries
  event Added(key: U256, amount: U256)
  // Adds to each amount of an entry.
  @using(updateFields = true)
  pub fn add(key: U256, amount: U256) -> U256 {
    guard()
    for (let mut i = 0; i < 3; i += 1) { entries[key].amounts[i] += amount * (i + 1) }
    total = total + amount
    emit Added(key, amount)
    return if (amount > 10) other.add(key, amount / 2) else total
  }
}
`

async function compileBooks(length: number, runs: number): Promise<number> {
  const files = memoryFiles({ 'books.ral': Array.from({ length }, (_, index) => book(index)).join('') })
  const compile = () => equal(chain.loadProject(files, ['.']).contracts.filter(({ code }) => code).length, length)
  const times: number[] = []
  while (times.length < runs) times.push(await repeat(compile, 0, 1))
  return median(times)
}

await main({
  stacks: () => slowdown(async () => (await startToday()).transfer, 1_000_000),
  alephium: () => slowdown(async () => (await startFaucet()).withdraw, 50_000),
  kept: async () => retained((await startToday()).transfer),
  async undone() {
    const { devnet, transfer } = await startToday()
    const deployed = devnet.snapshot()
    return retained(async (index) => {
      await transfer(index)
      devnet.revert(deployed)
    })
  },
  async snapshot() {
    // The large state comes first, so that a warmer engine cannot flatter it.
    const large = await snapshotWith(100_000)
    return alone(large / (await snapshotWith(100)))
  },
  async source() {
    const small = await compileBooks(300, 11)
    return alone((await compileBooks(3000, 3)) / small)
  },
})
