// Runs Clarinet projects' own vitest suites on clarinet-sdk and on Quoin, and compares each test's outcome.
//
//   tsx tools/clarinet/suites.ts [--record FOLDER] [--filter PATH] PROJECT...
//
// Each project has its dependencies installed, and telemetry and remote data off. Build Quoin first.
// With --record, clarinet-sdk's results are kept in FOLDER and reused.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { type Run, runOnClarinet, runOnQuoin } from './vitest-run.js'

const { values, positionals } = parseArgs({
  options: { record: { type: 'string' }, filter: { type: 'string', multiple: true, default: [] } },
  allowPositionals: true,
})

function peerRun(project: string): Run {
  const name = [basename(dirname(project)), basename(project), ...values.filter].join('-').replaceAll('/', '-')
  const file = values.record && join(values.record, `${name}.json`)
  if (file && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'))
  const run = runOnClarinet(project, values.filter)
  if (file) writeFileSync(file, JSON.stringify(run, null, 2))
  return run
}

for (const project of positionals.map((path) => resolve(path))) {
  const peer = peerRun(project)
  const ours = runOnQuoin(project, values.filter)
  const tests = [...new Set([...Object.keys(peer.outcomes), ...Object.keys(ours.outcomes)])]
  const different = tests.filter((test) => peer.outcomes[test] !== ours.outcomes[test])
  const passed = tests.filter((test) => peer.outcomes[test] === 'passed').length
  console.log(
    `${basename(project)}: ${tests.length - different.length} of ${tests.length} the same (${passed} pass on clarinet-sdk);`,
    `${peer.seconds.toFixed(1)} s against ${ours.seconds.toFixed(1)} s, ${(peer.seconds / ours.seconds).toFixed(1)}x`,
  )
  for (const test of different) {
    console.log(
      `  ${test}: ${peer.outcomes[test] ?? 'absent'} on clarinet-sdk, ${ours.outcomes[test] ?? 'absent'} on Quoin`,
    )
    console.log(`    ${(ours.failures[test] ?? peer.failures[test] ?? '').split('\n')[0]}`)
  }
  if (tests.length === 0 || different.length > 0) process.exitCode = 1
}
