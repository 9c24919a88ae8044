/**
 * Records what clarinet-sdk says of a random sample of mainnet contracts, for `compare-mainnet.ts`.
 *
 *     npx tsx --conditions=quoin-source tools/clarity-language/record-mainnet.ts <clarity-deployed-contracts> <answers folder> [count] [seed]
 *
 * A run that was stopped resumes at the first session that has no file.
 */
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { getSDK } from '@stacks/clarinet-sdk'
import { Corpus } from './corpus.js'
import { runAlone } from './process.js'
import { type Attempt, DEPLOYER_FUNDS, type Session, TARGETS } from './session.js'

const SESSION_SIZE = 500
const SLOW_DEPLOY_MS = 5000

class PeerCrash extends Error {
  readonly id: string

  constructor(id: string) {
    super(`clarinet-sdk crashed on ${id}`)
    this.id = id
  }
}

async function record(corpus: Corpus, sample: readonly string[], crashes: readonly string[]): Promise<Session> {
  const simnet = await getSDK({ trackCosts: false, trackCoverage: false })
  await simnet.initEmptySession({ enabled: false })
  const attempts: Attempt[] = []
  const seen = new Set(crashes)
  const funded = new Set<string>()

  function attempt(id: string, target: (typeof TARGETS)[number]): string | undefined {
    const [address = '', name = ''] = id.split('.')
    if (simnet.currentEpoch !== target.epoch) simnet.setEpoch(target.epoch)
    if (!funded.has(address)) simnet.mintSTX(address, DEPLOYER_FUNDS)
    funded.add(address)
    try {
      // The peer takes Clarity 6, which its declarations do not list yet.
      simnet.deployContract(name, corpus.source(id), { clarityVersion: target.version as 5 }, address)
      return undefined
    } catch (error) {
      // A refusal is thrown as a string. Anything else is a panic, after which the session is unusable.
      if (typeof error !== 'string') throw new PeerCrash(id)
      return error
    }
  }

  function deploy(id: string): void {
    if (seen.has(id)) return
    seen.add(id)
    for (const dependency of corpus.mentions(id)) deploy(dependency)
    for (const target of TARGETS) {
      const started = performance.now()
      const error = attempt(id, target)
      if (performance.now() - started > SLOW_DEPLOY_MS) console.error(`slow: ${id}`)
      attempts.push({ id, ...target, error: error?.slice(0, 400) })
      if (error === undefined) return
    }
  }

  for (const id of sample) deploy(id)
  const interfaces = Object.fromEntries(simnet.getContractsInterfaces())
  return { sample, crashes, attempts, interfaces }
}

/** Records one session, again without each contract that makes the peer panic. */
async function recordTo(file: string, corpus: Corpus, sample: readonly string[]): Promise<void> {
  const crashes: string[] = []
  while (!existsSync(file)) {
    try {
      const session = await record(corpus, sample, crashes)
      writeFileSync(`${file}.part`, JSON.stringify(session))
      renameSync(`${file}.part`, file)
      console.error(`${file}: ${session.attempts.length} deploys`)
    } catch (error) {
      if (!(error instanceof PeerCrash)) throw error
      console.error(error.message)
      crashes.push(error.id)
    }
  }
}

const [checkout, answers, ...rest] = process.argv.slice(2)
if (!checkout || !answers) throw new Error('usage: record-mainnet <corpus> <answers folder> [count] [seed]')
const corpus = new Corpus(checkout)

if (answers.endsWith('.json')) await recordTo(answers, corpus, rest)
else {
  const [count = '5000', seed = 'quoin'] = rest
  const sample = corpus.sample(Number(count), seed)
  mkdirSync(answers, { recursive: true })
  for (let first = 0; first < sample.length; first += SESSION_SIZE) {
    const file = join(answers, `session-${String(first).padStart(6, '0')}.json`)
    if (!existsSync(file)) runAlone([checkout, file, ...sample.slice(first, first + SESSION_SIZE)])
  }
}
