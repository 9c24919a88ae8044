import { fromHex } from '@quoin/serialization'
import {
  constantInstruction,
  encodeFields,
  type Instruction,
  type LockupScript,
  type Value,
} from '@quoin/serialization/ralph'
import type { Assets } from '../../vm/world.js'
import { DUST_AMOUNT } from '../amounts.js'
import { withBytecode } from './codec.js'
import { entryScript } from './owners.js'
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

const u256 = (value: bigint): Instruction => constantInstruction({ type: 'U256', value })
const bytes = (value: Uint8Array): Instruction => ({ op: 'BytesConst', value })
const address = (value: LockupScript): Instruction => ({ op: 'AddressConst', value })

/** The instructions that let the next call spend some of an address's assets. */
export function approvalOf(owner: LockupScript, { amount, tokens }: Assets): Instruction[] {
  return [
    address(owner),
    ...tokens.map((): Instruction => ({ op: 'Dup' })),
    u256(amount),
    { op: 'ApproveAlph' },
    ...tokens.flatMap((token): Instruction[] => [bytes(fromHex(token.id)), u256(token.amount), { op: 'ApproveToken' }]),
  ]
}

function creation(deployer: LockupScript, issue: Deployment['issue']): Instruction[] {
  if (!issue) return [{ op: 'CreateContract' }, { op: 'Pop' }]
  if (!issue.to) return [u256(issue.amount), { op: 'CreateContractWithToken' }, { op: 'Pop' }]
  return [
    u256(issue.amount),
    address(issue.to),
    { op: 'CreateContractAndTransferToken' },
    { op: 'Pop' },
    address(deployer),
    address(issue.to),
    u256(DUST_AMOUNT),
    { op: 'TransferAlph' },
  ]
}

/** The script with which a node deploys a contract, byte for byte. */
export function deployScript(deployer: LockupScript, deployment: Deployment): TxScript {
  const { bytecode, immutableFields, mutableFields, assets, issue } = deployment
  const code = [bytecode, encodeFields(immutableFields), encodeFields(mutableFields)].map(bytes)
  return withBytecode(entryScript([...approvalOf(deployer, assets), ...code, ...creation(deployer, issue)], true))
}

/** What the deployer hands to the script: the contract's assets, and the dust that carries tokens issued to someone. */
export function deployAssets({ assets, issue }: Deployment): Assets {
  return issue?.to ? { amount: assets.amount + DUST_AMOUNT, tokens: assets.tokens } : assets
}
