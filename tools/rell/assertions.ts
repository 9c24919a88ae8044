// Runs the reference's tests of the language and its library on Quoin: assertions.ts RELL_CHECKOUT [--show] [--only REGEX]
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { type Classes, instantiate, type KotlinClass, lineage, readClasses } from './kotlin/classes.js'
import { Scope } from './kotlin/runtime.js'
import { Unread } from './kotlin/tokens.js'
import { Session } from './session.js'
import { hiddenLibrary } from './strict-text.js'
import { type Compare, testerScope } from './testers.js'

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { show: { type: 'boolean' }, only: { type: 'string', default: '' } },
})

const counts = new Map<string, number>()
const count = (name: string) => counts.set(name, (counts.get(name) ?? 0) + 1)
const line = (text: string): string => text.replace(/\s+/g, ' ').slice(0, 400)

/** A failure is compared by its phase, since the reference's tests name errors by internal codes. */
const essence = (outcome: string): string =>
  outcome
    .replace(/^\s*ct_err:.*/s, 'compile error')
    .replace(/^(rt|req|gtv|asrt)_err:.*/s, 'run-time error')
    .replace(/^fn\[.*\]$|\bfn\[\S*\]/g, 'a function')

const provided = new Set(Object.keys(hiddenLibrary).map((signature) => signature.replace(/\(.*/, '')))

/** Why a case says nothing about Quoin, if it does not. */
function reasonToSkip(source: string): string | undefined {
  const hidden = source.match(/(?<![\w.])_(test\.\w+|[a-z]\w\w+)(?=\()/g) ?? []
  const internal = hidden.some((name) => !provided.has(name)) || /@(deprecated|dummy_annotation)/.test(source)
  return internal ? "uses a function or annotation that only the reference's tests have" : undefined
}

function comparer(session: Session, place: string): Compare {
  return (code, expected, run) => {
    const group =
      session.hasSetUp || /DbTest\./.test(place) || /^\((output|tables)\)$/.test(code) ? 'after set-up' : 'no set-up'
    if (typeof expected !== 'string') throw new Unread('an expectation that is no text')
    const skip = reasonToSkip([code, ...session.settings.defs, ...Object.values(session.files)].join())
    if (skip) return void count(`skipped: ${skip}`)
    const actual = run()
    const agrees = essence(actual) === essence(expected)
    count(`${group}: ${agrees ? 'agree' : 'differ'}`)
    if (options.show && !agrees) console.log([`${group[0]} ${place}`, code, expected, actual].map(line).join(' | '))
  }
}

function runTest(own: KotlinClass, classes: Classes, test: string): void {
  const place = `${own.name}.${test}`
  const session = new Session()
  const instance = new Scope(testerScope(session, comparer(session, place), own.name.endsWith('DbTest')))
  try {
    instantiate(own, classes, instance, () =>
      Object.assign(session.settings, {
        defs: instance.call('entityDefs', []),
        inserts: instance.call('objInserts', []),
      }),
    )
    instance.call(test, [])
    count('test functions: run to their end')
  } catch (error) {
    if (!(error instanceof Unread))
      console.log(`crash ${place}: ${error instanceof Error ? error.stack?.slice(0, 300) : error}`)
    else if (options.show) console.log(`unread ${place}: ${error.message}`)
    count('test functions: stopped at Kotlin or set-up that is not read')
  }
}

const classes: Classes = new Map()
for (const area of ['lang', 'lib']) {
  const folder = join(positionals[0] ?? '.', 'rell-base/src/test/kotlin', area)
  for (const path of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort())
    if (path.endsWith('.kt')) readClasses(readFileSync(join(folder, path), 'utf8'), classes)
}
for (const own of classes.values()) {
  for (const test of new Set(own.abstract ? [] : lineage(own, classes).flatMap(({ tests }) => tests)))
    if (new RegExp(options.only).test(`${own.name}.${test}`)) runTest(own, classes, test)
}
for (const [name, total] of [...counts].sort()) console.log(`${name}: ${total}`)
