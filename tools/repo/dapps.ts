// A small dApp for each chain, and how it is bundled and weighed.
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { type OutputChunk, rolldown } from 'rolldown'
import { repository } from './run.js'

interface App {
  readonly name: string
  readonly source: string
  /** Modules that must add nothing to it. */
  readonly forbidden: RegExp
  /** The gzipped bytes that its entry should fit in. */
  readonly budget: number
  /** For an app that misses its budget: a little over the size that it has, so that growth is still caught. */
  readonly ceiling: number | undefined
}

const ENGINE =
  /packages\/(chains|codegen|test-kit|cli)\/|packages\/[\w-]+\/dist\/(engine|language|project|vm|costs|ledger|devnet|node)[/.]|\.deploy\.ts$/
const SIGNING = /\/signers\/|@noble\/(curves|secp256k1)|@scure\/bip/
/** What no chunk of a reading dApp needs. The budget alone would not notice it in a lazy one. */
const WRITING = /core\/dist\/(client\/(writer|receipt)|http\/confirmation)\.|clarity\/subtyping\.|ralph\/opcodes\./

interface Example {
  /** The generated client, if not `TokenFaucet`. */
  readonly contract?: string
  /** How it makes a signer from `provider` and `privateKey`. */
  readonly signer: string
  /** How it reads, where that is no call of `getName`. */
  readonly read?: string
  /** The arguments of `withdraw`, where it takes more than an amount. */
  readonly withdrawal?: string
  readonly ceilings?: { readonly reads?: number; readonly signs?: number }
}

const KEY_SIGNER = 'privateKeySigner({ provider, privateKey })'

const EXAMPLES: Record<string, Example> = {
  stacks: { signer: "privateKeySigner({ provider, network: 'mainnet', privateKey })" },
  alephium: { signer: KEY_SIGNER, ceilings: { reads: 13_800 } },
  xelis: { signer: 'await walletRpcSigner({ provider, url })', read: 'state.token.get()' },
  phantasma: {
    contract: 'DROP',
    signer: KEY_SIGNER,
    withdrawal: '{ to: address, amount: 1n }',
    ceilings: { reads: 15_400 },
  },
  chromia: { contract: 'Market', signer: KEY_SIGNER, read: 'read.getSupply()' },
}

function appsFor(chain: string, example: Example): App[] {
  const { contract = 'TokenFaucet', signer, read = 'read.getName()', withdrawal = '{ amount: 1n }', ceilings } = example
  const app = (names: string, call: string): string => `
    import { ${names} } from '@quoin/${chain}'
    import { ${contract} } from './${chain}/generated/index.js'
    const { url, address, privateKey } = globalThis.settings
    const provider = createProvider({ url })
    ${call}.then(console.log)`
  return [
    {
      name: `${chain}, reads`,
      source: app('createProvider', `${contract}.at(provider, address).${read}`),
      forbidden: new RegExp(`${ENGINE.source}|${SIGNING.source}|${WRITING.source}`),
      budget: 12_000,
      ceiling: ceilings?.reads,
    },
    {
      name: `${chain}, signs with a ${signer.includes('privateKey') ? 'key' : 'wallet'}`,
      source: app(
        `createProvider, ${/\w+Signer/.exec(signer)}`,
        `${contract}.at(${signer}, address).write.withdraw(${withdrawal})`,
      ),
      forbidden: ENGINE,
      budget: 32_000,
      ceiling: ceilings?.signs,
    },
  ]
}

export const DAPPS = Object.entries(EXAMPLES).flatMap(([chain, example]) => appsFor(chain, example))

const ENTRY = join(repository, 'apps/examples/dapp.js')

/** The app's chunks, with the entry first. */
export async function bundle(source: string, codeSplitting: boolean): Promise<OutputChunk[]> {
  const entry = {
    name: 'entry',
    resolveId: (id: string) => (id === ENTRY ? id : null),
    load: (id: string) => (id === ENTRY ? source : null),
  }
  const build = await rolldown({
    input: ENTRY,
    platform: 'browser',
    // As Vite builds an application.
    preserveEntrySignatures: false,
    plugins: [entry],
    onLog(_, { code, message }) {
      // What is not resolved would be left out of the bundle, and of its size.
      if (code === 'UNRESOLVED_IMPORT') throw new Error(message)
    },
  })
  const { output } = await build.generate({ minify: true, codeSplitting })
  await build.close()
  return output.filter((file) => file.type === 'chunk')
}

/** The entry, and the chunks that it cannot start without. */
export function loadedAtStart(chunks: readonly OutputChunk[]): OutputChunk[] {
  const needed = new Set(chunks.slice(0, 1))
  for (const { imports } of needed) for (const chunk of chunks) if (imports.includes(chunk.fileName)) needed.add(chunk)
  return [...needed]
}

export function sizeOf(chunks: readonly OutputChunk[]): number {
  return chunks.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0)
}
