import { type Address, type Provider, type Signer, TransactionError } from '@quoin/core'
import {
  createQueue,
  type Options,
  type RawReceipt,
  type TransactionRequest,
  toAmount,
  writer,
} from '@quoin/core/adapter'
import { fromHex, toHex, unsupported } from '@quoin/serialization'
import { contractIdAt, formatAddress, groupOf } from '@quoin/serialization/ralph/internal'
import { contractAddressOf } from '../addresses.js'
import { ONE_ALPH } from '../amounts.js'
import { withMoreDust } from '../dust.js'
import { fullDialect } from '../full-dialect.js'
import { type Api, type Reply, refused } from '../network/api.js'
import { assetsJson, failureIn } from '../network/json.js'
import { withCodeId } from '../network/lookups.js'
import { apis } from '../network/provider.js'
import type { Signed } from '../network/receipt.js'
import { broadcast, confirmed, type Payload, submit } from '../network/submit.js'
import { invalidOption } from '../options.js'
import { callsOf, type Plan, planWith } from '../plan.js'
import { type KeyType, ownerOfKey, unlockBytesOfKey } from '../transaction/owners.js'
import type { Owner } from '../transaction/types.js'
import { unsentReceipt } from '../unsent.js'
import { type Checked, checkFunding, checkTransaction } from './verify.js'

export interface SignerOptions {
  readonly provider: Provider<'alephium'>
  /** The most that a write's fee may be, in attoALPH. The default is 0.5 ALPH: all the gas there is, at the least price. */
  readonly maxFee?: bigint | number
}

/** A key, wherever it is kept. */
export interface Key {
  readonly publicKey: Uint8Array
  readonly keyType: KeyType
  /** In hex. */
  sign(transaction: Pick<Checked, 'bytes' | 'id'>): string | Promise<string>
}

interface Sender {
  readonly api: Api
  readonly key: Key
  readonly owner: Owner
  readonly maxFee: bigint
}

/** Mainnet and testnet, which get code without `emit Debug`. */
const PUBLIC_NETWORKS = [0, 1]

/** By address, so that two signers for one key take turns too. */
const queues = /* @__PURE__ */ new WeakMap<Api, Map<string, ReturnType<typeof createQueue>>>()

function build({ api, key, owner }: Sender, plan: Plan, { group, signal }: Options): Promise<Reply | string> {
  const common = {
    fromPublicKey: toHex(key.publicKey),
    fromPublicKeyType: key.keyType,
    gasAmount: plan.gasAmount,
    gasPrice: String(plan.gasPrice),
  }
  if ('destination' in plan) {
    const destinations = [{ address: formatAddress(plan.destination.lockupScript), ...assetsJson(plan.destination) }]
    // A node that is left to choose a groupless sender's group ignores the gas amount.
    const isPinned = 'group' in plan.sender && (group !== undefined || plan.gasAmount !== undefined)
    const body = { ...common, destinations, group: isPinned ? groupOf(plan.sender) : undefined }
    return api.ask('/transactions/build', { body, signal })
  }
  const body = {
    ...common,
    ...assetsJson(plan.assets),
    bytecode: toHex(plan.script.bytecode),
    gasEstimationMultiplier: plan.gasMultiplier,
    group: 'group' in owner.lockupScript ? groupOf(plan.sender) : undefined,
  }
  return api.ask('/contracts/unsigned-tx/execute-script', { body, signal })
}

/** Only a script that calls or creates contracts has events. */
function eventGroupOf(plan: Plan): number | null {
  const mayEmit =
    'script' in plan &&
    plan.script.methods.some(({ instructions }) =>
      instructions.some(({ op }) => /^(CallExternal|(Copy)?Create)/.test(op)),
    )
  return mayEmit ? groupOf(plan.sender) : null
}

interface Taken {
  readonly payload: Payload
  readonly address: string | undefined
}

