// Compares generated asset scripts, for which the node has no route. COMMAND wraps the reference's
// `Compiler.compileAssetScript`: it reads programs parted by NUL, and prints for each its template, or `rejected`.
//   asset-scripts.ts [--count 10000] [--first 0] COMMAND [ARGUMENT...]
import { execFileSync } from 'node:child_process'
import { Source } from '@quoin/core/engine'
import { compile, templateOf } from '../../packages/alephium/src/language/index.js'
import { mutate } from './generate/cases.js'
import { generateAssetScript, newWorld } from './generate/programs.js'
import { commandLine } from './tally.js'

const { values, positionals } = commandLine()
const [command, ...args] = positionals
if (!command) throw new Error('usage: asset-scripts.ts [--count N] [--first SEED] COMMAND [ARGUMENT...]')

const cases = Array.from({ length: Number(values.count) }, (_, index) => {
  const seed = Number(values.first) + index
  const world = newWorld(seed)
  const code = generateAssetScript(world)
  return { seed, code: world.dice.chance(40) ? mutate(world.dice, code) : code }
})
const input = cases.map(({ code }) => code).join('\0')
const answers = execFileSync(command, args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 }).split('\n')

const totals = { accepted: 0, rejected: 0, different: 0 }
for (const [index, { seed, code }] of cases.entries()) {
  const [script] = compile([new Source('code', code)], { stateless: true }).scripts
  const actual = script ? templateOf(script.release) : 'rejected'
  const same = actual === answers[index]
  if (!same) console.log(`seed ${seed}: the reference has ${answers[index]}, Quoin ${actual}`)
  totals[!same ? 'different' : script ? 'accepted' : 'rejected']++
}
console.log(totals)
process.exitCode = totals.different > 0 ? 1 : 0
