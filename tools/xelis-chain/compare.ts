// Usage: compare.ts REFERENCE COUNT [--record]. Runs scenarios on Quoin's chain and on the reference's library.
import { writeFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { ask } from '../xelis-language/reference.js'
import { type Answer, digestOf, play, viewOf } from './play.js'
import { scenarioOf } from './scenarios.js'

const [program = '', count = '30', flag] = process.argv.slice(2)
const played = Array.from({ length: Number(count) }, (_, number) => play(scenarioOf(number)))
const theirs = ask<Answer[]>(
  program,
  played.map(({ question }) => question),
)
const totals = { scenarios: played.length, agree: 0, steps: 0 }
for (const [number, { question, answers }] of played.entries()) {
  const [own, expected] = [answers.map(viewOf), (theirs[number] ?? []).map(viewOf)]
  const step = own.findIndex((view, index) => !isDeepStrictEqual(view, expected[index]))
  totals.steps += step < 0 ? own.length : step
  if (step < 0) totals.agree++
  else {
    console.log(`Scenario ${number}, step ${step}: ${JSON.stringify({ ...question.steps[step], source: undefined })}`)
    console.log(
      `  Quoin:     ${JSON.stringify(own[step])}\n  reference: ${JSON.stringify(expected[step] ?? theirs[number]?.[step])}`,
    )
  }
}
console.log(totals)
if (flag === '--record')
  writeFileSync(new URL('recorded.json', import.meta.url), `${JSON.stringify(theirs.map(digestOf), null, 2)}\n`)
process.exitCode = totals.agree === totals.scenarios ? 0 : 1
