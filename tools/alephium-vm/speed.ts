// Times Ralph through the client on a devnet in the process, with gas metered, inputs varied and results checked.
import { equal } from 'node:assert/strict'
import { chain } from '@quoin/alephium/engine'
import { defineContract, defineDeploy } from '@quoin/core'
import { createDevnet, memoryFiles, type UntypedContract } from '@quoin/test-kit'

const SOURCE = `Contract Faucet(mut total: U256) {
  event Withdrawn(to: Address, amount: U256)

  @using(updateFields = true, checkExternalCaller = false)
  pub fn add(amount: U256) -> U256 {
    total = total + amount
    return total
  }

  @using(assetsInContract = true, checkExternalCaller = false)
  pub fn withdraw(amount: U256) -> U256 {
    transferTokenFromSelf!(callerAddress!(), selfTokenId!(), amount)
    emit Withdrawn(callerAddress!(), amount)
    return amount
  }

  pub fn sum(start: U256) -> U256 {
    let mut result = start
    for (let mut i = 0; i < 10000; i = i + 1) { result = result + i }
    return result
  }
}`

const [contract] = chain.loadProject(memoryFiles({ 'faucet.ral': SOURCE }), ['.']).contracts
if (!contract?.code) throw new Error('The contract did not compile')
const { abi, code } = contract
const deploy = defineDeploy(defineContract<NonNullable<UntypedContract<'alephium'>['~spec']>>(abi), { abi, code })
const devnet = await createDevnet('alephium')
const given = { fields: { total: 0n }, issue: 10n ** 18n }
const { read, write } = await deploy(devnet.account('alice'), given)

/** The processor time of one run in milliseconds: the median of nine rounds. */
async function time(runs: number, run: (input: bigint) => Promise<void>): Promise<number> {
  const rounds: number[] = []
  while (rounds.length < 9) {
    const start = process.cpuUsage()
    for (let input = 1n; input <= runs; input++) await run(input)
    const { user, system } = process.cpuUsage(start)
    rounds.push((user + system) / 1000 / runs)
  }
  return rounds.sort((left, right) => left - right)[4] ?? 0
}

async function rate(name: string, run: (input: bigint) => Promise<void>): Promise<void> {
  console.log(`${name}: ${Math.round(1000 / (await time(1500, run)))} a second`)
}

const loop = await time(50, async (start) => equal(await read.sum?.({ start }), start + 49_995_000n))
console.log(`a loop of 10,000 steps: ${loop.toFixed(2)} ms`)
await rate('unit tests of a withdrawal', async (amount) => {
  equal((await devnet.unitTest(deploy, 'withdraw', { ...given, args: { amount } })).value, amount)
})
let total = 0n
await rate('transactions that write a field', async (amount) => {
  total += amount
  equal((await write.add?.({ amount }))?.value, total)
})
await rate('transactions that pay a token', async (amount) =>
  equal((await write.withdraw?.({ amount }))?.value, amount),
)
