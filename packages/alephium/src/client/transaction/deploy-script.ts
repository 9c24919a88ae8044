import { type EntryInstruction, encodeFields, type LockupScript, type Value } from '@quoin/serialization/ralph/internal'
import type { Assets } from '../../vm/world.js'
import { DUST_AMOUNT } from '../amounts.js'
import { approvalOf, clientScript, pushAddress, pushBytes, pushU256 } from './scripts.js'
import type { TxScript } from './types.js'

export interface Deployment {
  readonly bytecode: Uint8Array
  readonly immutableFields: readonly Value[]
  readonly mutableFields: readonly Value[]
  /** What the contract starts with, its deposit included. */
  readonly assets: Assets
  /** The contract's own token. It keeps the supply, unless `to` is given. */
  readonly issue?: { readonly amount: bigint; readonly to?: LockupScript | undefined } | undefined
}

function creation(deployer: LockupScript, issue: Deployment['issue']): EntryInstruction[] {
  if (!issue) return [{ op: 'CreateContract' }, { op: 'Pop' }]
  if (!issue.to) return [pushU256(issue.amount), { op: 'CreateContractWithToken' }, { op: 'Pop' }]
  return [
    pushU256(issue.amount),
    pushAddress(issue.to),
    { op: 'CreateContractAndTransferToken' },
    { op: 'Pop' },
    pushAddress(deployer),
    pushAddress(issue.to),
    pushU256(DUST_AMOUNT),
    { op: 'TransferAlph' },
  ]
}

/** The script with which a node deploys a contract, byte for byte. */
export function deployScript(deployer: LockupScript, deployment: Deployment): TxScript {
  const { bytecode, immutableFields, mutableFields, assets, issue } = deployment
  const code = [bytecode, encodeFields(immutableFields), encodeFields(mutableFields)].map(pushBytes)
  return clientScript([...approvalOf(deployer, assets), ...code, ...creation(deployer, issue)], true)
}

/** What the deployer hands to the script: the contract's assets, and the dust that carries tokens issued to someone. */
export function deployAssets({ assets, issue }: Deployment): Assets {
  return issue?.to ? { amount: assets.amount + DUST_AMOUNT, tokens: assets.tokens } : assets
}
