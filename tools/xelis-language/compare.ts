// Compares the compiler and the VM with the reference.
//   compare.ts <reference program> suite <xelis-vm checkout>     its examples and its tests' programs
//   compare.ts <reference program> folder <folder>               every .slx file, compiled only
//   compare.ts <reference program> generated <count> [seed]
//   compare.ts <reference program> record <count>                keeps its answers for replay.test.ts
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generate } from './generate.js'
import { difference, digestOf, GAS_LIMIT, type Outcome, outcomeOf } from './outcome.js'
import { ask } from './reference.js'

type Programs = readonly (readonly [name: string, source: string])[]

function filesIn(folder: string): Programs {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.slx'))
  return names.sort().map((name) => [name, readFileSync(join(folder, name), 'utf8')])
}

/** The raw strings of a Rust test file that hold a function. Templates for `format!` are left out. */
function programsIn(file: string): Programs {
  const text = readFileSync(file, 'utf8')
  return [...text.matchAll(/(?<!format!\(\s*)r#"(.*?)"#/gs)].flatMap(({ 1: source = '', index }) => {
    const name = [...text.slice(0, index).matchAll(/^fn (\w+)/gm)].at(-1)?.[1] ?? ''
    return /\b(entry|fn|hook) /.test(source) ? [[name, source] as const] : []
  })
}

function compare(reference: string, title: string, programs: Programs, run: boolean): void {
  const answers = ask<Outcome>(
    reference,
    programs.map(([, source]) => ({ op: 'program', source, run, gas: GAS_LIMIT })),
  )
  let differing = 0
  for (const [index, [name, source]] of programs.entries()) {
    const [ours, theirs = {}] = [outcomeOf(source, run), answers[index]]
    const respect = difference(ours, theirs)
    if (!respect || differing++ >= 12) continue
    const shown = (outcome: Outcome): string =>
      JSON.stringify(Reflect.get(outcome, respect) ?? { ...outcome, module: 0, abi: 0 }).slice(0, 400)
    console.log(`${name}: ${respect}\n  Quoin:     ${shown(ours)}\n  reference: ${shown(theirs)}`)
  }
  const count = (key: keyof Outcome): number => answers.filter((answer) => answer[key] !== undefined).length
  const split = `${count('module')} compile, ${count('value')} return a value, ${count('error')} halt`
  console.log(`${title}: ${programs.length - differing} of ${programs.length} agree (on the reference ${split})`)
  if (differing > 0) process.exitCode = 1
}

const [reference = '', mode, argument = '', seed = '1'] = process.argv.slice(2)
if (mode === 'suite') {
  compare(reference, 'Examples', filesIn(join(argument, 'examples')), true)
  const tests = ['full.rs', 'stdlib_tests.rs'].flatMap((file) => programsIn(join(argument, 'vm/src/tests', file)))
  compare(reference, 'Test programs', tests, true)
} else if (mode === 'folder') {
  compare(reference, 'Contracts', filesIn(argument), false)
} else if (mode === 'record') {
  const sources = Array.from({ length: Number(argument) }, (_, index) => generate(index))
  const answers = ask<Outcome>(
    reference,
    sources.map((source) => ({ op: 'program', source, run: true, gas: GAS_LIMIT })),
  )
  writeFileSync(new URL('recorded.json', import.meta.url), `${JSON.stringify(answers.map(digestOf), null, 2)}\n`)
} else {
  const seeds = Array.from({ length: Number(argument) }, (_, index) => Number(seed) + index)
  compare(
    reference,
    'Generated programs',
    seeds.map((each) => [`seed ${each}`, generate(each)]),
    true,
  )
}
