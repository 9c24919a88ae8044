import type { ChainName } from '@quoin/chains'
import { createDevnet } from './create.js'
import type { Devnet, DevnetOptions } from './types.js'

/**
 * Runs `setUp` once, on first use. Each call of the result puts the devnet back as `setUp` left it. The tests that
 * share a fixture share one devnet, so they must not run concurrently.
 */
export function fixture<Name extends ChainName, Made extends object>(
  chain: Name,
  setUp: (devnet: Devnet<Name>) => Promise<Made>,
  options?: DevnetOptions,
): () => Promise<Made & { readonly devnet: Devnet<Name> }> {
  const prepare = async () => {
    const devnet = await createDevnet(chain, options)
    const made = await setUp(devnet)
    return { devnet, made, snapshot: devnet.snapshot() }
  }
  let prepared: ReturnType<typeof prepare> | undefined
  return async () => {
    prepared ??= prepare()
    const { devnet, made, snapshot } = await prepared
    devnet.revert(snapshot)
    devnet.setAutomine(true)
    return { ...made, devnet }
  }
}
