import { groupOf } from '@quoin/serialization/ralph/internal'
import { ownerOfKey } from '../../client/transaction/owners.js'
import type { Owner } from '../../client/transaction/types.js'
import {
  type BlockFlow,
  buildGrouplessTransfer,
  buildJointTransfer,
  buildSweep,
  buildTransfer,
  buildTransfers,
  Coins,
  coinsInEveryGroup,
  type Destination,
  type Draft,
} from '../../ledger/index.js'
import { badRequest } from '../errors.js'
import {
  amount,
  assetAddress,
  blockHash,
  destinations,
  gas,
  group,
  keyType,
  outputRefs,
  timestamp,
  u256,
} from '../inputs.js'
import { boolean, bytes, int, list, optional, record } from '../readers.js'
import { atBlock, type Routes } from '../request.js'
import { groupsView, signableView } from '../views.js'

export const SENDER_FIELDS = { fromPublicKey: bytes, fromPublicKeyType: optional(keyType) }

export const BUILD_FIELDS = {
  gasAmount: optional(gas),
  gasPrice: optional(u256),
  group: optional(group),
  targetBlockHash: optional(blockHash),
}

export const SWEEP_FIELDS = {
  toAddress: assetAddress,
  ...BUILD_FIELDS,
  maxAttoAlphPerUTXO: optional(amount),
  lockTime: optional(timestamp),
  utxosLimit: optional(int),
  sweepAlphOnly: optional(boolean),
}

export const transfer = record({ ...SENDER_FIELDS, destinations, utxos: optional(outputRefs), ...BUILD_FIELDS })
const sweep = record({ ...SENDER_FIELDS, ...SWEEP_FIELDS })
const payer = record({ ...SENDER_FIELDS, destinations, gasAmount: optional(gas), utxos: optional(outputRefs) })

type Sender = Pick<ReturnType<typeof transfer>, 'fromPublicKey' | 'fromPublicKeyType'>

export const senderOf = (sender: Sender, inGroup?: number): Owner =>
  ownerOfKey(sender.fromPublicKey, sender.fromPublicKeyType, inGroup)

type Kind = 'Transfer' | 'DeployContract' | 'ExecuteScript'

/** `funding` is given for a groupless sender, even where it is empty. */
export function builtView(kind: Kind, { transaction }: Draft, funding?: readonly Draft[]): object {
  return {
    type: `Build${funding ? 'Groupless' : 'Simple'}${kind}TxResult`,
    ...signableView(transaction),
    ...groupsView(transaction),
    fundingTxs: funding && (funding.length > 0 ? funding.map((draft) => builtView('Transfer', draft)) : null),
  }
}

interface Payment extends Partial<Omit<ReturnType<typeof transfer>, keyof Sender | 'destinations'>> {
  readonly destinations: readonly Destination[]
}

export function answerTransfer(flow: BlockFlow, owner: Owner, payment: Payment): object {
  const isGroupless = 'group' in owner.lockupScript
  if (isGroupless && payment.group === undefined) {
    const { draft, funding } = buildGrouplessTransfer(flow, owner, payment.destinations, payment.gasPrice)
    return builtView('Transfer', draft, funding)
  }
  const draft = buildTransfer(new Coins(flow, owner), payment.destinations, payment)
  return builtView('Transfer', draft, isGroupless ? [] : undefined)
}

export function answerSweep(flow: BlockFlow, owner: Owner, request: Omit<ReturnType<typeof sweep>, keyof Sender>) {
  const { toAddress: to, maxAttoAlphPerUTXO: below, utxosLimit: limit, sweepAlphOnly: alphOnly } = request
  const drafts = atBlock(flow, request.targetBlockHash, () => {
    const sources = request.group === undefined ? coinsInEveryGroup(flow, owner) : [new Coins(flow, owner)]
    return sources.flatMap((coins) => buildSweep(coins, { ...request, to, below, limit, alphOnly }))
  })
  const unsignedTxs = drafts.map(({ transaction }) => signableView(transaction))
  return { unsignedTxs, fromGroup: groupOf(owner.lockupScript), toGroup: groupOf(to) }
}

export const TRANSFER_ROUTES: Routes = {
  'POST /transactions/build': (request, { flow }) => {
    const body = request.body(transfer)
    return atBlock(flow, body.targetBlockHash, () => answerTransfer(flow, senderOf(body, body.group), body))
  },

  'POST /transactions/build-transfer-from-one-to-many-groups': (request, { flow }) => {
    const body = request.body(transfer)
    if (body.gasAmount !== undefined) {
      throw badRequest(
        'Explicit gas amount is not permitted, transfer-from-one-to-many-groups requires gas estimation.',
      )
    }
    const drafts = atBlock(flow, body.targetBlockHash, () =>
      buildTransfers(flow, senderOf(body), body.destinations, body),
    )
    return drafts.map((draft) => builtView('Transfer', draft))
  },

  'POST /transactions/build-multi-addresses': (request, { flow }) => {
    const body = request.body(
      record({ from: list(payer), gasPrice: optional(u256), targetBlockHash: optional(blockHash) }),
    )
    const payers = body.from.map((source) => ({ ...source, owner: senderOf(source) }))
    const draft = atBlock(flow, body.targetBlockHash, () => buildJointTransfer(flow, payers, body.gasPrice))
    return builtView('Transfer', draft)
  },

  'POST /transactions/sweep-address/build': (request, { flow }) => {
    const body = request.body(sweep)
    return answerSweep(flow, senderOf(body, body.group), body)
  },
}
