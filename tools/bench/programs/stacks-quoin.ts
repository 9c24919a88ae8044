import { defineContract, defineDeploy } from '@quoin/core'
import { chain } from '@quoin/stacks/engine'
import { createDevnet, memoryFiles, type UntypedContract } from '@quoin/test-kit'
import { deploySums } from '../projects/fold/generated/index.js'
import { longContract, RECIPIENTS, TRANSFERS_FOR_MEMORY } from './inputs.js'
import { main, measure, now, peakBytes } from './measure.js'
import { startToken } from './token.js'

const newAccount = async () => (await createDevnet('stacks', { epoch: '3.3', readOnlyLimit: false })).account('alice')

/** What `quoin generate` would export to deploy this source. */
function deployerOf(source: string) {
  const files = memoryFiles({ 'long.clar': source })
  const [contract] = chain.loadProject(files, ['.'], { options: { clarityVersion: 4, epoch: '3.3' } }).contracts
  if (!contract?.code) throw new Error('The long contract does not check')
  const { abi, code } = contract
  return defineDeploy(defineContract<NonNullable<UntypedContract<'stacks'>['~spec']>>(abi), { abi, code })
}

await main({
  async start() {
    const { transfer, balance } = await startToken()
    await transfer(0)
    return { figure: now(), results: [await balance(0)] }
  },

  async transfer() {
    const { transfer, balance } = await startToken()
    return measure({ run: transfer, describe: async ({ cost }, index) => [await balance(index), cost.runtime] })
  },

  async read() {
    const { transfer, balance } = await startToken()
    for (const index of RECIPIENTS.keys()) await transfer(index)
    return measure({ run: balance, describe: (value) => value })
  },

  async fold() {
    const { read } = await deploySums(await newAccount())
    return measure({ run: (start) => read.sum({ start }), describe: (value) => value })
  },

  async deploy() {
    const sender = await newAccount()
    let deploy = deployerOf(longContract(0))
    return measure({
      prepare(index) {
        deploy = deployerOf(longContract(index))
      },
      run: (index) => deploy(sender, { name: `long-${index}` }),
      describe: ({ read }) => read.getTotal49?.({}),
    })
  },

  async reset() {
    const { devnet, transfer, balance } = await startToken()
    const deployed = devnet.snapshot()
    return measure({ prepare: transfer, run: () => devnet.revert(deployed), describe: (_, index) => balance(index) })
  },

  async memory() {
    const { transfer, balance } = await startToken()
    for (let index = 0; index < TRANSFERS_FOR_MEMORY; index++) await transfer(index)
    return { figure: peakBytes(), results: [await balance(0)] }
  },
})
