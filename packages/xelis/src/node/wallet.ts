import { fromHex, toHex, unsupported } from '@quoin/serialization'
import { XEL } from '../client/names.js'
import { quoteLongIntegers, readHash, readU64, writeJson } from '../client/network/json.js'
import { admit, rejected } from '../ledger/admission.js'
import type { Transaction } from '../ledger/blocks.js'
import type { Chain } from '../ledger/chain.js'
import type { Methods, Params } from './json-rpc.js'
import { readAddress, readIntent } from './requests.js'

/** A devnet's wallets make no proofs. What they give as a transaction's hex is the request, after this mark. */
const MARK = '71756f696e01'

/** Runs a transaction and mines its block, or leaves the chain as it was. */
export function include(chain: Chain, transaction: Transaction): void {
  const before = chain.journal.snapshot()
  try {
    chain.apply(transaction)
    chain.mine()
  } catch (error) {
    chain.journal.restore(before)
    throw error
  }
}

function prepare(chain: Chain, from: string, params: Params): Transaction {
  const transaction = chain.prepare(from, readIntent(params))
  if (readU64(params.nonce ?? transaction.nonce, 'nonce') === BigInt(transaction.nonce)) return transaction
  throw rejected(`its nonce is ${params.nonce}, and the account's next is ${transaction.nonce}`)
}

/** The transaction in the `data` of `submit_transaction`. */
export function unpack(chain: Chain, data: unknown): Transaction {
  const raw = () =>
    unsupported('A raw transaction on a devnet', 'it cannot verify proofs; build it with one of its wallets')
  if (typeof data !== 'string' || !data.startsWith(MARK)) throw raw()
  let params: Params
  try {
    params = Object(JSON.parse(quoteLongIntegers(new TextDecoder().decode(fromHex(data.slice(MARK.length))))))
  } catch {
    throw raw()
  }
  return prepare(chain, readAddress(params.source), params)
}

export function describeTransaction({ id, from, fee, nonce }: Transaction): object {
  return { hash: id, source: from, fee, fee_limit: fee, nonce }
}

/** The wallet of one account. It answers as one from v1.25, which keeps a module's parameter types in a deploy. */
export function walletMethods(chain: Chain, address: string): Methods {
  return {
    get_version: () => '1.25.0-quoin',
    get_network: () => 'devnet',
    get_address: () => address,
    get_nonce: () => chain.nonceOf(address),
    get_topoheight: () => chain.head.height,
    is_online: () => true,
    get_balance: ({ asset }) => chain.world.balance(address, readHash(asset ?? XEL, 'asset')),
    estimate_fees: (params) => prepare(chain, address, params).fee,
    build_transaction(params) {
      const transaction = prepare(chain, address, params)
      if (params.broadcast === false) admit(chain.world, transaction, chain.head.height + 1, false)
      else include(chain, transaction)
      const { invoke_contract, deploy_contract, transfers } = params
      const request = {
        invoke_contract,
        deploy_contract,
        transfers,
        source: address,
        nonce: transaction.nonce,
        fee: { fixed: transaction.fee },
      }
      const hex = params.tx_as_hex ? MARK + toHex(new TextEncoder().encode(writeJson(request))) : undefined
      return { ...describeTransaction(transaction), tx_as_hex: hex }
    },
  }
}
