// The work of alephium-quoin.ts through the official client, on whichever node the URL names.
import { readFileSync } from 'node:fs'
import { addressFromContractId, Contract, DUST_AMOUNT, NodeProvider, ONE_ALPH, Script } from '@alephium/web3'
import { PrivateKeyWallet } from '@alephium/web3-wallet'
import { ALEPHIUM_WARM_UP, amountAt, FAUCET_SUPPLY, varied } from './inputs.js'
import { main, measure, type Work } from './measure.js'

/** The official devnet's genesis key for group 0, as `@alephium/web3-test` publishes it. */
const GENESIS_KEY = 'a642942e67258589cd2b1822c631506632db5a12aabcf413604e785300d762a5'
const METHOD = { withdraw: 0, sum: 1 } as const

const u256 = (value: bigint | number) => ({ type: 'U256', value: String(value) })

async function startFaucet(url: string) {
  const node = new NodeProvider(url)
  const wallet = new PrivateKeyWallet({ privateKey: GENESIS_KEY, nodeProvider: node })
  const code = readFileSync('projects/faucet/faucet.ral', 'utf8')
  const { contracts, scripts } = await node.contracts.postContractsCompileProject({ code })
  const [[faucet], [withdraw]] = [contracts, scripts]
  if (!faucet || !withdraw) throw new Error('The node did not compile the faucet and its script')
  const confirmed = async (txId: string): Promise<void> => {
    while ((await node.transactions.getTransactionsStatus({ txId })).type !== 'Confirmed');
  }
  const params = { initialFields: {}, issueTokenAmount: FAUCET_SUPPLY }
  const deploy = await Contract.fromCompileResult(faucet).txParamsForDeployment(wallet, params)
  const { txId, contractId, contractAddress } = await wallet.signAndSubmitDeployContractTx(deploy)
  await confirmed(txId)
  const script = Script.fromCompileResult(withdraw)
  return { node, wallet, confirmed, bytecode: faucet.bytecode, script, contractId, contractAddress }
}

const timed = <Result>(work: Work<Result>) => measure({ ...work, warmUp: ALEPHIUM_WARM_UP })

await main({
  compile(url = '', file = '') {
    const [{ contracts }, program] = [new NodeProvider(url), readFileSync(file, 'utf8')]
    return timed({
      run: (index) => contracts.postContractsCompileProject({ code: varied(program, index) }),
      describe: (project) => project.contracts.map(({ codeHash }) => codeHash).sort(),
    })
  },

  async unitTest(url = '') {
    const { node, wallet, bytecode } = await startFaucet(url)
    // The last byte of an id is its group.
    const id = `${'7'.repeat(62)}00`
    return timed({
      run: (index) =>
        node.contracts.postContractsTestContract({
          address: addressFromContractId(id),
          bytecode,
          initialAsset: { attoAlphAmount: String(ONE_ALPH), tokens: [{ id, amount: String(FAUCET_SUPPLY) }] },
          inputAssets: [{ address: wallet.address, asset: { attoAlphAmount: String(ONE_ALPH) } }],
          methodIndex: METHOD.withdraw,
          args: [u256(amountAt(index))],
        }),
      describe: ({ returns, events }) => [returns[0]?.value, events.length],
    })
  },

  async transaction(url = '') {
    const { node, wallet, confirmed, script, contractId } = await startFaucet(url)
    return timed({
      async run(index) {
        const { txId } = await wallet.signAndSubmitExecuteScriptTx({
          signerAddress: wallet.address,
          bytecode: script.buildByteCodeToDeploy({ faucet: contractId, amount: amountAt(index) }),
          attoAlphAmount: DUST_AMOUNT,
        })
        await confirmed(txId)
      },
      async describe() {
        const { tokenBalances } = await node.addresses.getAddressesAddressBalance(wallet.address)
        return tokenBalances?.find(({ id }) => id === contractId)?.amount
      },
    })
  },

  async loop(url = '') {
    const { node, contractAddress: address } = await startFaucet(url)
    return timed({
      run: (start) =>
        node.contracts.postContractsCallContract({ group: 0, address, methodIndex: METHOD.sum, args: [u256(start)] }),
      describe: (result) => ('returns' in result ? result.returns[0]?.value : result),
    })
  },
})
