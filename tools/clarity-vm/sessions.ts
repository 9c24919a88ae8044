import {
  type ClarityValue,
  type Epoch,
  principalValue,
  responseType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { type ClarityVersion, clarityVersions, firstEpochOf } from '../../packages/stacks/src/language/versions.js'
import { Dice } from '../dice.js'
import { GRAMMAR, PAYERS } from './built-ins.js'
import { ACCOUNTS, DEPLOYER, randomType, randomValue } from './values.js'
import { type Dialect, Writer } from './writer.js'

export interface DeployStep {
  readonly kind: 'deploy'
  readonly contract: string
  readonly source: string
  readonly version: ClarityVersion
  readonly mutant: boolean
}

export interface CallStep {
  readonly kind: 'call'
  readonly contract: string
  readonly function: string
  readonly args: readonly ClarityValue[]
  readonly sender: string
}

export type Step = DeployStep | CallStep

/** Deploys and calls, to be run in order on one fresh chain. */
export interface Session {
  readonly epoch: Epoch
  readonly steps: readonly Step[]
}

export const FUNDS = 1_000_000n

/** Newer epochs come up more often. */
const EPOCHS: readonly Epoch[] = [
  4, 3.4, 3.3, 2.4, 2.05, 3, 2.1, 4, 3.4, 2, 2.5, 3.3, 4, 3.4, 3.2, 2.3, 4, 3.3, 2.2, 3.1,
]

const PAY = '(define-public (pay (n uint)) (begin (print contract-caller) (stx-transfer? n tx-sender .bank)))'

/** What generated contracts call: a trait, and contracts that fit it more or less. */
const LIBRARY = {
  traits: '(define-trait payer ((pay (uint) (response bool uint))))',
  bank: `(impl-trait .traits.payer)
    (define-fungible-token gold) (define-non-fungible-token deed uint)
    (define-public (pay (n uint))
      (begin (try! (ft-mint? gold n tx-sender)) (print n) (ft-transfer? gold (- n u1) tx-sender .bank)))
    (define-public (give (n uint))
      (begin (try! (nft-mint? deed n tx-sender)) (try! (nft-transfer? deed n tx-sender .bank)) (nft-burn? deed n .bank)))
    (define-read-only (callers) (print (list tx-sender contract-caller)))
    (define-read-only (echo (rows (list 4 { a: (optional (buff 8)), b: (list 3 int) }))) rows)`,
  lookalike: PAY,
  misfit: '(define-public (pay (n uint)) (if (> n u2) (ok n) (err u9)))',
  stranger: '(define-public (pay (n int)) (ok true))',
}

function writeContract(dice: Dice, dialect: Dialect, contract: string, cases: number) {
  const writer = new Writer(dice, dialect, GRAMMAR)
  const calls = dice.times(cases, (): CallStep => {
    const types = dice.times(dice.below(4), () => randomType(dice))
    const trait = dice.chance(20) ? 'callee' : undefined
    const returns = responseType(writer.anyType(), uintType)
    const place = { fuel: 2 + dice.below(4), names: [], writes: true, trait }
    const name = writer.function('public', types, returns, place, trait && ` (${trait} <payer>)`)
    const args = types.map((type) => randomValue(dice, dice.chance(1) ? randomType(dice, 0) : type))
    if (trait) args.push(principalValue(DEPLOYER + dice.pick(PAYERS)))
    return { kind: 'call', contract, function: name, args, sender: dice.chance(80) ? DEPLOYER : dice.pick(ACCOUNTS) }
  })
  const funding = `(stx-transfer? u40 tx-sender .${contract})`
  return { writer, calls, source: ['(use-trait payer .traits.payer)', funding, ...writer.definitions].join('\n') }
}

const TOKEN = /u?"(?:\\.|[^"\\])*"|[(){},]|[^\s(){},]+/g
const STRAYS = 'none true tx-sender (list) len get ok concat fold + is-eq let unwrap-panic print merge u1 -1'.split(' ')

/** Breaks one expression of the last definition: replaces, drops or repeats it. Some mutants are still well typed. */
function mutate(writer: Writer, source: string): string {
  const { dice } = writer
  const from = source.lastIndexOf('\n')
  const tokens = source.slice(from).match(TOKEN) ?? []
  const start = dice.pick(tokens.flatMap((token, index) => (index > 4 && !/^[)},]|:$/.test(token) ? index : [])))
  let end = start
  for (let open = 0; end === start || open > 0; end++) {
    open += Number(/^[({]$/.test(tokens[end] ?? '')) - Number(/^[)}]$/.test(tokens[end] ?? ')'))
  }
  const target = tokens.slice(start, end).join(' ')
  const replacement = dice.pick([
    writer.literal(randomType(dice)),
    writer.literal(randomType(dice)),
    dice.pick(STRAYS),
    dice.pick(tokens.filter((token) => /^[a-z][\w?!-]*$/.test(token))),
    `(some ${target})`,
    `${target} ${target}`,
    '',
  ])
  return `${source.slice(0, from)}\n${[...tokens.slice(0, start), replacement, ...tokens.slice(end)].join(' ')}`
}

const CASES_PER_CONTRACT = 6
const MUTANTS_PER_CONTRACT = 2

/** The same seed gives the same session. Each of its `rounds` is a contract of several cases, and some mutants. */
export function generateSession(seed: number, rounds = 40): Session {
  const dice = new Dice(seed)
  const epoch = EPOCHS[seed % EPOCHS.length] ?? 4
  const versions = clarityVersions.filter((version) => firstEpochOf[version] <= epoch)
  const pickVersion = () => dice.pick(dice.chance(55) ? versions.slice(-1) : versions)
  const steps: Step[] = Object.entries(LIBRARY).map(([contract, source]) => {
    return { kind: 'deploy', contract, source, version: pickVersion(), mutant: false }
  })
  for (let round = 0; round < rounds; round++) {
    const version = pickVersion()
    const { source, calls } = writeContract(dice, { epoch, version, blocks: true }, `c${round}`, CASES_PER_CONTRACT)
    steps.push({ kind: 'deploy', contract: `c${round}`, source, version, mutant: false }, ...calls)
    for (let index = 0; index < MUTANTS_PER_CONTRACT; index++) {
      const contract = `m${round}-${index}`
      const original = writeContract(dice, { epoch, version, blocks: false }, contract, 1)
      steps.push({ kind: 'deploy', contract, source: mutate(original.writer, original.source), version, mutant: true })
      steps.push(...original.calls)
    }
  }
  return { epoch, steps }
}
