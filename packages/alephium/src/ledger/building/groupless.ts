import { GROUP_COUNT, type LockupScript } from '@quoin/serialization/ralph/internal'
import type { Owner } from '../../client/transaction/types.js'
import { type Assets, DUST_AMOUNT, MAX_GAS_PER_TRANSACTION, showAlph, type Token } from '../../vm/index.js'
import { amountOf, exactAlph, excessOf, isNothing, totalOf } from '../assets.js'
import type { BlockFlow } from '../block-flow.js'
import { attempt, cannotBuild, invalidRequest, LedgerError } from '../errors.js'
import { MAX_INPUTS } from '../limits.js'
import { checkDestinations, type Destination, dustFor, larger, needOf, smaller } from './assembly.js'
import { Coins, type Draft } from './coins.js'
import { checkGas, gasEstimator, priceOf } from './pricing.js'
import { buildScript, type ScriptRequest, scriptNeed, simulate } from './script.js'
import { buildTransfer } from './transfer.js'

// A groupless owner has an address in each group. Where one lacks funds, transactions from the others come first.

/** A transaction, and those that must be sent before it, in order. */
export interface Funded {
  readonly funding: readonly Draft[]
  readonly draft: Draft
}

/** The transfers so far, and what the home address still lacks after them. */
interface Plan {
  readonly funding: readonly Draft[]
  readonly lacking: Assets
}

/** An address in each group where it has one: in all four if it is groupless. */
export function inEveryGroup(address: LockupScript): LockupScript[] {
  return 'group' in address ? Array.from({ length: GROUP_COUNT }, (_, group) => ({ ...address, group })) : [address]
}

export function coinsInEveryGroup(flow: BlockFlow, owner: Owner): Coins[] {
  return inEveryGroup(owner.lockupScript).map((lockupScript) => new Coins(flow, { ...owner, lockupScript }))
}

const balanceOf = (coins: Coins): Assets => totalOf(coins.list())
const showTokens = (tokens: readonly Token[]): string[] => tokens.map(({ id, amount }) => `${id}: ${amount}`)

/** The part of some tokens that an address can give. */
function tokensAt(source: Coins, wanted: Assets): readonly Token[] {
  return excessOf(wanted, excessOf(wanted, balanceOf(source))).tokens
}

/** The ALPH that sending some tokens can take at most: dust on both sides, and gas. */
function overheadOf(source: Coins, tokenCount: number, inputs: number, gasPrice: bigint): bigint {
  return dustFor(2 * tokenCount + 1) + gasPrice * BigInt(gasEstimator(source)(inputs, 2 * tokenCount + 2))
}

function send(source: Coins, target: Coins, assets: Assets, gasPrice: bigint): Draft | undefined {
  const draft = attempt(() =>
    buildTransfer(source, [{ lockupScript: target.owner.lockupScript, ...assets }], { gasPrice }),
  )
  return draft instanceof LedgerError ? undefined : draft
}

/** Has one address send home as much as it can of what is lacking; `undefined` if it can send nothing. */
function drawOn(address: Coins, home: Coins, { funding, lacking }: Plan, gasPrice: bigint): Plan | undefined {
  const source = address.after(funding)
  const tokens = tokensAt(source, lacking)
  const dust = dustFor(tokens.length)
  const spare = balanceOf(source).amount - overheadOf(source, tokens.length, source.list().length, gasPrice)
  const amount = dust + larger(0n, smaller(spare, lacking.amount - dust))
  const draft = send(source, home, { amount, tokens }, gasPrice)
  return draft && { funding: [...funding, draft], lacking: excessOf(lacking, { amount, tokens }) }
}

/** An address may hold wanted tokens but not the ALPH to send them. Then another sends it that first. */
function drawOnStranded(address: Coins, all: readonly Coins[], home: Coins, plan: Plan, gasPrice: bigint) {
  const source = address.after(plan.funding)
  const tokenCount = tokensAt(source, plan.lacking).length
  const short = overheadOf(source, tokenCount, source.list().length + 1, gasPrice) - balanceOf(source).amount
  if (tokenCount === 0 || short <= 0n) return undefined
  const assets = { amount: larger(short, DUST_AMOUNT), tokens: [] }
  for (const sponsor of [...all.filter((other) => other !== address), home]) {
    const draft = send(sponsor.after(plan.funding), source, assets, gasPrice)
    if (draft) return drawOn(address, home, { ...plan, funding: [...plan.funding, draft] }, gasPrice)
  }
  return undefined
}

