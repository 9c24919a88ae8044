// Records a node's answers for recorded.test.ts, and checks the table of rejected programs against the node.
// Run it after changing the generator, a recorded project or that table.
//   record.ts NODE_URL [--cache FILE]
import { writeFileSync } from 'node:fs'
import { REJECTED, unmark } from '../../packages/alephium/src/language/testing/rejected.js'
import { generateCase } from './generate/cases.js'
import { essence, placeOf } from './judge.js'
import { programText } from './program-text.js'
import { digest, PROJECTS, type Recording, recorded, SEEDS } from './recording.js'
import { referenceAt } from './reference.js'
import { commandLine } from './tally.js'

const { values, positionals } = commandLine()
if (!positionals[0]) throw new Error('usage: record.ts NODE_URL [--cache FILE]')
const reference = referenceAt(positionals[0], values.cache)

for (const [what, , marked] of REJECTED) {
  const { code, line, column } = unmark(marked)
  const answer = await reference(code)
  const found = answer.ok ? 'no error' : placeOf(answer.error)
  if (found === `${line}:${column}`) continue
  console.log(`${what}: marked at ${line}:${column}, but the node has ${found}`)
  process.exitCode = 1
}

const projects: Record<string, unknown> = {}
for (const name of PROJECTS) {
  const answer = await reference(programText(recorded(name)))
  if (!answer.ok) throw new Error(`The node rejects ${name}:\n${answer.error}`)
  projects[name] = essence(answer)
}
const seeds: string[] = []
for (let seed = 0; seed < SEEDS; seed++) {
  const { code, options } = generateCase(seed)
  seeds.push(digest(await reference(code, options)))
}
const recording: Recording = { version: 1, projects, seeds }
writeFileSync(recorded('answers.json'), `${JSON.stringify(recording)}\n`)
