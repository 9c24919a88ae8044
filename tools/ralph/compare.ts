// Compiles generated programs with a node and with Quoin, and compares verdicts, results and the places of errors.
//   compare.ts NODE_URL [--count 10000] [--first 0] [--cache FILE] [--places]
//   compare.ts --show SEED
import { generateCase } from './generate/cases.js'
import { commandLine, Tally } from './tally.js'

const { values, positionals } = commandLine()
const [url] = positionals
if (values.show) console.log(generateCase(Number(values.show)).code)
else if (url) {
  const tally = new Tally(url, values)
  const first = Number(values.first)
  for (let seed = first; seed < first + Number(values.count); seed++)
    await tally.compare(`seed ${seed}`, generateCase(seed))
  tally.finish()
} else throw new Error('usage: compare.ts NODE_URL [--count N] [--first SEED] [--cache FILE] [--places] | --show SEED')
