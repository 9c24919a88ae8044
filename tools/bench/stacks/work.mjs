// One measurement in a fresh process, beside the generated client. It prints its figures as JSON.
import { createDevnet } from '@quoin/test-kit'
import { deployToken } from './generated/index.js'

const count = Number(process.argv[2])
const devnet = await createDevnet('stacks')
const alice = devnet.account('alice')
const token = await deployToken(alice)
const recipients =
  count === 1 ? [devnet.account('bob')] : Array.from({ length: 10 }, (_, at) => devnet.account(`r${at}`))

let sent = 0n
async function transfer(index) {
  const amount = BigInt(1 + (index % 1000))
  const recipient = recipients[index % recipients.length]
  const allow = [{ from: alice, asset: token.assets.tok, atMost: amount }]
  const { cost } = await token.write.transfer({ amount, sender: alice, recipient, memo: null }, { allow })
  if (!(cost.runtime > 0)) throw new Error('The transfer was not metered')
  sent += amount
}

/** Seconds since the process started: on the clock, and of CPU on all its threads. */
function now() {
  const { user, system } = process.cpuUsage()
  return { wall: performance.now() / 1000, cpu: (user + system) / 1e6 }
}

const marks = [now()]
for (let index = 1; index <= count; index++) {
  await transfer(index)
  if (index % 1000 === 0 || index === count) marks.push(now())
}
const { value } = await token.read.getBalance({ who: alice })
if (value !== 1_000_000_000_000n - sent) throw new Error(`Alice has ${value} after sending ${sent}`)
console.log(JSON.stringify({ marks, megabytes: process.resourceUsage().maxRSS / 1024 }))
