// The work of stacks-quoin.ts on clarinet-sdk. It runs in a copy of projects/, since the SDK writes into a project.
import { initSimnet } from '@stacks/clarinet-sdk'
import { Cl, cvToValue } from '@stacks/transactions'
import { amountAt, longContract, RECIPIENTS, recipientAt, TRANSFERS_FOR_MEMORY } from './inputs.js'
import { main, measure, now, peakBytes } from './measure.js'

const manifestOf = (project: string): string => `projects/${project}/Clarinet.toml`
const start = (project: string) => initSimnet(manifestOf(project), false, { trackCosts: true, trackCoverage: false })

async function startToken() {
  const simnet = await start('token')
  const { deployer } = simnet
  const read = (index: number) =>
    simnet.callReadOnlyFn('token', 'get-balance', [Cl.principal(recipientAt(index))], deployer).result
  return {
    simnet,
    read,
    balance: (index: number): string => cvToValue(read(index)).value,
    transfer(index: number) {
      const args = [Cl.uint(amountAt(index)), Cl.principal(deployer), Cl.principal(recipientAt(index)), Cl.none()]
      return simnet.callPublicFn('token', 'transfer', args, deployer)
    },
  }
}

await main({
  async start() {
    const { transfer, balance } = await startToken()
    transfer(0)
    return { figure: now(), results: [balance(0)] }
  },

  async transfer() {
    const { transfer, balance } = await startToken()
    return measure({ run: transfer, describe: ({ costs }, index) => [balance(index), costs?.total.runtime] })
  },

  async read() {
    const { transfer, read } = await startToken()
    for (const index of RECIPIENTS.keys()) transfer(index)
    return measure({ run: read, describe: (result) => cvToValue(result).value })
  },

  async fold() {
    const simnet = await start('fold')
    return measure({
      run: (index) => simnet.callReadOnlyFn('sums', 'sum', [Cl.uint(index)], simnet.deployer),
      describe: ({ result }) => cvToValue(result),
    })
  },

  async deploy() {
    const simnet = await start('token')
    let source = ''
    return measure({
      prepare(index) {
        source = longContract(index)
      },
      run: (index) => simnet.deployContract(`long-${index}`, source, { clarityVersion: 4 }, simnet.deployer),
      describe: (_, index) =>
        cvToValue(simnet.callReadOnlyFn(`long-${index}`, 'get-total-49', [], simnet.deployer).result),
    })
  },

  async reset() {
    const { simnet, transfer, balance } = await startToken()
    return measure({
      prepare: transfer,
      // What the SDK's own vitest setup does before each test.
      run: () => simnet.initSession(process.cwd(), manifestOf('token'), null),
      describe: (_, index) => balance(index),
    })
  },

  async memory() {
    const { transfer, balance } = await startToken()
    for (let index = 0; index < TRANSFERS_FOR_MEMORY; index++) transfer(index)
    return { figure: peakBytes(), results: [balance(0)] }
  },
})
