import { bundle, DAPPS, loadedAtStart, sizeOf } from '../../repo/dapps.js'
import { limited } from '../table.js'
import type { Group } from './group.js'

const SETTINGS = 'const { url, address, privateKey, bytecode } = globalThis.settings'
const STACKS_CALL = `contractAddress: address, contractName: 'token-faucet', network: 'mainnet', client: { baseUrl: url }`

/** The same dApps on each chain's own library, as small as it allows: they have no typed client. */
const PEERS: Record<string, { readonly peer: string; readonly source: string }> = {
  'stacks, reads': {
    peer: 'stacks.js',
    source: `import { cvToValue, fetchCallReadOnlyFunction } from '@stacks/transactions'
      ${SETTINGS}
      const call = { ${STACKS_CALL}, functionName: 'get-name', functionArgs: [], senderAddress: address }
      console.log(cvToValue(await fetchCallReadOnlyFunction(call)))`,
  },
  'stacks, signs with a key': {
    peer: 'stacks.js',
    source: `import { broadcastTransaction, makeContractCall, uintCV } from '@stacks/transactions'
      ${SETTINGS}
      const call = { ${STACKS_CALL}, functionName: 'withdraw', functionArgs: [uintCV(1)], senderKey: privateKey }
      console.log(await broadcastTransaction({ transaction: await makeContractCall(call) }))`,
  },
  'alephium, reads': {
    peer: '@alephium/web3',
    source: `import { NodeProvider } from '@alephium/web3'
      ${SETTINGS}
      console.log(await new NodeProvider(url).contracts.postContractsCallContract({ group: 0, address, methodIndex: 1 }))`,
  },
  'alephium, signs with a key': {
    peer: '@alephium/web3',
    source: `import { NodeProvider } from '@alephium/web3'
      import { PrivateKeyWallet } from '@alephium/web3-wallet'
      ${SETTINGS}
      const wallet = new PrivateKeyWallet({ privateKey, nodeProvider: new NodeProvider(url) })
      console.log(await wallet.signAndSubmitExecuteScriptTx({ signerAddress: wallet.address, bytecode }))`,
  },
}

const sizeAtStart = async (source: string): Promise<number> => sizeOf(loadedAtStart(await bundle(source, true)))

export const bundles: Group = async function* () {
  for (const { name, source, budget } of DAPPS) {
    const other = PEERS[name]
    const peer = other && ([other.peer, await sizeAtStart(other.source)] satisfies [string, number])
    yield limited(`Gzipped dApp: ${name}`, 'bytes', await sizeAtStart(source), budget, peer)
    yield limited('… with its lazy chunks, as one file', 'bytes', sizeOf(await bundle(source, false)))
  }
}
