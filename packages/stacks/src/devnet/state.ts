import type { StateQuery } from '@quoin/core/adapter'
import { QuoinError, quote, unsupported } from '@quoin/serialization'
import { MAX_UINT } from '@quoin/serialization/clarity/internal'
import { fromClarity, toClarity } from '../client/convert.js'
import { STX } from '../client/dialect.js'
import { splitAsset } from '../client/transaction/rules.js'
import { missingContract } from '../ledger/admission.js'
import type { Chainstate } from '../ledger/chainstate.js'
import { asHalt } from '../vm/halts.js'
import type { Contract } from '../vm/index.js'

// A contract's variables, maps and balances, read and set from outside at no cost.

function contractAt(chain: Chainstate, id: string): Contract {
  const contract = chain.machine.contract(id)
  if (contract) return contract
  throw new QuoinError('CONTRACT_NOT_FOUND', `On this devnet ${missingContract(id)}`, { address: id })
}

function missing(contract: string, kind: string, name: string): never {
  throw new QuoinError('ABI_MISMATCH', `${contract} has no ${kind} ${quote(name)}`, { address: contract, name })
}

/** The storage refuses a value that the client's ABI allows where the deployed contract is another one. */
function withAbi<Result>({ address, state }: StateQuery, access: () => Result): Result {
  try {
    return access()
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown
    const message = `${state.name} of ${address} does not have the client's type: ${Object(asHalt(thrown)).message}`
    throw new QuoinError('ABI_MISMATCH', message, { address, name: state.name })
  }
}

const mapAt = (chain: Chainstate, { address, state: { name } }: StateQuery) =>
  contractAt(chain, address).maps.get(name) ?? missing(address, 'map', name)
const variableAt = (chain: Chainstate, { address, state: { name } }: StateQuery) =>
  contractAt(chain, address).variables.get(name) ?? missing(address, 'variable', name)

export function readState(chain: Chainstate, query: StateQuery): { readonly value: unknown } | null {
  const { key, type } = query.state
  const stored = withAbi(query, () =>
    key ? mapAt(chain, query).read(toClarity(key, query.key)) : variableAt(chain, query).read(),
  )
  const value = key ? (stored?.value.kind === 'some' ? stored.value.value : undefined) : stored?.value
  return value ? { value: fromClarity(type, value) } : null
}

export function writeState(chain: Chainstate, query: StateQuery, entry: { readonly value: unknown } | null): void {
  const { key, type } = query.state
  withAbi(query, () => {
    if (!key) variableAt(chain, query).write(toClarity(type, entry?.value))
    else if (entry) mapAt(chain, query).write(toClarity(key, query.key), toClarity(type, entry.value))
    else mapAt(chain, query).delete(toClarity(key, query.key))
  })
}

/** Unlocked STX, the amount of a fungible token, or the number of non-fungible ones. */
export function balanceOf(chain: Chainstate, owner: string, asset: string): bigint {
  if (asset === STX) return chain.accounts.get(owner).unlocked
  const [id, name] = splitAsset(asset)
  const contract = contractAt(chain, id)
  const fungible = contract.fungibleTokens.get(name)
  if (fungible) return fungible.balanceOf(owner)
  const { tokens } = contract.nonFungibleTokens.get(name) ?? missing(id, 'token', name)
  return BigInt([...tokens.entries()].filter(([, token]) => token.owner === owner).length)
}

function checkSupply(asset: string, supply: bigint, most = MAX_UINT): bigint {
  if (supply <= most) return supply
  throw new QuoinError('INVALID_ARGUMENT', `The supply of ${asset} would be ${supply}, and ${most} is the most`, {
    path: 'amount',
  })
}

/** Mints or burns the difference, so that the supply stays the sum of the balances. */
export function setBalance(chain: Chainstate, owner: string, asset: string, amount: bigint): void {
  const change = amount - balanceOf(chain, owner, asset)
  if (asset === STX) {
    checkSupply(asset, chain.accounts.liquidSupply + change)
    chain.accounts.mint(owner, change)
    return
  }
  const [id, name] = splitAsset(asset)
  const token = contractAt(chain, id).fungibleTokens.get(name)
  if (!token) throw unsupported('Setting a balance of non-fungible tokens', 'mint or transfer them by their ids')
  token.supply.set(checkSupply(asset, (token.supply.get() ?? 0n) + change, token.maxSupply))
  token.balances.set(owner, amount)
}
