import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { builtInNames } from '../../packages/alephium/src/language/builtins/table.js'
import { compileProjectRoute } from '../../packages/alephium/src/project/node-routes.js'
import { generateCase } from './generate/cases.js'
import { essence } from './judge.js'
import { programText } from './program-text.js'
import { digest, PROJECTS, type Recording, recorded, SEEDS } from './recording.js'

const recording: Recording = JSON.parse(readFileSync(recorded('answers.json'), 'utf8'))
const cases = Array.from({ length: SEEDS }, (_, seed) => generateCase(seed))

test.each(PROJECTS)("the project %s compiles to the node's result", (name) => {
  expect(essence(compileProjectRoute(programText(recorded(name))))).toEqual(recording.projects[name])
})

test("generated programs get the node's verdict, bytes, warnings and test outcome", () => {
  expect(cases.map(({ code, options }) => digest(compileProjectRoute(code, options)))).toEqual(recording.seeds)
})

test('the programs that the node accepted use each of the 113 built-ins', () => {
  const accepted = cases.filter((_, seed) => recording.seeds[seed] !== 'rejected')
  const texts = [...accepted.map(({ code }) => code), ...PROJECTS.map((name) => programText(recorded(name)))]
  const used = new Set(texts.flatMap((code) => code.match(/\w+!/g) ?? []))
  expect(builtInNames()).toHaveLength(113)
  expect(builtInNames().filter((name) => !used.has(name))).toEqual([])
})
