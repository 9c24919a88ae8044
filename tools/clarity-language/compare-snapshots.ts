/**
 * Compares Quoin with stacks-core's consensus snapshots of deploys that fail to parse or to check: whether the
 * transaction is mined, and all five dimensions of what it costs.
 *
 *     tsx tools/clarity-language/compare-snapshots.ts <stacks-core> [sources folder]
 *
 * A test whose contract is a string literal is read from its Rust file. Others are run if the folder has their
 * source as `<test>.clar`, with a contract that must be deployed first as `<test>.<name>.clar`.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Source } from '@quoin/core/engine'
import { EPOCHS, type Epoch } from '@quoin/serialization/clarity'
import { epochName } from '../../packages/stacks/src/language/interface.js'
import { type ClarityVersion, clarityVersions, defaultVersion } from '../../packages/stacks/src/language/versions.js'
import { isMinable, StacksLedger } from '../../packages/stacks/src/ledger/ledger.js'

const SUITES = ['parse_tests', 'static_analysis_tests']
const SENDER = 'ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM'
const TEST = /\nfn (?:test_)?(\w+)\(\) \{\n([\s\S]*?)\n\}/g
const LITERAL_CODE =
  /^\s*contract_deploy_consensus_snap_test!\([\s\S]*?contract_code: (?:r#"([\s\S]*?)"#|"((?:\\[\s\S]|[^"\\])*)")/
const RUST_ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' }

interface Expected {
  readonly epoch: Epoch
  readonly version: ClarityVersion
  /** Absent where the block is refused. */
  readonly mined?: { readonly committed: boolean; readonly cost: object }
}

const [checkout, extra] = process.argv.slice(2)
if (!checkout) throw new Error('usage: compare-snapshots <stacks-core> [sources folder]')
const tests = join(checkout, 'stackslib/src/chainstate/tests')
const read = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined)

function sourceOf(test: string, body: string): string | undefined {
  const [, raw, escaped] = LITERAL_CODE.exec(body) ?? []
  const plain = escaped?.replace(/\\(\n\s*|.)/g, (_, next: string) =>
    next.startsWith('\n') ? '' : (RUST_ESCAPES[next] ?? next),
  )
  return raw ?? plain ?? (extra && read(join(extra, `${test}.clar`)))
}

function expectations(snapshot: string): Expected[] {
  const blocks = snapshot.split(/\n {2}(?=Success|Failure)/).slice(1)
  const epochOf = (block: string) =>
    EPOCHS.find((epoch) => block.includes(`evaluated_epoch: ${epochName(epoch)},`)) ?? 2
  return blocks.flatMap((block, index): Expected[] => {
    const epoch = epochOf(block)
    // A refused block does not say its version, but each epoch's blocks count up to its newest.
    const later = blocks.slice(index + 1).filter((other) => epochOf(other) === epoch).length
    const stated = /clarity_version: Some\(Clarity(\d)\)/.exec(block)?.[1] ?? defaultVersion(epoch) - later
    const version = clarityVersions.find((each) => each === Number(stated)) ?? 1
    // This block failed on what earlier blocks of its tenure had spent, which says nothing about its own deploy.
    if (/CostOverflowError\(ExecutionCost \{ write_length: [1-9]/.test(block)) return []
    if (block.startsWith('Failure')) return [{ epoch, version }]
    if (!/name: \S+-Epoch/.test(block)) return []
    const figure = (name: string) => Number(new RegExp(`${name}: (\\d+)`).exec(block)?.[1])
    const cost = {
      runtime: figure('runtime'),
      readCount: figure('read_count'),
      readLength: figure('read_length'),
      writeCount: figure('write_count'),
      writeLength: figure('write_length'),
    }
    return [{ epoch, version, mined: { committed: block.includes('committed: true'), cost } }]
  })
}

function library(id: string) {
  const name = id.slice(id.indexOf('.') + 1)
  const boot = (file: string) => read(join(tests, '../stacks/boot', `${file}.clar`))
  const text = boot(name)
  return text === undefined ? undefined : ({ id, source: new Source(id, text), version: 2, epoch: 2.5 } as const)
}

function deploy(test: string, text: string, { epoch, version }: Expected): Expected['mined'] {
  const { chain } = new StacksLedger({ epoch, library })
  chain.openBlock()
  for (const file of extra ? readdirSync(extra) : []) {
    const [owner, name, suffix] = file.split('.')
    if (!extra || owner !== test || suffix === undefined) continue
    chain.install({ id: `${SENDER}.${name}`, source: new Source(file, read(join(extra, file)) ?? ''), version, epoch })
  }
  const publication = { id: `${SENDER}.subject`, source: new Source(test, text), version, epoch }
  const execution = chain.publish(publication, chain.context(SENDER))
  return isMinable(execution) ? { committed: execution.status !== 'halt', cost: execution.cost } : undefined
}

const totals = { snapshots: 0, deploys: 0, differences: 0 }
const skipped: string[] = []
for (const suite of SUITES) {
  for (const [, test = '', body = ''] of (read(join(tests, `${suite}.rs`)) ?? '').matchAll(TEST)) {
    const snapshot = read(join(tests, 'snapshots', `blockstack_lib__chainstate__tests__${suite}__${test}.snap`))
    const text = sourceOf(test, body)
    if (snapshot !== undefined && text === undefined) skipped.push(test)
    if (snapshot === undefined || text === undefined) continue
    totals.snapshots++
    for (const expected of expectations(snapshot)) {
      const actual = deploy(test, text, expected)
      totals.deploys++
      if (isDeepStrictEqual(actual, expected.mined)) continue
      totals.differences++
      console.log(test, JSON.stringify({ ...expected, actual }))
    }
  }
}
console.log(totals, 'without a source:', skipped)
process.exitCode = totals.differences === 0 && totals.deploys > 0 ? 0 : 1
