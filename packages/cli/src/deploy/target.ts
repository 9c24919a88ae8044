import type { HttpOptions, Signer } from '@quoin/core'
import type { Chain } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { type Terminal, usageError } from '../terminal.js'

/** A network, as its own node describes it, and who deploys there. */
export interface Target {
  readonly name: string
  readonly id: string
  readonly mainnet: boolean
  /** A devnet on this machine, which forgets its contracts when it stops. */
  readonly disposable: boolean
  readonly signer: Signer
}

const KEY_VARIABLES = ['QUOIN_PRIVATE_KEY', 'QUOIN_MNEMONIC']
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/

/** Retries take a while, so the first failure to reach the node is said at once. */
function announcingFailure(node: HttpOptions, advice: string, terminal: Terminal): HttpOptions {
  let said = false
  const announce = (url: string, error: unknown): never => {
    if (!said) terminal.note(`Cannot reach ${new URL(url).origin}; trying again.${advice}`, 'yellow')
    said = true
    throw error
  }
  return {
    ...node,
    fetch: (url, init) => (node.fetch ?? fetch)(url, init).catch((error: unknown) => announce(url, error)),
  }
}

/** Says which setting a failure of the first contact is about. */
function explained(error: unknown, chain: Chain, variable: string | undefined): unknown {
  if (!(error instanceof QuoinError)) return error
  const reword = (message: string) => new QuoinError(error.code, message, error.details, { cause: error })
  if (error.code === 'NETWORK_ERROR') return reword(`The node does not answer: ${error.message}`)
  if (error.code === 'HTTP_ERROR' || error.code === 'INVALID_RESPONSE') {
    const checks = chain.secretVariable && variable ? `the URL and ${variable}` : 'the URL'
    return reword(`The answer is not that of a node for ${chain.name}. Check ${checks}: ${error.message}`)
  }
  return variable && !error.message.includes(variable) ? reword(`${variable}: ${error.message}`) : error
}

export async function connect(chain: Chain, name: string, node: HttpOptions, terminal: Terminal): Promise<Target> {
  const variables = chain.secretVariable ? [chain.secretVariable] : KEY_VARIABLES
  const { env } = terminal.process
  const [variable, other] = variables.filter((each) => env[each]?.trim())
  const secret = variable && env[variable]?.trim()
  if (other !== undefined) throw usageError(`Set only one of ${variables.join(' and ')}.`)
  const needsKey = usageError(`Set ${variables.join(' or ')} to deploy on ${name}.`)
  if (secret === undefined && name !== 'devnet') throw needsKey
  const http = announcingFailure(node, name === 'devnet' ? ' Is quoin devnet running?' : '', terminal)
  const reach = async () => {
    const source =
      secret === undefined ? await chain.connectDevnet(http) : await chain.createSigner({ ...http, secret })
    // The node is asked, because a name or a URL can say anything.
    return { source, ...(await source.provider.network()) }
  }
  const { source, id, mainnet } = await reach().catch((error: unknown) => {
    throw explained(error, chain, variable)
  })
  // The keys of named accounts are public.
  if (mainnet && 'account' in source) throw needsKey
  const disposable = name === 'devnet' && !mainnet && LOOPBACK.test(new URL(node.url).hostname)
  return { name, id, mainnet, disposable, signer: 'account' in source ? source.account('deployer') : source }
}

/** Asks before real money is spent. Anything but "yes" is a refusal. */
export async function confirmSpending({ name, signer }: Target, terminal: Terminal): Promise<void> {
  const { input, errors } = terminal.process
  if (!input.isTTY)
    throw usageError(`${name} is a mainnet, and there is no terminal to ask on. Pass --yes to spend there.`)
  terminal.note(
    `${name} is a mainnet: this spends real ${signer.provider.dialect.nativeAsset} from ${signer.address}.`,
    'yellow',
  )
  errors.write('Type "yes" to go on: ')
  const { createInterface } = await import('node:readline')
  for await (const answer of createInterface({ input })) {
    input.pause()
    if (answer.trim().toLowerCase() === 'yes') return
    break
  }
  throw new QuoinError('DECLINED', 'Nothing was sent.', {})
}
