// Bundles a dApp for each chain with the bundler that Vite uses, and checks what is in it and how large it is.
// The packages and the examples' clients must be built: `npm run check:bundles` does that first.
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

interface Example {
  /** How it makes a signer from `provider` and `privateKey`. */
  readonly signer: string
  readonly ceilings: { readonly reads?: number; readonly signs?: number }
}

const EXAMPLES: Record<string, Example> = {
  stacks: {
    signer: "privateKeySigner({ provider, network: 'mainnet', privateKey })",
    ceilings: { reads: 18_000, signs: 34_000 },
  },
  alephium: { signer: 'privateKeySigner({ provider, privateKey })', ceilings: { reads: 16_600, signs: 40_600 } },
}

function appsFor(chain: string, { signer, ceilings }: Example): App[] {
  const app = (names: string, call: string): string => `
    import { ${names} } from '@quoin/${chain}'
    import { TokenFaucet } from './${chain}/generated/index.js'
    const { url, address, privateKey } = globalThis.settings
    const provider = createProvider({ url })
    console.log(await ${call})`
  return [
    {
      name: `${chain}, reads`,
      source: app('createProvider', 'TokenFaucet.at(provider, address).read.getName()'),
      forbidden: new RegExp(`${ENGINE.source}|${SIGNING.source}`),
      budget: 12_000,
      ceiling: ceilings.reads,
    },
    {
      name: `${chain}, signs with a key`,
      source: app(
        'createProvider, privateKeySigner',
        `TokenFaucet.at(${signer}, address).write.withdraw({ amount: 1n })`,
      ),
      forbidden: ENGINE,
      budget: 32_000,
      ceiling: ceilings.signs,
    },
  ]
}

const ENTRY = join(repository, 'apps/examples/dapp.js')

/** The app's chunks, with the entry first. */
async function bundle({ source }: App, codeSplitting: boolean): Promise<OutputChunk[]> {
  const entry = {
    name: 'entry',
    resolveId: (id: string) => (id === ENTRY ? id : null),
    load: (id: string) => (id === ENTRY ? source : null),
  }
  const build = await rolldown({
    input: ENTRY,
    platform: 'browser',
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
function loadedAtStart(chunks: readonly OutputChunk[]): OutputChunk[] {
  const needed = new Set(chunks.slice(0, 1))
  for (const { imports } of needed) for (const chunk of chunks) if (imports.includes(chunk.fileName)) needed.add(chunk)
  return [...needed]
}

function sizeOf(chunks: readonly OutputChunk[]): number {
  return chunks.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0)
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`

for (const app of Object.entries(EXAMPLES).flatMap(([chain, example]) => appsFor(chain, example))) {
  const { name, forbidden, budget, ceiling = budget } = app
  const [split, whole] = await Promise.all([bundle(app, true), bundle(app, false)])
  const entry = sizeOf(loadedAtStart(split))
  const oneFile = sizeOf(whole)
  const verdict = `${entry > budget ? 'MISSES' : 'within'} its budget of ${kilobytes(budget)}`
  console.log(`${name}: ${kilobytes(entry)} at start, ${verdict}; ${kilobytes(oneFile)} with every chunk, as one file`)
  const problems = whole
    .flatMap(({ modules }) => Object.entries(modules))
    .filter(([path, { renderedLength }]) => renderedLength > 0 && forbidden.test(path.slice(repository.length)))
    .map(([path]) => `it holds ${path}`)
  if (entry > ceiling) problems.push(`it has grown past ${kilobytes(ceiling)}`)
  for (const problem of problems) console.error(`  FAILED: ${problem}`)
  if (problems.length > 0) process.exitCode = 1
}
