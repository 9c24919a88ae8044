import { toHex } from '@quoin/serialization'
import { groupOf, type LockupScript } from '@quoin/serialization/ralph/internal'
import { exactAlph, totalOf } from '../../ledger/assets.js'
import { asInput } from '../../ledger/entry.js'
import { type BlockFlow, inEveryGroup } from '../../ledger/index.js'
import { MAX_UTXOS_READ } from '../../ledger/limits.js'
import type { Utxo } from '../../ledger/utxos.js'
import type { ContractState, Token } from '../../vm/index.js'
import { hintOf, refOf } from '../archive.js'
import { failed, missingContract } from '../errors.js'
import { address } from '../inputs.js'
import { boolean, text } from '../readers.js'
import type { Routes } from '../request.js'
import { timeView, tokensView } from '../views.js'

function contractAt(flow: BlockFlow, contractId: Uint8Array): ContractState {
  const contract = flow.contracts.get(toHex(contractId))
  if (!contract) throw missingContract(toHex(contractId), 'SparseMerkleTrie')
  return contract
}

function utxosOf(flow: BlockFlow, owner: LockupScript, refusesTooMany = true): Utxo[] {
  const holdings = flow.utxos.of(owner)
  if (refusesTooMany && holdings.count > MAX_UTXOS_READ) {
    throw failed(
      'Your address has too many UTXOs and exceeds the API limit. Please consolidate your UTXOs, or run your own full node with a higher API limit.',
    )
  }
  return holdings
    .all()
    .sort((left, right) => (left.key < right.key ? -1 : 1))
    .slice(0, MAX_UTXOS_READ)
}

const ifAny = (tokens: readonly Token[]) => (tokens.length > 0 ? tokensView(tokens) : undefined)

export const ADDRESS_ROUTES: Routes = {
  'GET /addresses/{address}/balance': (request, { flow }) => {
    const owner = request.path('address', address)
    // A groupless address that names no group stands for all of them.
    const owners = request.path('address', text).includes(':') ? [owner] : inEveryGroup(owner)
    const outputs =
      owner.kind === 'p2c' ? [contractAt(flow, owner.contractId).output] : owners.flatMap((one) => utxosOf(flow, one))
    const now = flow.now()
    const total = totalOf(outputs)
    const locked = totalOf(outputs.filter(({ lockTime }) => lockTime > now))
    return {
      balance: String(total.amount),
      balanceHint: exactAlph(total.amount),
      lockedBalance: String(locked.amount),
      lockedBalanceHint: exactAlph(locked.amount),
      tokenBalances: ifAny(total.tokens),
      lockedTokenBalances: ifAny(locked.tokens),
      utxoNum: outputs.length,
    }
  },

  'GET /addresses/{address}/utxos': (request, { flow }) => {
    const owner = request.path('address', address)
    if (owner.kind === 'p2c') {
      const input = asInput(contractAt(flow, owner.contractId))
      return { utxos: [{ ref: refOf(input), amount: String(input.output.amount), tokens: ifAny(input.output.tokens) }] }
    }
    const utxos = utxosOf(flow, owner, request.optionalQuery('error-if-exceed-max-utxos', boolean))
    return {
      utxos: utxos.map(({ key, amount, tokens, lockTime, message }) => ({
        ref: { hint: hintOf(owner), key },
        amount: String(amount),
        tokens: ifAny(tokens),
        lockTime: timeView(lockTime),
        additionalData: toHex(message),
      })),
    }
  },

  'GET /addresses/{address}/group': (request, { flow }) => {
    const owner = request.path('address', address)
    if (owner.kind === 'p2c' && !flow.contracts.get(toHex(owner.contractId))) {
      throw failed('Group not found. Please check another broker')
    }
    return { group: groupOf(owner) }
  },
}
