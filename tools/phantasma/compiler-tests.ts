// Runs the tests of the official TOMB compiler that compile a source, on Quoin's compiler and VM.
// Usage: compiler-tests.ts <checkout of phantasma-io/TOMB>
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { causes } from './causes.js'
import { readTests } from './csharp.js'
import { addDotNetMembers, createGlobals, given } from './harness.js'

const [checkout] = process.argv.slice(2)
if (!checkout) throw new Error('Give the checkout of TOMB')
const folder = join(checkout, 'Library/tests')
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.cs'))
  .sort()
const tests = files.flatMap((path) => readTests(readFileSync(join(folder, path), 'utf8')))

given.transaction = /FromString\("(\w+)"/.exec(readFileSync(join(folder, 'TestVM.cs'), 'utf8'))?.[1] ?? ''
addDotNetMembers()
let passed = 0
for (const { name, script } of tests) {
  try {
    runInNewContext(`(${addDotNetMembers})(); ${script}`, { ...createGlobals(), __name: Object })
    passed++
  } catch (error) {
    console.log(`${name}: ${Object(error).message}`)
  }
}
console.log(`${passed} of ${tests.length} pass; ${causes.checked} checks of a message's words were made on its cause`)
if (passed === 0 || passed < tests.length) process.exitCode = 1
