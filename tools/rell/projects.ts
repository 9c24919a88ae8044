// Runs the test modules of some Rell projects: projects.ts FOLDER...
import { diskFiles } from '@quoin/chains/node'
import { runTests } from '../../packages/chromia/src/project/run-tests.js'

for (const folder of process.argv.slice(2)) {
  const { results, diagnostics } = runTests(diskFiles, [folder])
  for (const { file, line, message } of diagnostics) console.log(`error ${file}:${line}: ${message}`)
  const failed = results.filter(({ failure }) => failure !== undefined)
  for (const { name, failure } of failed) console.log(`failed ${name}: ${failure}`)
  console.log(`${folder}: ${results.length - failed.length} of ${results.length} pass, ${diagnostics.length} errors`)
}