/** Richest first: in the first token that is paid, and then in ALPH. */
function byWealth(all: readonly Coins[], need: Assets): Coins[] {
  const tokenId = need.tokens[0]?.id ?? ''
  return all
    .map((coins) => ({ coins, ...balanceOf(coins) }))
    .sort((a, b) => Number(amountOf(b.tokens, tokenId) - amountOf(a.tokens, tokenId) || b.amount - a.amount))
    .map(({ coins }) => coins)
}

/** The choices among the three other groups, those with the fewest transactions first. */
const CHOICES = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]]

/** A payment from whichever group can afford it, or else from the richest, with funds from the others. */
export function buildGrouplessTransfer(
  flow: BlockFlow,
  owner: Owner,
  destinations: readonly Destination[],
  gasPrice = priceOf({}),
): Funded {
  const start = new Coins(flow, owner)
  const problem = attempt(() => {
    checkDestinations(start.group, destinations)
    checkGas({ gasPrice })
  })
  if (problem instanceof LedgerError) throw invalidRequest(problem.message)
  const need = needOf(destinations)
  const [home = start, ...others] = byWealth(coinsInEveryGroup(flow, owner), need)
  const pay = (coins: Coins): Draft => buildTransfer(coins, destinations, { gasPrice })
  for (const coins of [home, ...others]) {
    const draft = attempt(() => pay(coins))
    if (!(draft instanceof LedgerError)) return { funding: [], draft }
  }

  const largestFee = gasPrice * BigInt(gasEstimator(home)(MAX_INPUTS, need.outputCount))
  const unfunded: Plan = {
    funding: [],
    lacking: excessOf({ ...need, amount: need.amount + largestFee }, balanceOf(home)),
  }
  let plan = unfunded
  for (const choice of CHOICES) {
    const sources = others.filter((_, index) => choice.includes(index))
    plan = sources.reduce((sofar, source) => drawOn(source, home, sofar, gasPrice) ?? sofar, unfunded)
    if (isNothing(plan.lacking)) return { funding: plan.funding, draft: pay(home.after(plan.funding)) }
  }
  const { amount, tokens } = plan.lacking
  throw cannotBuild(
    `Not enough balance: ${[...(amount > 0n ? [exactAlph(amount)] : []), ...showTokens(tokens)].join(', ')}`,
  )
}

/** A script's transaction in the group of `home`, with funds from the owner's other groups if it needs them. */
export function buildGrouplessScript(home: Coins, { dustAmount = 0n, ...request }: ScriptRequest): Funded {
  const buildAndTry = (coins: Coins): Draft => {
    const draft = buildScript(coins, request)
    simulate(coins, draft, request.script)
    return draft
  }
  const unaided = attempt(() => buildAndTry(home))
  if (!(unaided instanceof LedgerError)) return { funding: [], draft: unaided }

  const gasPrice = priceOf(request)
  const need = scriptNeed({ ...request, dustAmount: dustAmount + gasPrice * BigInt(MAX_GAS_PER_TRANSACTION) })
  const others = coinsInEveryGroup(home.flow, home.owner).filter(({ group }) => group !== home.group)
  let plan: Plan = { funding: [], lacking: excessOf(need, balanceOf(home)) }
  for (const source of others) {
    if (isNothing(plan.lacking)) break
    plan = drawOn(source, home, plan, gasPrice) ?? drawOnStranded(source, others, home, plan, gasPrice) ?? plan
  }
  const { funding, lacking } = plan
  if (lacking.tokens.length > 0) {
    throw invalidRequest(`Not enough token balances, requires additional ${showTokens(lacking.tokens).join(',')}`)
  }
  if (lacking.amount === 0n) return { funding, draft: buildScript(home.after(funding), request) }
  const draft = attempt(() => buildAndTry(home.after(funding)))
  if (!(draft instanceof LedgerError)) return { funding, draft }
  throw invalidRequest(
    `Not enough ALPH balance, requires an additional ${showAlph(lacking.amount)}`,
    draft.details.script,
  )
}
