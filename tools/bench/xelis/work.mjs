import { createDevnet } from '@quoin/test-kit'
import { deployCounter } from './generated/index.js'

const devnet = await createDevnet('xelis')
const alice = devnet.account('alice')
const counter = await deployCounter(alice)

/** Milliseconds for each call, by the clock and by CPU time: the medians of nine rounds. */
async function time(calls, call) {
  const [wall, cpu] = [[], []]
  while (wall.length < 9) {
    const [start, usage] = [performance.now(), process.cpuUsage()]
    for (let index = 0; index < calls; index++) await call(index)
    const { user, system } = process.cpuUsage(usage)
    wall.push((performance.now() - start) / calls)
    cpu.push((user + system) / 1000 / calls)
  }
  return [wall, cpu].map((rounds) => rounds.sort((left, right) => left - right)[4])
}

function report(name, [wall, cpu]) {
  console.log(`${name}: ${Number(wall.toPrecision(3))} by the clock, ${Number(cpu.toPrecision(3))} by CPU time`)
}

report('milliseconds for a loop of 10,000 steps (bar: 4)', await time(30, () => counter.write.sum({ turns: 10_000n })))
const write = await time(10_000, (index) => counter.write.put({ key: BigInt(index % 1000), value: 1n }))
report(
  'storage writes a second, each in its own block (bar: 44,000)',
  write.map((each) => 1000 / each),
)
