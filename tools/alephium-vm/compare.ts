// Runs generated executions on a fresh reference node and on Quoin's VM, and compares everything that they report.
//   compare.ts NODE_URL [--count 10000] [--first 0] [--record FILE]
import { writeFileSync } from 'node:fs'
import { isDeepStrictEqual, parseArgs } from 'node:util'
import { opOf } from '@quoin/serialization/ralph/internal'
import { answerOf, fromNode, requestOf } from './answers.js'
import { generateCase } from './generate.js'
import { type Recording, writeRecording } from './recording.js'
import { outcomeOf, type Replay, runCase } from './replay.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '10000' },
    first: { type: 'string', default: '0' },
    record: { type: 'string' },
  },
})
const [url] = positionals
if (!url) throw new Error('usage: compare.ts NODE_URL [--count N] [--first SEED] [--record FILE]')

/**
 * The node has an internal error where test checks nest, where a power has billions of bits, and where a test both
 * creates and destroys a contract.
 */
function isBeyondTheNode({ outcome }: Replay, expected: unknown): boolean {
  const text = JSON.stringify(expected)
  if (text.includes('BigInteger would overflow')) return true
  if (!outcome.ok) return outcome.failure.kind === 'InvalidTestCheckInstr' && text.includes('assumption failed')
  if (!text.includes('Failed in IO')) return false
  const announced = (index: number) =>
    outcome.events.filter((event) => event.index === index).map(({ fields }) => fields[0])
  return announced(-1).some((created) => announced(-2).some((destroyed) => isDeepStrictEqual(created, destroyed)))
}

function firstDifference(expected: unknown, actual: unknown, path = ''): string {
  if (expected instanceof Object && actual instanceof Object) {
    const [left, right] = [new Map(Object.entries(expected)), new Map(Object.entries(actual))]
    const key = [...left.keys(), ...right.keys()].find((name) => !isDeepStrictEqual(left.get(name), right.get(name)))
    if (left.has('detail') === right.has('detail'))
      return firstDifference(left.get(key ?? ''), right.get(key ?? ''), `${path}/${key}`)
  }
  const tail = (value: unknown): string => String(JSON.stringify(value)).slice(-400)
  return `${path}\n  node:  ${tail(expected)}\n  Quoin: ${tail(actual)}`
}

/** Recorded whatever they cover. 3539 writes a field after a migration that a test's check has outlived. */
const ONCE_DIFFERED = [3539]

const tally = { succeeded: 0, failed: 0, unanswered: 0, different: 0 }
const seen = new Set<string>()
const recordings: Recording[] = []

async function compare(seed: number): Promise<void> {
  const request = generateCase(seed)
  const [route, body] = requestOf(request)
  const response = await fetch(url + route, {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json' },
  })
  const expected = fromNode(await response.text())
  const replay = runCase(request)
  const { outcome } = replay
  const wrong = [outcome, outcomeOf(request)]
    .map((run) => answerOf(request, run))
    .find((answer) => !isDeepStrictEqual(answer, expected))
  if (isBeyondTheNode(replay, expected)) {
    tally.unanswered++
  } else if (!wrong) {
    tally[outcome.ok ? 'succeeded' : 'failed']++
    // Only a run that succeeds reports its gas.
    const covered = outcome.ok ? [...replay.completed] : [`!${outcome.failure.kind}`]
    if (ONCE_DIFFERED.includes(seed) || covered.some((item) => !seen.has(item)))
      recordings.push({ seed, request, expected })
    for (const item of covered) seen.add(item)
  } else {
    tally.different++
    console.log(`seed ${seed}: ${firstDifference(expected, wrong)}`)
  }
}

let next = Number(values.first)
const end = next + Number(values.count)
await Promise.all(
  Array.from({ length: 4 }, async () => {
    while (next < end) await compare(next++)
  }),
)

const instructions = Array.from({ length: 256 }, (_, opcode) => opOf(opcode) ?? []).flat()
const missed = instructions.filter((op) => !seen.has(op))
const failures = [...seen].flatMap((item) => (item.startsWith('!') ? item.slice(1) : [])).sort()
console.log(tally)
console.log(
  `${instructions.length - missed.length} of ${instructions.length} instructions completed in equal runs; not: ${missed.join(' ')}`,
)
console.log(`${failures.length} kinds of failure: ${failures.join(' ')}`)
if (values.record)
  writeFileSync(values.record, writeRecording(recordings.sort((left, right) => left.seed - right.seed)))
process.exitCode = tally.different > 0 ? 1 : 0
