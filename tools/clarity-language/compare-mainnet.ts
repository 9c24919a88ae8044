/**
 * Repeats on Quoin's ledger every deploy that `record-mainnet.ts` recorded, and compares verdicts and interfaces.
 *
 *     npx tsx --conditions=quoin-source tools/clarity-language/compare-mainnet.ts <clarity-deployed-contracts> <answers folder>
 */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Source } from '@quoin/core/engine'
import { EPOCHS } from '@quoin/serialization/clarity/internal'
import { type ContractInterface, contractInterface } from '../../packages/stacks/src/language/interface.js'
import { StacksLedger } from '../../packages/stacks/src/ledger/ledger.js'
import { cachedContract } from '../../packages/stacks/src/project/cache.js'
import { Corpus } from './corpus.js'
import { type Attempt, DEPLOYER_FUNDS, PRELOADED, type Session } from './session.js'

const [checkout, answers] = process.argv.slice(2)
if (!checkout || !answers) throw new Error('usage: compare-mainnet <corpus> <answers folder>')
const corpus = new Corpus(checkout)

/** clarinet-sdk keeps no interface for a source without functions or traits. There Quoin's must be empty. */
function sameInterface(actual: ContractInterface, expected: unknown): boolean {
  if (expected !== undefined) return isDeepStrictEqual(actual, expected)
  return Object.values(actual).every((members) => typeof members === 'string' || members.length === 0)
}

/** How Quoin differs from the peer on one deploy, if it does. */
function replay(ledger: StacksLedger, attempt: Attempt, session: Session): string | undefined {
  const { chain } = ledger
  const { id, version, error } = attempt
  const epoch = EPOCHS.find((each) => each === Number(attempt.epoch)) ?? 2
  chain.setEpoch(epoch)
  chain.openBlock()
  const publication = { id, source: new Source(id, corpus.source(id)), version, epoch }
  const execution = chain.publish(publication, chain.context(id.slice(0, id.indexOf('.'))))
  ledger.mine(0)
  if (execution.status === 'halt')
    return error ? undefined : `Quoin refuses: ${execution.halt.reason}: ${execution.halt.message}`
  if (error) return `the peer refuses: ${error.slice(error.indexOf('->') + 3)}`
  const program = chain.program(id)
  return program && sameInterface(contractInterface(program), session.interfaces[id])
    ? undefined
    : 'the interfaces differ'
}

const totals = { sampled: 0, accepted: 0, agreeing: 0, contracts: 0, deploys: 0, differingDeploys: 0, peerCrashes: 0 }
for (const file of readdirSync(answers).filter((name) => name.endsWith('.json'))) {
  const session: Session = JSON.parse(readFileSync(join(answers, file), 'utf8'))
  const ledger = new StacksLedger({ library: (id) => cachedContract(corpus.asCache(), ['.'], id) })
  ledger.chain.openBlock()
  for (const id of PRELOADED)
    ledger.chain.install({ id, source: new Source(id, corpus.source(id)), version: 3, epoch: 3 })
  ledger.mine(0)
  const attempts = session.attempts.filter(({ id }) => !PRELOADED.includes(id))
  const differing = new Set(session.crashes)
  const funded = new Set<string>()
  for (const attempt of attempts) {
    const [address = ''] = attempt.id.split('.')
    if (!funded.has(address)) ledger.chain.accounts.mint(address, DEPLOYER_FUNDS)
    funded.add(address)
    const difference = replay(ledger, attempt, session)
    if (difference === undefined) continue
    totals.differingDeploys++
    const role = session.sample.includes(attempt.id) ? 'sampled' : 'dependency'
    if (!differing.has(attempt.id))
      console.log(`${attempt.id} (${role}, Clarity ${attempt.version}, ${attempt.epoch}): ${difference.slice(0, 330)}`)
    differing.add(attempt.id)
  }
  const accepted = new Set(attempts.filter(({ error }) => !error).map(({ id }) => id))
  totals.sampled += session.sample.length
  totals.accepted += session.sample.filter((id) => accepted.has(id)).length
  totals.agreeing += session.sample.filter((id) => !differing.has(id)).length
  totals.contracts += new Set(attempts.map(({ id }) => id)).size
  totals.deploys += attempts.length
  totals.peerCrashes += session.crashes.length
}
console.log(totals)
process.exitCode = totals.sampled > 0 && totals.agreeing >= totals.sampled * 0.999 ? 0 : 1
