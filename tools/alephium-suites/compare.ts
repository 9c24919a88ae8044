// Compares two results of run.ts case by case, and fails if Quoin does worse than the reference on any.
//   tsx tools/alephium-suites/compare.ts REFERENCE.json QUOIN.json
import { readFileSync } from 'node:fs'
import type { Results } from './suites.js'

const [reference, quoin] = process.argv
  .slice(2)
  .map((file): Record<string, Results> => JSON.parse(readFileSync(file, 'utf8')))
if (!reference || !quoin) throw new Error('Give the result files of the reference and of Quoin')

const passes = (results: Results): number => Object.values(results).filter(({ status }) => status === 'passed').length

for (const [suite, actual] of Object.entries(quoin)) {
  const expected = reference[suite]
  if (!expected) throw new Error(`The reference has no results for ${suite}`)
  console.log(`${suite}: ${Object.keys(expected).length} cases, reference ${passes(expected)}, Quoin ${passes(actual)}`)
  for (const [name, wanted] of Object.entries(expected)) {
    const got = actual[name] ?? { status: 'missing' }
    if (got.status === wanted.status && got.digest === wanted.digest) continue
    console.log(`  ${name}\n    reference ${wanted.status}, Quoin ${got.status} ${got.detail?.slice(0, 400) ?? ''}`)
    if (wanted.status === 'passed') process.exitCode = 1
  }
}
