// What a test gets when it imports clarinet-sdk, under either of its names.
import { unsupported } from '@quoin/serialization'
import { OPTIONS_VARIABLE } from './options.js'
import { Simnet } from './simnet.js'
import type { SimnetOptions } from './simnet-base.js'
import { loadStacksJs } from './values.js'

export { tx } from './transactions.js'

/** A simnet with no session yet. */
export async function getSDK(options: SimnetOptions = {}): Promise<Simnet> {
  const { requirementsFrom } = JSON.parse(process.env[OPTIONS_VARIABLE] ?? '{}')
  return new Simnet(loadStacksJs(process.cwd()), { requirementsFrom, ...options })
}

let shared: Simnet | undefined

/** The process's one simnet, or with `noCache` a new one, with the project freshly deployed. */
export async function initSimnet(
  manifestPath = './Clarinet.toml',
  noCache = false,
  options?: SimnetOptions,
): Promise<Simnet> {
  if (noCache || !shared) shared = await getSDK(options)
  await shared.initSession(process.cwd(), manifestPath)
  return shared
}

/** The SDK's name, with its spelling. */
export function generateDeployement(): never {
  throw unsupported('generateDeployement', 'Quoin derives the deploys from the manifest, and writes no plan')
}
