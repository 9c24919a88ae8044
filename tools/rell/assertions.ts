// Runs the one-line assertions of the reference's tests: assertions.ts RELL_CHECKOUT [--show]
import { join } from 'node:path'
import { Journal, memoryFiles } from '@quoin/core/engine'
import { compile } from '../../packages/chromia/src/language/compile.js'
import { Machine } from '../../packages/chromia/src/vm/machine.js'
import { toText } from '../../packages/chromia/src/vm/text.js'
import { type Assertion, findAssertions } from './kotlin-tests.js'
import { hiddenLibrary, strictText } from './strict-text.js'

function outcomeOf({ helper, code, definitions, files, strict }: Assertion): string {
  const main = helper === 'chkCompile' ? code : `query q() ${helper === 'chk' ? `= ${code};` : code}`
  const sources = memoryFiles({ ...files, 'main.rell': [...definitions, main].join('\n') })
  const { app, diagnostics } = compile({
    files: sources,
    root: '.',
    modules: [''],
    library: hiddenLibrary,
    anyTypes: true,
  })
  if (!app) return `ct_err:${diagnostics[0]?.message}`
  const query = app.modules.flatMap((module) => module.definitions).findLast(({ name }) => name === 'q')
  if (helper === 'chkCompile' || !query || !('parameters' in query)) return 'OK'
  const settings = { rid: new Uint8Array(32), rawConfig: null, merkleVersion: 2, moduleArgs: new Map() } as const
  const outcome = new Machine(app, settings, new Journal()).runTest(query, () => {})
  return outcome.status === 'halt'
    ? `rt_err:${outcome.halt.message}`
    : (strict ? strictText : toText)(query.result(), outcome.value)
}

/** A failure is compared by its phase, since the reference's tests name errors by internal codes. */
const essence = (outcome: string): string =>
  outcome.replace(/^ct_err:.*/s, 'compile error').replace(/^(rt|req|gtv|asrt)_err:.*/s, 'run-time error')

const [checkout = '.', show] = process.argv.slice(2)
const counts = new Map<string, number>()
const count = (name: string) => counts.set(name, (counts.get(name) ?? 0) + 1)
const provided = new Set(Object.keys(hiddenLibrary).map((signature) => signature.replace(/\(.*/, '')))

for (const assertion of findAssertions(join(checkout, 'rell-base/src/test/kotlin'), (reason) =>
  count(`skipped: ${reason}`),
)) {
  const { place, code, expected, definitions, setUp } = assertion
  const hidden = [code, ...definitions].join().match(/(?<![\w.])_[a-z]\w*(?=[(.])/g) ?? []
  if (hidden.some((name) => !provided.has(name))) {
    count('skipped: calls an internal test function')
    continue
  }
  let actual: string
  try {
    actual = outcomeOf(assertion)
  } catch (error) {
    actual = `crash: ${error}`
  }
  const agrees = essence(actual) === essence(expected)
  count(`${setUp ? 'with definitions' : 'no set-up'}: ${agrees ? 'agree' : 'differ'}`)
  if (show && !agrees)
    console.log(`${setUp ? '+' : '-'} ${place} | ${code.replace(/\s+/g, ' ')} | ${expected.trim()} | ${actual}`)
}
for (const [name, total] of [...counts].sort()) console.log(`${name}: ${total}`)
