import { assetOf } from '../../client/assets.js'
import { XEL } from '../../client/names.js'
import { MAX } from '../../release/integers.js'
import { FEES, LIMITS } from '../../release/limits.js'
import { refused } from '../../vm/faults.js'
import { methodsOf, type Native, type Natives } from '../../vm/native.js'
import {
  asCells,
  asHandle,
  asInt,
  asText,
  bool,
  contains,
  dictionary,
  freeze,
  Handle,
  handle,
  int,
  look,
  NULL,
  type Slot,
  text,
} from '../../vm/values.js'
import { asAddress, asHash, dataSize, type Execution, hashValue } from '../execution.js'
import type { Asset } from '../world.js'

class AssetHandle extends Handle {}

export const amountOrNull = (amount: bigint | number | undefined): Slot =>
  amount === undefined ? NULL : int('u64', amount)

const found = (run: Execution, hash: string): Slot =>
  run.world.assets.has(hash) ? handle(new AssetHandle('Asset', hash)) : NULL

function onAsset(act: (asset: Asset, run: Execution, hash: string, argument: Slot) => Slot): Native<Execution> {
  return (run, slot, argument = NULL) => {
    const hash = asHandle(AssetHandle, slot).key ?? ''
    const asset = run.world.assets.get(hash)
    if (!asset) throw refused('Asset not found in cache')
    return act(asset, run, hash, argument)
  }
}

/** The variants of MaxSupplyMode are None, Fixed and Mintable. */
function supplyOf(mode: Slot): Pick<Asset, 'maxSupply' | 'mintable'> {
  const [variant = NULL, limit = NULL] = asCells(mode).map((cell) => cell.value)
  const index = asInt('u8', variant)
  if (index > 2n) throw refused('Invalid type')
  return { maxSupply: index === 0n ? undefined : asInt('u64', limit), mintable: index !== 1n }
}

export function burn(run: Execution, asset: string, amount: bigint): void {
  run.move(run.self, null, asset, amount)
  run.log('burn', { asset, amount })
}

const create: Native<Execution> = (run, id, ...details) => {
  const [name = '', ticker = ''] = details.slice(0, 2).map(asText)
  const supply = supplyOf(details[3] ?? NULL)
  if (supply.maxSupply === 0n) throw refused('Max supply cannot be zero')
  if (ticker.length > 8) throw refused('Asset ticker is too long')
  if (!/^[A-Z\d]{2,}$/.test(ticker)) throw refused('Asset ticker must be ASCII only')
  if (name.length > 255) throw refused('Asset name is too long')
  if (!/^[A-Za-z\d][A-Za-z\d ]*[A-Za-z\d]$/.test(name)) throw refused('Asset name must be ASCII only')
  if (!run.affords(XEL, BigInt(FEES.newAsset)))
    throw refused('Insufficient XEL funds in contract balance for token creation')
  const origin = { creator: run.self, id: asInt('u64', id), owner: run.self }
  const asset = assetOf(run.self, origin.id)
  if (run.world.assets.has(asset)) return NULL
  run.world.assets.set(asset, {
    name,
    ticker,
    decimals: Number(asInt('u8', details[2] ?? NULL)),
    ...supply,
    supply: 0n,
    origin,
  })
  burn(run, XEL, BigInt(FEES.newAsset))
  if (!supply.mintable) run.move(null, run.self, asset, supply.maxSupply ?? 0n)
  run.log('new_asset', { asset })
  return found(run, asset)
}

/** A new account is charged for even where the transfer then fails. */
const transfer: Native<Execution> = (run, address, amountSlot, assetSlot, attached) => {
  const payload = attached && freeze(look(attached))
  if (payload && (contains(look(attached), 'handle') || dataSize(payload) > LIMITS.payload)) return bool(false)
  if (payload) run.charge(dataSize(payload) * FEES.perPayloadByte)
  const [destination, amount, asset] = [asAddress(address), asInt('u64', amountSlot), asHash(assetSlot)]
  if (!run.world.knows(destination)) run.charge(FEES.newAccount)
  if (destination.startsWith('xel:') || !run.affords(asset, amount)) return bool(false)
  run.move(run.self, destination, asset, amount)
  run.log(payload ? 'transfer_payload' : 'transfer', { amount, asset, destination, ...(payload && { payload }) })
  return bool(true)
}

