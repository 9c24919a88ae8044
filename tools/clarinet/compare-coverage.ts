// Runs a Clarinet project's suite with coverage on clarinet-sdk and on Quoin, and compares which lines ran.
//   npm run build && npx tsx tools/clarinet/compare-coverage.ts PROJECT OUTPUT_FOLDER
// Both lcov files stay in OUTPUT_FOLDER, and clarinet-sdk's is reused if it is there.
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { relative, resolve } from 'node:path'
import { runOnClarinet, runOnQuoin } from './vitest-run.js'

const [project, output] = process.argv.slice(2).map((path) => resolve(path))
if (!project || !output) throw new Error('Give a project and a folder for the reports')
mkdirSync(output, { recursive: true })

/** Whether each `file:line` that a report lists ran. A file may have several records. */
function linesOf(root: string, path: string): Map<string, boolean> {
  const lines = new Map<string, boolean>()
  let file = ''
  for (const record of readFileSync(path, 'utf8').split('\n')) {
    if (record.startsWith('SF:')) file = relative(root, resolve(root, record.slice(3)))
    const [, line, hits] = /^DA:(\d+),(\d+)/.exec(record) ?? []
    if (line) lines.set(`${file}:${line}`, lines.get(`${file}:${line}`) === true || hits !== '0')
  }
  return lines
}

const [theirFile, ourFile] = [`${output}/clarinet.info`, `${output}/quoin.info`]
if (!existsSync(theirFile)) runOnClarinet(project, ['--', '--coverage', '--coverage-filename', theirFile])
runOnQuoin(project, ['--', '--coverage', '--coverage-filename', ourFile])

const [theirs, ours] = [linesOf(project, theirFile), linesOf(project, ourFile)]
const shared = [...theirs.keys()].filter((line) => ours.has(line))
const different = shared.filter((line) => theirs.get(line) !== ours.get(line))
const only = (one: Map<string, boolean>, other: Map<string, boolean>) =>
  [...one.keys()].filter((line) => !other.has(line))
const ran = shared.filter((line) => theirs.get(line)).length
console.log(
  `${shared.length - different.length} of the ${shared.length} lines that both list agree (${ran} ran on clarinet-sdk)`,
)
for (const line of different) console.log(`  ${line} ran only on ${ours.get(line) ? 'Quoin' : 'clarinet-sdk'}`)
for (const [name, one, other] of [
  ['clarinet-sdk', theirs, ours],
  ['Quoin', ours, theirs],
] as const) {
  console.log(`${only(one, other).length} lines are listed by ${name} alone`)
  for (const line of only(one, other)) console.log(`  ${line} ${one.get(line) ? 'ran' : 'did not run'}`)
}
if (shared.length === 0 || different.length > 0) process.exitCode = 1
