import { QuoinError } from '@quoin/serialization'
import { encodeModule, sizeOf } from '@quoin/serialization/silex/internal'
import type { Funding, Intent } from '../client/intent.js'
import { XEL } from '../client/names.js'
import { FEES, LIMITS } from '../release/limits.js'
import { argumentsFit, findFault } from '../vm/validation.js'
import type { Transaction } from './blocks.js'
import type { World } from './world.js'

export function rejected(reason: string): QuoinError<'TRANSACTION_REJECTED', { readonly reason: string }> {
  return new QuoinError('TRANSACTION_REJECTED', `The node would reject the transaction: ${reason}`, { reason })
}

/** About what the proofs and the signature of a transaction with one asset take. A devnet's have none to measure. */
const ENVELOPE_BYTES = 1200

function sizeOfContent(intent: Intent): number {
  if (intent.kind === 'deploy') return encodeModule(intent.module).length
  return intent.kind === 'invoke' ? intent.args.reduce((total, argument) => total + sizeOf(argument), 0) : 0
}

/** The fee of a transaction apart from gas: the one that it names, or else the least at the chain's base rate. */
export function feeFor(world: World, intent: Intent): bigint {
  const size = sizeOfContent(intent)
  const limit = intent.kind === 'invoke' ? LIMITS.parameterBytes : LIMITS.transactionBytes - ENVELOPE_BYTES
  if (size > limit) throw rejected(`it carries ${size} bytes, and the limit is ${limit}`)
  let least = Math.ceil((ENVELOPE_BYTES + size) / 1024) * FEES.perKilobyte
  if (intent.kind === 'transfer')
    for (const { to } of intent.transfers) least += FEES.perTransfer + (world.knows(to) ? 0 : FEES.newAccount)
  if (intent.fee !== undefined && intent.fee < least) throw rejected(`its fee must be at least ${least}`)
  return intent.fee ?? BigInt(least)
}

const fundingOf = (intent: Intent): Funding | undefined =>
  intent.kind === 'invoke' ? intent : intent.kind === 'deploy' ? intent.constructs : undefined

/** The XEL that a transaction costs before any gas comes back. */
export function upfront({ intent, fee }: Transaction): bigint {
  return fee + BigInt((fundingOf(intent)?.maxGas ?? 0) + (intent.kind === 'deploy' ? FEES.deploy : 0))
}

function checkFunds(world: World, transaction: Transaction): void {
  const { from, intent } = transaction
  const check = (asset: string, amount: bigint): void => {
    const held = world.balance(from, asset)
    if (held < amount)
      throw rejected(`${from} holds ${held} of ${asset === XEL ? 'XEL' : asset}, and it needs ${amount}`)
  }
  const sent =
    intent.kind === 'transfer'
      ? intent.transfers.map(({ asset, amount }) => [asset, amount] as const)
      : fundingOf(intent)?.deposits
  const totals = new Map([[XEL, upfront(transaction)]])
  for (const [asset, amount] of sent ?? []) totals.set(asset, (totals.get(asset) ?? 0n) + amount)
  for (const [asset, amount] of totals) check(asset, amount)
}

/** Throws what a node would refuse a transaction for. `isExposed` lets it call a function that is no entry. */
export function admit(world: World, transaction: Transaction, height: number, isExposed: boolean): void {
  const { from, intent } = transaction
  const { maxGas = 0, deposits } = fundingOf(intent) ?? {}
  if (!from.startsWith('xet:')) throw rejected('its sender is not an account of this network')
  if (maxGas > LIMITS.gas) throw rejected(`its gas may be at most ${LIMITS.gas}`)
  if (deposits?.size && (deposits.size > LIMITS.deposits || [...deposits.values()].includes(0n)))
    throw rejected('a deposit is 0, or there are too many')
  if (intent.kind === 'invoke') {
    const contract = world.contracts.get(intent.contract)
    const access = contract?.code.module.chunks[intent.chunk]?.access
    if (!contract) throw rejected(`there is no contract ${intent.contract}`)
    if (contract.deployedAt === height) throw rejected('a contract cannot be called in the block that deploys it')
    if (!access || (access.kind !== 'entry' && !isExposed)) throw rejected(`chunk ${intent.chunk} is not an entry`)
    if ('parameters' in access && !argumentsFit(access.parameters, intent.args))
      throw rejected(`the arguments do not fit chunk ${intent.chunk}`)
  } else if (intent.kind === 'deploy') {
    const fault = findFault(intent.module)
    if (fault)
      throw rejected(
        `the module is invalid: ${fault.problem}${fault.chunk === undefined ? '' : ` (chunk ${fault.chunk})`}`,
      )
    const hasHook = intent.module.chunks.some(({ access }) => access.kind === 'hook')
    if (hasHook !== (intent.constructs !== undefined))
      throw rejected('it must invoke the constructor exactly if there is one')
  } else if (
    intent.transfers.length === 0 ||
    intent.transfers.some(({ to }) => to === from || !to.startsWith('xet:'))
  ) {
    throw rejected('a transfer must go to another account of this network')
  }
  checkFunds(world, transaction)
}
