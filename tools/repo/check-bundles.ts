// Bundles a dApp for each chain as a web build would, and checks what is in it and how large it is.
// The packages and the examples' clients must be built: `npm run check:bundles` does that first.
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, type Metafile } from 'esbuild'
import { repository } from './run.js'

interface App {
  readonly name: string
  readonly source: string
  /** Modules that must add nothing to it. */
  readonly forbidden: RegExp
  /** The gzipped bytes that its entry should fit in. */
  readonly budget: number
  /** For an app that misses its budget: the size that it has today, and may not grow past. */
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
    ceilings: { reads: 17_700, signs: 33_700 },
  },
  alephium: { signer: 'privateKeySigner({ provider, privateKey })', ceilings: {} },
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

async function bundle({ source }: App, splitting: boolean) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: join(repository, 'apps/examples') },
    absWorkingDir: repository,
    outdir: 'out',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    splitting,
  })
  const sizeOf = (paths: Iterable<string>): number =>
    [...paths].reduce((sum, path) => {
      const file = outputFiles.find((each) => each.path === join(repository, path))
      if (!file) throw new Error(`esbuild did not write ${path}`)
      return sum + gzipSync(file.contents, { level: 9 }).length
    }, 0)
  return { outputs: metafile.outputs, sizeOf }
}

/** The entry, and the chunks that it cannot start without. */
function loadedAtStart(outputs: Metafile['outputs']): Set<string> {
  const paths = new Set(['out/stdin.js'])
  for (const path of paths) {
    for (const next of outputs[path]?.imports ?? []) if (next.kind === 'import-statement') paths.add(next.path)
  }
  return paths
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`

for (const app of Object.entries(EXAMPLES).flatMap(([chain, example]) => appsFor(chain, example))) {
  const { name, forbidden, budget, ceiling = budget } = app
  const [split, whole] = await Promise.all([bundle(app, true), bundle(app, false)])
  const entry = split.sizeOf(loadedAtStart(split.outputs))
  const oneFile = whole.sizeOf(Object.keys(whole.outputs))
  const verdict = `${entry > budget ? 'MISSES' : 'within'} its budget of ${kilobytes(budget)}`
  console.log(`${name}: ${kilobytes(entry)} at start, ${verdict}; ${kilobytes(oneFile)} with every chunk, as one file`)
  const problems = Object.values(whole.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([path, { bytesInOutput }]) => bytesInOutput > 0 && forbidden.test(path))
    .map(([path]) => `it holds ${path}`)
  if (entry > ceiling) problems.push(`it has grown past ${kilobytes(ceiling)}`)
  for (const problem of problems) console.error(`  FAILED: ${problem}`)
  if (problems.length > 0) process.exitCode = 1
}
