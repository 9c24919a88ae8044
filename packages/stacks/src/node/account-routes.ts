import { compareBytes } from '@quoin/serialization'
import { encodeValue } from '@quoin/serialization/clarity/internal'
import { splitAsset } from '../client/transaction/rules.js'
import type { Chainstate } from '../ledger/chainstate.js'
import type { Mempool } from '../ledger/mempool.js'
import { integerFrom, principalFrom } from './inputs.js'
import { valueJson } from './outputs.js'
import { badRequest, parsing, type Routes } from './router.js'

/** The indexer's routes for an account: nonces, token balances and the faucet. */
export function accountRoutes(chain: Chainstate, mempool: Mempool, fund: (address: string) => void): Routes {
  const confirmed = <Result>(read: () => Result) => chain.visit(chain.blocks.head.height, read)

  function noncesOf(address: string | undefined) {
    const principal = principalFrom('the principal', address)
    const unused = Number(confirmed(() => chain.accounts.get(principal).nonce))
    const pending = mempool.pendingNonces(principal).map(Number)
    const last = pending.at(-1)
    // As the indexer has it: the nonces strictly between the last confirmed one and the last pending one, highest first.
    const between =
      last === undefined || unused === 0
        ? []
        : Array.from({ length: Math.max(0, last - unused) }, (_, step) => last - 1 - step)
    return {
      next: Math.max(unused, (last ?? -1) + 1),
      lastConfirmed: unused === 0 ? null : unused - 1,
      lastPending: last ?? null,
      pending: between.filter((nonce) => pending.includes(nonce)),
      missing: between.filter((nonce) => !pending.includes(nonce)),
    }
  }

  /** Sorted by asset, then by the bytes of the id. */
  function tokensOf(principal: string) {
    const held = chain.machine
      .contracts()
      .flatMap((contract) => [...contract.nonFungibleTokens.values()])
      .flatMap(({ asset, tokens }) =>
        [...tokens.entries()].flatMap(([, { id, owner }]) => (owner === principal ? { asset, id } : [])),
      )
    held.sort((a, b) =>
      a.asset === b.asset ? compareBytes(encodeValue(a.id), encodeValue(b.id)) : a.asset < b.asset ? -1 : 1,
    )
    return held.map(({ asset, id }) => ({ asset_identifier: asset, value: valueJson(id) }))
  }

  return {
    'GET /extended/v1/address/*/nonces'({ params }) {
      const nonces = noncesOf(params[0])
      return {
        possible_next_nonce: nonces.next,
        last_executed_tx_nonce: nonces.lastConfirmed,
        last_mempool_tx_nonce: nonces.lastPending,
        detected_mempool_nonces: nonces.pending,
        detected_missing_nonces: nonces.missing,
      }
    },

    'GET /extended/v3/principals/*/nonces'({ params }) {
      const { next, lastConfirmed, lastPending, pending, missing } = noncesOf(params[0])
      return {
        next_nonce: next,
        last_confirmed_nonce: lastConfirmed,
        mempool: { last_nonce: lastPending, pending_nonces: pending, missing_nonces: missing },
      }
    },

    'GET /extended/v3/principals/*/balances/ft/*'({ params: [address, asset = ''] }) {
      const principal = principalFrom('the principal', address)
      const [contract, name] = parsing('the asset', () => splitAsset(asset))
      const balance = confirmed(() => chain.machine.contract(contract)?.fungibleTokens.get(name)?.balanceOf(principal))
      return { asset_identifier: asset, balance: String(balance ?? 0n) }
    },

    'GET /extended/v3/principals/*/balances/nft'({ params, query }) {
      const principal = principalFrom('the principal', params[0])
      const limit = integerFrom(query, 'limit', { least: 1, most: 200, usual: 100 })
      const tokens = confirmed(() => tokensOf(principal))
      const cursors = tokens.map(({ asset_identifier: asset, value }) => `${value.hex}:${asset}`)
      const cursor = query.get('cursor')
      const first = cursor === null ? 0 : cursors.indexOf(cursor)
      if (first < 0) throw badRequest('cursor does not name a token that the principal holds')
      const previous = first > 0 ? cursors[Math.max(0, first - limit)] : undefined
      const around = {
        current: cursors[first] ?? null,
        next: cursors[first + limit] ?? null,
        previous: previous ?? null,
      }
      return { total: tokens.length, limit, cursor: around, results: tokens.slice(first, first + limit) }
    },

    // The balance is set in place, so there is no transaction to name.
    'POST /extended/v1/faucets/stx'({ query }) {
      fund(principalFrom('the address', query.get('address')))
      return { success: true }
    },
  }
}
