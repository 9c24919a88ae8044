import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { generate } from './generate.js'
import { digestOf, outcomeOf } from './outcome.js'

const recorded: string[] = JSON.parse(readFileSync(new URL('recorded.json', import.meta.url), 'utf8'))

test('generated programs give the bytes, results and gas of the reference', () => {
  expect(recorded.map((_, seed) => digestOf(outcomeOf(generate(seed), true)))).toEqual(recorded)
})

test('a damaged program is refused, or runs to a value or a halt', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom('drop', 'copy', 'insert')), {
    minLength: 1,
    maxLength: 3,
  })
  const property = fc.property(fc.nat(500), edits, (seed, chosen) => {
    const tokens = generate(seed).match(/\w+\s*|[^\w\s]\s*/g) ?? []
    for (const [at, from, how] of chosen) {
      const added = how === 'drop' ? [] : [tokens[from % tokens.length] ?? '']
      tokens.splice(at % tokens.length, how === 'insert' ? 0 : 1, ...added)
    }
    outcomeOf(tokens.join(''), true)
  })
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 500) })
})
