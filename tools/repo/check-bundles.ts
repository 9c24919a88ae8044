// Bundles a dApp for each chain as a web build would, and checks what is in it and how large it is.
// The packages and the examples' clients must be built: `npm run check:bundles` does that first.
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, type Metafile } from 'esbuild'
import { repository } from './run.js'

interface App {
  readonly name: string
  /** Gzipped bytes. */
  readonly budget: number
  readonly source: string
  /** Modules that must add nothing to it. */
  readonly forbidden: RegExp
  /** Whether it counts the chunks that load on demand, as those that send a transaction do. */
  readonly needsEveryChunk: boolean
}

const ENGINE =
  /packages\/(chains|codegen|test-kit|cli)\/|\/(engine|language|project|vm|costs|ledger|devnet|node)[/.]|\.deploy\.ts$/
const SIGNING = /\/signers\/|@noble\/(curves|secp256k1)|@scure\/bip/

/** How each chain's example makes a signer and reads a value. */
const CHAINS = {
  stacks: { signer: "privateKeySigner({ provider, network: 'mainnet', privateKey })" },
  alephium: { signer: 'privateKeySigner({ provider, privateKey })' },
}

function appsFor(chain: string, signer: string): App[] {
  const start = (names: string): string => `
    import { ${names} } from '@quoin/${chain}'
    import { TokenFaucet } from './${chain}/generated/index.js'
    const { url, address, privateKey } = globalThis.settings
    const provider = createProvider({ url })`
  const reads = `${start('createProvider')}
    console.log(await TokenFaucet.at(provider, address).read.getName())`
  const signs = `${start('createProvider, privateKeySigner')}
    console.log(await TokenFaucet.at(${signer}, address).write.withdraw({ amount: 1n }))`
  return [
    {
      name: `${chain}, reads`,
      budget: 12_000,
      source: reads,
      forbidden: new RegExp(`${ENGINE.source}|${SIGNING.source}`),
      needsEveryChunk: false,
    },
    { name: `${chain}, signs with a key`, budget: 32_000, source: signs, forbidden: ENGINE, needsEveryChunk: true },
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

for (const app of Object.entries(CHAINS).flatMap(([chain, { signer }]) => appsFor(chain, signer))) {
  const [split, whole] = await Promise.all([bundle(app, true), bundle(app, false)])
  const oneFile = whole.sizeOf(Object.keys(whole.outputs))
  const size = app.needsEveryChunk ? oneFile : split.sizeOf(loadedAtStart(split.outputs))
  const strays = Object.values(whole.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([path, { bytesInOutput }]) => bytesInOutput > 0 && app.forbidden.test(path))
  const problems = strays.map(([path]) => `holds ${path}`)
  if (size > app.budget) problems.push('is over its budget')
  const note = app.needsEveryChunk ? '' : ` (${kilobytes(oneFile)} with the chunks that load on demand)`
  console.log(`${app.name}: ${kilobytes(size)} of ${kilobytes(app.budget)}${note}`)
  for (const problem of problems) console.error(`  FAILED: it ${problem}`)
  if (problems.length > 0) process.exitCode = 1
}
