// Checks the blockchains of some Rell projects, and runs their test modules:
// projects.ts [--also MODULE]... FOLDER...
// `--also` adds a test module to those that the projects list for themselves.
import { parseArgs } from 'node:util'
import { diskFiles } from '@quoin/chains/node'
import { withoutRepeats } from '../../packages/chromia/src/language/errors.js'
import { loadBlockchains, openProject } from '../../packages/chromia/src/project/load.js'
import { runSuites } from '../../packages/chromia/src/project/run-tests.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { also: { type: 'string', multiple: true, default: [] } },
})

for (const folder of positionals) {
  const manifest = openProject(diskFiles, [folder])
  if ('severity' in manifest) throw new Error(manifest.message)
  const test = { ...manifest.test, modules: [...manifest.test.modules, ...values.also] }
  const { results, diagnostics: inTests } = runSuites(diskFiles, { ...manifest, test })
  const diagnostics = withoutRepeats([...loadBlockchains(diskFiles, [folder]).diagnostics, ...inTests])
  for (const { file, line, message } of diagnostics) console.log(`error ${file}:${line}: ${message}`)
  const failed = results.filter(({ failure }) => failure !== undefined)
  for (const { name, failure } of failed) console.log(`failed ${name}: ${failure}`)
  console.log(`${folder}: ${results.length - failed.length} of ${results.length} pass, ${diagnostics.length} errors`)
}