export const ASSETS: Natives<Execution> = {
  transfer,
  transfer_payload: transfer,
  transfer_contract(run, contract, amountSlot, assetSlot) {
    const [destination, amount, asset] = [asHash(contract), asInt('u64', amountSlot), asHash(assetSlot)]
    if (!run.world.contracts.has(destination) || !run.affords(asset, amount)) return bool(false)
    run.move(run.self, destination, asset, amount)
    run.log('transfer_contract', { amount, asset, destination })
    return bool(true)
  },
  burn(run, amountSlot, assetSlot) {
    const [amount, asset] = [asInt('u64', amountSlot), asHash(assetSlot)]
    if (!run.affords(asset, amount)) return bool(false)
    burn(run, asset, amount)
    return bool(true)
  },
  get_xelis_asset: () => hashValue(XEL),
  get_cost_per_asset: () => int('u64', FEES.newAsset),
  get_deposit_for_asset: (run, asset) => amountOrNull(run.instance.deposits.get(asHash(asset))),
  get_deposits: (run) =>
    dictionary([...run.instance.deposits].map(([asset, amount]) => [hashValue(asset), int('u64', amount)])),
  get_balance_for_asset: (run, asset) => amountOrNull(run.world.holding(run.self, asHash(asset))),
  get_contract_balance_for_asset: (run, contract, asset) =>
    amountOrNull(run.world.holding(asHash(contract), asHash(asset))),

  'MaxSupplyMode.get_max_supply': (_, mode) => amountOrNull(supplyOf(mode).maxSupply),
  'MaxSupplyMode.is_mintable': (_, mode) => bool(supplyOf(mode).mintable),
  'Asset::create': create,
  'Asset::get_by_id': (run, id) => found(run, assetOf(run.self, asInt('u64', id))),
  'Asset::get_by_hash': (run, hash) => found(run, asHash(hash)),
  ...methodsOf('Asset', {
    get_name: onAsset(({ name }) => text(name)),
    get_ticker: onAsset(({ ticker }) => text(ticker)),
    get_decimals: onAsset(({ decimals }) => int('u8', decimals)),
    get_supply: onAsset(({ supply }) => int('u64', supply)),
    get_max_supply: onAsset(({ maxSupply }) => amountOrNull(maxSupply)),
    get_hash: onAsset((_, __, hash) => hashValue(hash)),
    get_owner: onAsset(({ origin }) => hashValue(origin?.owner)),
    get_contract_hash: onAsset(({ origin }) => hashValue(origin?.owner)),
    get_creator: onAsset(({ origin }) => hashValue(origin?.creator)),
    get_creator_id: onAsset(({ origin }) => amountOrNull(origin?.id)),
    get_id: onAsset(({ origin }) => amountOrNull(origin?.id)),
    is_mintable: onAsset(({ mintable }) => bool(mintable)),
    is_read_only: onAsset(({ origin }, run) => bool(origin?.owner !== run.self)),
    mint: onAsset(({ origin, mintable, supply, maxSupply }, run, asset, slot) => {
      const amount = asInt('u64', slot)
      if (origin?.owner !== run.self || amount === 0n || !mintable) return bool(false)
      if (supply + amount > MAX.u64) throw refused('Overflow while minting supply')
      if (supply + amount > (maxSupply ?? MAX.u64)) return bool(false)
      run.move(null, run.self, asset, amount)
      run.log('mint', { asset, amount })
      return bool(true)
    }),
    transfer_ownership: onAsset((asset, run, hash, contract) => {
      const [{ origin }, owner] = [asset, asHash(contract)]
      if (origin?.owner !== run.self || owner === run.self || !run.world.contracts.has(owner)) return bool(false)
      run.world.assets.set(hash, { ...asset, origin: { ...origin, owner } })
      return bool(true)
    }),
  }),
}
