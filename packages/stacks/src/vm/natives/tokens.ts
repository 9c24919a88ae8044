import {
  type ClarityValue,
  encodedSize,
  MAX_UINT,
  NONE,
  principalType,
  principalValue,
  someValue,
  uintType,
  uintValue,
} from '@quoin/serialization/clarity/internal'
import { describeClarity } from '../../client/convert.js'
import type { CostName } from '../../costs/index.js'
import { halt } from '../halts.js'
import { nth, principalOf, uintOf } from '../operands.js'
import type { Run } from '../run.js'
import { evaluateEach, type Native, type Natives } from '../site.js'
import type { FungibleToken, NonFungibleToken } from '../storage.js'
import { errorCode, OK_TRUE } from './shapes.js'

type Values = readonly ClarityValue[]

/** The memory that writing one balance takes. */
const BALANCE_BYTES = principalType.size + uintType.size

function fungible(
  cost: CostName,
  arity: number,
  apply: (token: FungibleToken, values: Values, run: Run) => ClarityValue,
): Native {
  return {
    arity,
    compile(site) {
      const token = site.defined(site.contract.fungibleTokens)
      const operands = site.allBorrowed(1)
      const price = site.prices[cost]
      return (run, locals) => {
        run.meter.pay(price)
        return apply(token, evaluateEach(run, locals, operands), run)
      }
    },
  }
}

function supplyOf(token: FungibleToken): bigint {
  return token.supply.get() ?? halt('Internal', `${token.asset} did not exist in that block`)
}

function mint(token: FungibleToken, values: Values, run: Run): ClarityValue {
  const [amount, to] = [uintOf(nth(values, 0)), principalOf(nth(values, 1))]
  if (amount === 0n) return errorCode(1)
  const { asset, maxSupply } = token
  const supply = supplyOf(token) + amount
  if (supply > MAX_UINT) halt('ArithmeticOverflow', `the supply of ${asset} would be too large a uint`)
  if (maxSupply !== undefined && supply > maxSupply) {
    halt('SupplyOverflow', `the supply of ${asset} would be ${supply}, over its limit of ${maxSupply}`)
  }
  run.meter.keep(BALANCE_BYTES)
  token.supply.set(supply)
  token.balances.set(to, token.balanceOf(to) + amount)
  run.move({ kind: 'ft', asset, from: null, to, amount })
  return OK_TRUE
}

function transfer(token: FungibleToken, values: Values, run: Run): ClarityValue {
  const [amount, from, to] = [uintOf(nth(values, 0)), principalOf(nth(values, 1)), principalOf(nth(values, 2))]
  if (amount === 0n) return errorCode(3)
  if (from === to) return errorCode(2)
  const balance = token.balanceOf(from)
  if (balance < amount) return errorCode(1)
  run.meter.keep(2 * BALANCE_BYTES)
  token.balances.set(from, balance - amount)
  token.balances.set(to, token.balanceOf(to) + amount)
  run.move({ kind: 'ft', asset: token.asset, from, to, amount })
  return OK_TRUE
}

function burn(token: FungibleToken, values: Values, run: Run): ClarityValue {
  const [amount, from] = [uintOf(nth(values, 0)), principalOf(nth(values, 1))]
  const balance = token.balanceOf(from)
  if (amount === 0n || balance < amount) return errorCode(1)
  const supply = supplyOf(token)
  if (supply < amount) halt('SupplyUnderflow', `the supply of ${token.asset} is ${supply}, less than ${amount}`)
  run.meter.keep(BALANCE_BYTES)
  token.supply.set(supply - amount)
  token.balances.set(from, balance - amount)
  run.move({ kind: 'ft', asset: token.asset, from, to: null, amount })
  return OK_TRUE
}

/** What a built-in decides, given a token's owner and its other arguments: an answer, or the next owner. */
type Verdict = ClarityValue | { readonly kind: 'assign'; readonly to: string | undefined }

function nonFungible(
  cost: CostName,
  arity: number,
  decide: (owner: string | undefined, parties: readonly string[]) => Verdict,
): Native {
  return {
    arity,
    compile(site) {
      const collection = site.defined(site.contract.nonFungibleTokens)
      const [first, rest, copyId] = [site.borrowed(1), site.allBorrowed(2), site.copier(1)]
      const { epoch } = site
      const price = site.prices[cost]
      // The chain charges a burn twice: once before its arguments, and once for the id.
      const paysAhead = cost === 'nftBurn'
      return (run, locals) => {
        if (paysAhead) run.meter.pay(price)
        const id = first(run, locals)
        const parties = evaluateEach(run, locals, rest)
        const size = epoch < 2.05 ? collection.type.size : encodedSize(id)
        run.meter.pay(price, size)
        const owner = collection.ownerOf(id, epoch)
        const verdict = decide(owner, parties.map(principalOf))
        if (verdict.kind !== 'assign') return verdict
        run.meter.keep(principalType.size + size)
        copyId(run, id)
        return reassign(run, collection, id, owner, verdict.to)
      }
    },
  }
}

function reassign(
  run: Run,
  collection: NonFungibleToken,
  token: ClarityValue,
  from?: string,
  to?: string,
): ClarityValue {
  collection.assign(token, to)
  const { asset } = collection
  run.move({ kind: 'nft', asset, from: from ?? null, to: to ?? null, amount: 1n, token, id: describeClarity(token) })
  return OK_TRUE
}

function handOver(owner: string | undefined, from: string | undefined, to: string | undefined): Verdict {
  if (owner === undefined) return errorCode(3)
  return owner === from ? { kind: 'assign', to } : errorCode(1)
}

export const TOKENS: Natives = {
  'ft-mint?': fungible('ftMint', 3, mint),
  'ft-transfer?': fungible('ftTransfer', 4, transfer),
  'ft-burn?': fungible('ftBurn', 3, burn),
  'ft-get-balance': fungible('ftBalance', 2, (token, values) =>
    uintValue(token.balanceOf(principalOf(nth(values, 0)))),
  ),
  'ft-get-supply': fungible('ftGetSupply', 1, (token) => uintValue(supplyOf(token))),
  'nft-mint?': nonFungible('nftMint', 3, (owner, [to]) =>
    owner === undefined ? { kind: 'assign', to } : errorCode(1),
  ),
  'nft-transfer?': nonFungible('nftTransfer', 4, (owner, [from, to]) =>
    from === to ? errorCode(2) : handOver(owner, from, to),
  ),
  'nft-burn?': nonFungible('nftBurn', 3, (owner, [from]) => handOver(owner, from, undefined)),
  'nft-get-owner?': nonFungible('nftOwner', 2, (owner) =>
    owner === undefined ? NONE : someValue(principalValue(owner)),
  ),
}
