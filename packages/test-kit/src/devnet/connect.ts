import { type ChainName, loadChain } from '@quoin/chains'
import { getBalance, type HttpOptions, type Provider, QuoinError, type Signer } from '@quoin/core'
import { sleep } from '@quoin/core/adapter'
import { unsupported } from '@quoin/serialization'
import { accountNames, checkAccountName } from './accounts.js'
import { deployProject, type Target } from './project.js'
import type { ConnectedDevnet } from './types.js'

const IN_PROCESS_ONLY = [
  ...['snapshot', 'revert', 'mine', 'advanceTime', 'setAutomine', 'reorg', 'impersonate'],
  ...['setBalance', 'setState', 'expose', 'unitTest', 'formatTrace', 'serve'],
]

/** Time enough for a devnet that was just started, and less than a test runner's limit. */
const START_MILLISECONDS = 3000

/** Fails early where nothing listens. The provider's retries would outlast the test, which then tells nothing. */
async function awaitListener({ url, retries, fetch: custom }: HttpOptions, chain: string): Promise<void> {
  // These two leave the waiting to the user, and the provider reports a wrong URL.
  if (retries !== undefined || custom || !URL.canParse(url)) return
  const { origin } = new URL(url)
  const isRefused = (): Promise<boolean> =>
    fetch(origin, { method: 'HEAD', redirect: 'manual', signal: AbortSignal.timeout(START_MILLISECONDS) }).then(
      () => false,
      (error: unknown) => Object(Object(error).cause).code === 'ECONNREFUSED',
    )
  for (const deadline = Date.now() + START_MILLISECONDS; await isRefused(); await sleep(100, undefined)) {
    if (Date.now() < deadline) continue
    throw new QuoinError('NETWORK_ERROR', `Nothing listens at ${origin}. Start quoin devnet --chain ${chain}`, {})
  }
}

/** The same funded accounts as `createDevnet` gives, on a devnet that runs elsewhere. */
export async function connectDevnet<Name extends ChainName>(
  options: HttpOptions & { readonly chain: Name },
): Promise<ConnectedDevnet<Name>> {
  const { chain: name, ...http } = options
  const chain = await loadChain(name)
  await awaitListener(http, name)
  const remote = await chain.connectDevnet(http)
  // The chain of that name made them.
  const provider = remote.provider as Provider<Name>
  if ((await provider.network()).mainnet) {
    throw new QuoinError('NOT_A_DEVNET', 'That node is on a mainnet, and the keys of named accounts are public', {})
  }
  const accounts = new Map<string, Signer<Name>>()
  const account = (named: string): Signer<Name> => {
    checkAccountName(named)
    const signer = accounts.get(named) ?? (remote.account(named) as Signer<Name>)
    accounts.set(named, signer)
    accountNames.set(signer.address, named)
    return signer
  }
  const target: Target<Name> = {
    deployer: () => account('deployer'),
    async install(_, address) {
      if (await provider.hasContract(address, {})) return
      throw unsupported(`Installing ${address} on a devnet that runs elsewhere`, 'start that devnet in the project')
    },
  }
  const refusals = IN_PROCESS_ONLY.map((method) => {
    const refuse = (): never => {
      throw unsupported(`${method} on a devnet that runs elsewhere`, 'use createDevnet')
    }
    return [method, refuse]
  })
  const connected: ConnectedDevnet<Name> = {
    chain: name,
    provider,
    account,
    balance: (owner, asset) => getBalance(provider, owner, { asset }),
    deployProject: (path, deployOptions) => deployProject(chain, target, path, deployOptions),
  }
  return Object.assign(connected, Object.fromEntries(refusals))
}
