// Bundles a dApp for each chain with the bundler that Vite uses, and checks what is in it and how large it is.
// The packages and the examples' clients must be built: `npm run check:bundles` does that first.
import { bundle, DAPPS, loadedAtStart, sizeOf } from './dapps.js'
import { repository } from './run.js'

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`

for (const { name, source, forbidden, budget, ceiling = budget } of DAPPS) {
  const [split, whole] = await Promise.all([bundle(source, true), bundle(source, false)])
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
