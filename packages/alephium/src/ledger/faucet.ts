import { QuoinError, toHex } from '@quoin/serialization'
import { encodeLockupScript, formatAddress, hash, type LockupScript } from '@quoin/serialization/ralph/internal'
import { outputKey } from '../client/transaction/codec.js'
import { ALPH_ID, assetOutputs, CONTRACT_DEPOSIT, DUST_AMOUNT, MAX_TOKENS_PER_CONTRACT } from '../vm/index.js'
import { amountOf, exactAlph, withMessage } from './assets.js'
import type { BlockFlow } from './block-flow.js'

// Balances that a test reads and sets directly, with no transaction and no block.

function impossible(owner: LockupScript, rule: string): QuoinError {
  return new QuoinError('INVALID_VALUE', `${formatAddress(owner)} cannot have that balance: ${rule}`, {})
}

/** What an address or a contract holds of one asset, locked or not. */
export function balanceOf(flow: BlockFlow, owner: LockupScript, asset: string): bigint {
  if (owner.kind !== 'p2c') return flow.utxos.of(owner).balance(asset)
  const output = flow.contracts.get(toHex(owner.contractId))?.output
  return output === undefined ? 0n : asset === ALPH_ID ? output.amount : amountOf(output.tokens, asset)
}

function setContractBalance(flow: BlockFlow, owner: LockupScript, id: string, asset: string, amount: bigint): void {
  const contract = flow.contracts.get(id)
  if (!contract) throw impossible(owner, 'there is no such contract')
  const others = contract.output.tokens.filter((token) => token.id !== asset)
  const change = asset === ALPH_ID ? { amount } : { tokens: amount > 0n ? [...others, { id: asset, amount }] : others }
  const output = { ...contract.output, ...change }
  if (output.amount < CONTRACT_DEPOSIT) throw impossible(owner, `a contract keeps ${exactAlph(CONTRACT_DEPOSIT)}`)
  if (output.tokens.length > MAX_TOKENS_PER_CONTRACT) {
    throw impossible(owner, `a contract holds at most ${MAX_TOKENS_PER_CONTRACT} tokens`)
  }
  flow.contracts.set(id, { ...contract, output })
}

/** Replaces what an address or a contract holds of one asset. A token comes with its dust, which counts as ALPH. */
export function setBalance(flow: BlockFlow, owner: LockupScript, asset: string, amount: bigint): void {
  if (owner.kind === 'p2c') {
    setContractBalance(flow, owner, toHex(owner.contractId), asset, amount)
    return
  }
  const holdings = flow.utxos.of(owner)
  const replaced = [...holdings.of(asset)]
  const tokenDust = asset === ALPH_ID ? DUST_AMOUNT * BigInt(holdings.count - replaced.length) : 0n
  const assets =
    asset === ALPH_ID || amount === 0n
      ? { amount: amount - tokenDust, tokens: [] }
      : { amount: DUST_AMOUNT, tokens: [{ id: asset, amount }] }
  const outputs = assetOutputs(owner, assets)
  if (!outputs) {
    const rule = `its tokens hold ${exactAlph(tokenDust)}, and any more must be at least ${exactAlph(DUST_AMOUNT)}`
    throw impossible(owner, rule)
  }
  for (const utxo of replaced) flow.utxos.spend(utxo)
  const source = hash(encodeLockupScript(owner))
  for (const output of outputs) flow.utxos.add({ ...withMessage(output), key: outputKey(source, flow.nextSerial()) })
}
