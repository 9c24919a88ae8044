// Compares Quoin with clarinet-sdk on generated Clarity. The peer's answers are kept in a folder, so that a second
// run asks it nothing.
//
//   fuzz.ts <answers folder> <first seed> <number of sessions>
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatEpoch } from '@quoin/serialization/clarity/internal'
import { KEYWORDS, NATIVES } from '../../packages/stacks/src/language/names.js'
import type { Answer } from './answers.js'
import { compare, describeDifference } from './compare.js'
import { askQuoin } from './own.js'
import { generateSession, type Session } from './sessions.js'

const [folder, first, count, role] = process.argv.slice(2)
if (!folder || !first || !count) throw new Error('usage: fuzz.ts <answers folder> <first seed> <number of sessions>')
const end = Number(first) + Number(count)

/** Named by content, so that a changed generator cannot meet old answers. */
function answersFile(directory: string, session: Session): string {
  const text = JSON.stringify(session, (_, value) => (typeof value === 'bigint' ? String(value) : value))
  return join(directory, `${createHash('sha256').update(text).digest('hex').slice(0, 20)}.json`)
}

/** The wasm leaks, and is useless after a panic, so each child process records only a few sessions. */
const SESSIONS_PER_CHILD = 25

async function record(directory: string, from: number): Promise<void> {
  const { askPeer } = await import('./peer.js')
  for (let seed = from; seed < Math.min(end, from + SESSIONS_PER_CHILD); seed++) {
    const session = generateSession(seed)
    const file = answersFile(directory, session)
    if (existsSync(file)) continue
    const answers = await askPeer(session)
    writeFileSync(`${file}.part`, JSON.stringify(answers))
    renameSync(`${file}.part`, file)
    if (answers.at(-1)?.verdict === 'crashed') return
  }
}

function peerAnswers(directory: string, seed: number, session: Session): Answer[] {
  const file = answersFile(directory, session)
  if (!existsSync(file)) {
    const args = [...process.execArgv, process.argv[1] ?? '', directory, String(seed), String(end - seed), 'record']
    spawnSync(process.execPath, args, { stdio: 'inherit' })
  }
  return JSON.parse(readFileSync(file, 'utf8'))
}

function report(directory: string): void {
  const outcomes = new Map<string, number>()
  const ran = new Set<string>()
  let [cases, contracts, differences] = [0, 0, 0]
  for (let seed = Number(first); seed < end; seed++) {
    const session = generateSession(seed)
    const comparison = compare(session, peerAnswers(directory, seed, session), askQuoin(session, ran))
    for (const outcome of comparison.outcomes) outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + 1)
    cases += comparison.outcomes.length
    contracts += comparison.deployed.length
    if (!comparison.difference) continue
    differences++
    console.log(`\nseed ${seed}, epoch ${formatEpoch(session.epoch)}:\n${describeDifference(comparison.difference)}`)
  }
  console.table(Object.fromEntries([...outcomes].sort(([, left], [, right]) => right - left)))
  // An allowance is a clause of `restrict-assets?` or `as-contract?`, and no step of its own.
  const idle = [...NATIVES.keys(), ...KEYWORDS.keys()].filter((name) => !ran.has(name) && !name.startsWith('with-'))
  console.log(`built-in functions and keywords that never ran: ${idle.join(' ') || 'none'}`)
  console.log(`${cases} cases and ${contracts} deploys agree; ${differences} sessions end at a difference`)
  process.exitCode = differences === 0 ? 0 : 1
}

mkdirSync(folder, { recursive: true })
if (role === 'record') await record(folder, Number(first))
else report(folder)
