// Compiles each .tomb file under a folder on its own, and prints the first error of each that is refused.
// Usage: sources.ts <folder>
import { diskFiles } from '@quoin/chains/node'
import { findFiles } from '@quoin/core/engine'
import { chain } from '@quoin/phantasma/engine'

const [folder = '.'] = process.argv.slice(2)
const paths = findFiles(diskFiles, folder, '.tomb')
const refusals = paths.flatMap(
  (path) => chain.loadProject(diskFiles, [path]).diagnostics.find(({ severity }) => severity === 'error') ?? [],
)
for (const { file, line, message } of refusals) console.log(`${file.slice(folder.length + 1)}:${line}: ${message}`)
console.log(`${paths.length - refusals.length} of ${paths.length} compile`)
