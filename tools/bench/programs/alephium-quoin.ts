import { readFileSync } from 'node:fs'
import { chain } from '@quoin/alephium/engine'
import { memoryFiles } from '@quoin/test-kit'
import { deployFaucet } from '../projects/faucet/generated/index.js'
import { startFaucet } from './faucet.js'
import { ALEPHIUM_WARM_UP, amountAt, FAUCET_SUPPLY, varied } from './inputs.js'
import { main, measure, type Work } from './measure.js'

const timed = <Result>(work: Work<Result>) => measure({ ...work, warmUp: ALEPHIUM_WARM_UP })

await main({
  compile(file = '') {
    const program = readFileSync(file, 'utf8')
    return timed({
      run: (index) => chain.loadProject(memoryFiles({ 'program.ral': varied(program, index) }), ['.']),
      describe: ({ contracts }) => contracts.flatMap(({ code }) => Object(code).codeHash ?? []).sort(),
    })
  },

  async unitTest() {
    const { devnet } = await startFaucet()
    return timed({
      run: (index) =>
        devnet.unitTest(deployFaucet, 'withdraw', { issue: FAUCET_SUPPLY, args: { amount: amountAt(index) } }),
      describe: ({ value, events }) => [value, events.length],
    })
  },

  async transaction() {
    const { devnet, alice, faucet, withdraw } = await startFaucet()
    return timed({ run: withdraw, describe: () => devnet.balance(alice, faucet.assets.token) })
  },

  async loop() {
    const { faucet } = await startFaucet()
    return timed({ run: (start) => faucet.read.sum({ start }), describe: (value) => value })
  },
})
