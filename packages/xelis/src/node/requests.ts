import { fromHex, unsupported } from '@quoin/serialization'
import { decodeModule, formatAddress, parseAddress, valueFromJson } from '@quoin/serialization/silex/internal'
import type { Funding, Intent, Permission } from '../client/intent.js'
import { readHash, readList, readU64, unexpected } from '../client/network/json.js'
import type { Params } from './json-rpc.js'

export const readAddress = (json: unknown): string => formatAddress(parseAddress(String(json)))

function readChunk(json: unknown): number {
  const id = Number(readU64(json, 'a chunk id'))
  if (id > 0xffff) throw unexpected('a chunk id to be a u16')
  return id
}

/** `{ specific: […] }` or `{ exclude: […] }`. */
function readSelection<Item>(json: unknown, read: (item: unknown) => Item): { specific: Item[] } | { exclude: Item[] } {
  const { specific, exclude }: Params = Object(json)
  if (Array.isArray(specific)) return { specific: specific.map(read) }
  if (Array.isArray(exclude)) return { exclude: exclude.map(read) }
  throw unexpected('a permission')
}

function readPermission(json: unknown): Permission {
  if (json === 'none' || json === 'all') return json
  return readSelection(json, (call) => {
    const { contract, chunk }: Params = Object(call)
    return {
      contract: readHash(contract, 'contract'),
      chunk: chunk === 'all' ? chunk : readSelection(chunk, readChunk),
    }
  })
}

/** A wallet's deposit has `amount`, and a daemon's has `public`. */
function readFunding({ max_gas, deposits = {} }: Params): Funding {
  const entries = Object.entries(Object(deposits)).map(([asset, deposit]) => {
    const { amount, public: open, private: hidden }: Params = Object(deposit)
    if (hidden) throw unsupported('A private deposit on a devnet')
    return [readHash(asset, 'an asset'), readU64(amount ?? open, 'a deposit')] as const
  })
  return { maxGas: Number(readU64(max_gas, 'max_gas')), deposits: new Map(entries) }
}

export function readInvoke(json: Params): Intent & { readonly kind: 'invoke' } {
  return {
    kind: 'invoke',
    contract: readHash(json.contract, 'contract'),
    chunk: readChunk(json.entry_id),
    args: readList(json.parameters, 'parameters').map((each, index) => valueFromJson(each, `parameters[${index}]`)),
    permission: readPermission(json.permission),
    ...readFunding(json),
  }
}

/** Both the shape of wallets up to v1.24, and the one from v1.25. */
function readDeploy({ contract, module, contract_version, invoke }: Params): Intent {
  const bare = contract === undefined
  if (bare && contract_version !== 'v1') throw unsupported('Contract version V0')
  const decoded = decodeModule(fromHex(String(contract ?? module)), { bare })
  return { kind: 'deploy', module: decoded, constructs: invoke ? readFunding(Object(invoke)) : undefined }
}

function readTransfers(json: unknown): Intent {
  const transfers = readList(json, 'transfers').map(({ destination, asset, amount, extra_data }) => {
    if (extra_data) throw unsupported('Extra data in a transfer on a devnet')
    return { to: readAddress(destination), asset: readHash(asset, 'asset'), amount: readU64(amount, 'amount') }
  })
  return { kind: 'transfer', transfers }
}

/** The parameters of `build_transaction`. */
export function readIntent({ invoke_contract, deploy_contract, transfers, fee: given }: Params): Intent {
  const { fixed }: Params = Object(given)
  const fee = fixed === undefined ? undefined : readU64(fixed, 'fee')
  if (invoke_contract) return { ...readInvoke(Object(invoke_contract)), fee }
  if (deploy_contract) return { ...readDeploy(Object(deploy_contract)), fee }
  if (transfers) return { ...readTransfers(transfers), fee }
  throw unsupported('A transaction other than invoke_contract, deploy_contract or transfers on a devnet')
}