/** Has the node build the transaction, checks it, signs it and hands it over. A script that fails gives the node's text. */
async function handOver(
  sender: Sender,
  request: TransactionRequest,
  first: Plan,
  options: Options,
): Promise<Taken | string> {
  const { api, key } = sender
  let plan = first
  let built = await build(sender, plan, options)
  for (let attempt = 1; typeof built === 'string'; attempt++) {
    const richer = 'script' in plan && withMoreDust(plan, built, attempt)
    if (!richer) return built
    plan = richer
    built = await build(sender, plan, options)
  }

  const bytesIn = (reply: Reply): Uint8Array => fromHex(reply.get('unsignedTx').hex())
  const expectation = {
    lockupScript: sender.owner.lockupScript,
    unlockBytes: unlockBytesOfKey(key.publicKey, key.keyType),
    networkId: await api.networkId(options.signal),
    maxFee: sender.maxFee,
    plan,
  }
  const main = checkTransaction(bytesIn(built), expectation)
  const before = checkFunding(built.get('fundingTxs').listIfAny().map(bytesIn), expectation)

  const sign = async (transaction: Checked): Promise<Signed> => {
    options.signal?.throwIfAborted()
    return { txId: toHex(transaction.id), unsignedTx: toHex(transaction.bytes), signature: await key.sign(transaction) }
  }
  const funding: Signed[] = []
  for (const transaction of before) funding.push(await sign(transaction))
  const payload: Payload = { version: 1, funding, transaction: await sign(main), eventGroup: eventGroupOf(plan) }
  const address =
    request.kind === 'deploy'
      ? contractAddressOf(contractIdAt(main.id, main.fixedOutputs.length, groupOf(plan.sender)))
      : undefined
  await options.onSigned?.({ txId: payload.transaction.txId, payload, ...(address && { address }) })
  try {
    await broadcast(api, payload, options)
  } catch (error) {
    // The state may have changed since the script was estimated.
    const detail =
      error instanceof TransactionError && error.code === 'TRANSACTION_REJECTED' && String(error.details.detail)
    if (detail && failureIn(detail)) return detail
    throw error
  }
  return { payload, address }
}

async function send(sender: Sender, request: TransactionRequest, options: Options): Promise<RawReceipt> {
  const { api, owner } = sender
  const onDevnet = !PUBLIC_NETWORKS.includes(await api.networkId(options.signal))
  for (const { abi } of 'artifact' in request ? [request.artifact] : callsOf(request)) {
    const { debugCodeHash } = Object(abi.native)
    if (debugCodeHash && abi.codeId) api.codeIds.set(debugCodeHash, abi.codeId)
  }

  // A node leaves out the outputs that its mempool has spent. So a write builds only once the one before it is there.
  const turns = queues.get(api) ?? new Map<string, ReturnType<typeof createQueue>>()
  const name = formatAddress(owner.lockupScript)
  const inTurn = turns.get(name) ?? createQueue(1)
  queues.set(api, turns.set(name, inTurn))
  const planned =
    'artifact' in request
      ? import('../artifact-plan.js').then(({ planOf }) => planOf(owner.lockupScript, request, options, onDevnet))
      : planWith(owner.lockupScript, request, options)
  // The turn is taken at once, so that writes keep their order while that module loads.
  const [taken] = await Promise.all([inTurn(async () => handOver(sender, request, await planned, options)), planned])

  if (typeof taken === 'string') {
    const failure = failureIn(taken)
    if (!failure) throw refused(taken)
    return unsentReceipt(await withCodeId(api, failure, options.signal))
  }
  options.onSubmit?.(taken.payload.transaction.txId)
  return confirmed(api, taken.payload, taken.address, options)
}

export function signerFor({ provider, maxFee = ONE_ALPH / 2n }: SignerOptions, key: Key): Signer<'alephium'> {
  const api = apis.get(provider)
  if (!api)
    throw invalidOption('provider', 'expected one from createProvider; on a devnet in the process, use devnet.account')
  const sender = { api, key, owner: ownerOfKey(key.publicKey, key.keyType), maxFee: toAmount(maxFee, 'maxFee') }
  return {
    // This is the canonical spelling that the brand stands for.
    address: formatAddress(sender.owner.lockupScript, { group: false }) as Address<'alephium'>,
    provider,
    dialect: fullDialect,
    writer,
    send: async (request, options) => ({ receipt: await send(sender, request, options) }),
    simulate: () =>
      Promise.reject(unsupported('simulate on an Alephium node', 'read the function with { sender, attach }')),
    submit: (transaction, options) => submit(api, transaction, options),
  }
}
