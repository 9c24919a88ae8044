import type { Address, Signer } from '@quoin/core'
import {
  createQueue,
  type Options,
  type RawReceipt,
  type Sent,
  type TransactionRequest,
  writer,
} from '@quoin/core/adapter'
import { QuoinError, toHex, unsupported } from '@quoin/serialization'
import { encodeModule, type SilexModule, valueFromJson, valueToJson } from '@quoin/serialization/silex/internal'
import { dialect } from '../dialect.js'
import { type Exit, failureOf, returnedBy } from '../exit.js'
import { fullDialect } from '../full-dialect.js'
import { type Funding, type Intent, intentOf } from '../intent.js'
import { parseAsset, XEL } from '../names.js'
import { readHash, readU64, unexpected } from '../network/json.js'
import type { XelisProvider } from '../network/provider.js'
import { errorExit } from '../network/receipt.js'
import { type Rpc, unlessAbsent } from '../network/rpc.js'
import { type Broadcast, submit } from '../network/submit.js'

/** A signer that has a wallet build its transactions, since they need the wallet's proofs. */
export interface WalletSigner extends Signer<'xelis'> {
  /** What the account holds of an asset, by default XEL. Only its wallet can decrypt that. */
  balance(asset?: string): Promise<bigint>
}

const depositsJson = ({ deposits }: Funding, write: (amount: bigint) => object): object =>
  Object.fromEntries([...deposits].map(([asset, amount]) => [asset, write(amount)]))

const fundingJson = (funding: Funding): object => ({
  max_gas: funding.maxGas,
  deposits: depositsJson(funding, (amount) => ({ amount })),
})

/** From v1.25 a wallet takes the whole contract. Before, it takes a module without its parameter types. */
async function moduleJson(wallet: Rpc, module: SilexModule, signal?: AbortSignal): Promise<object> {
  const [, major, minor] = /(\d+)\.(\d+)/.exec(String(await wallet('get_version', undefined, signal))) ?? []
  if (Number(major) > 1 || Number(minor) >= 25) return { contract: toHex(encodeModule(module)) }
  return { contract_version: 'v1', module: toHex(encodeModule(module, { bare: true })) }
}

async function transactionJson(wallet: Rpc, intent: Intent, signal?: AbortSignal): Promise<object> {
  if (intent.kind === 'transfer') {
    return { transfers: intent.transfers.map(({ to, asset, amount }) => ({ destination: to, asset, amount })) }
  }
  if (intent.kind === 'deploy') {
    const invoke = intent.constructs && fundingJson(intent.constructs)
    return { deploy_contract: { ...(await moduleJson(wallet, intent.module, signal)), invoke } }
  }
  const { contract, chunk, args, permission } = intent
  return {
    invoke_contract: {
      contract,
      entry_id: chunk,
      parameters: args.map(valueToJson),
      permission,
      ...fundingJson(intent),
    },
  }
}

function broadcastOf(from: string, intent: Intent, txId: string, built: Readonly<Record<string, unknown>>): Broadcast {
  if (typeof built.tx_as_hex !== 'string') throw unexpected('tx_as_hex')
  const base = {
    format: 1,
    hex: built.tx_as_hex,
    from,
    fee: String(readU64(built.fee, 'fee')),
    deploys: intent.kind === 'deploy',
  } as const
  if (intent.kind === 'transfer') {
    return {
      ...base,
      contract: null,
      maxGas: 0,
      sends: intent.transfers.map(({ to, asset, amount }) => [to, asset, String(amount)]),
    }
  }
  const [contract, funding] = intent.kind === 'deploy' ? [txId, intent.constructs] : [intent.contract, intent]
  const sends = [...(funding?.deposits ?? [])].map(([asset, amount]) => [contract, asset, String(amount)] as const)
  return { ...base, contract, maxGas: funding?.maxGas ?? 0, sends }
}

function simulatedExit(json: unknown): Exit {
  const { type, value }: Record<string, unknown> = Object(json)
  if (type === 'Error') return errorExit(value)
  return type === 'Payload'
    ? { kind: 'payload', value: valueFromJson(value) }
    : { kind: 'code', code: readU64(value, 'the exit code') }
}

function sentOf(receipt: Omit<RawReceipt, 'value'>, exit: Exit, request: TransactionRequest): Sent {
  return {
    receipt: {
      ...receipt,
      get value() {
        return returnedBy(exit, request.kind === 'call' ? request.call.fn.output : undefined)
      },
    },
  }
}

/** A daemon's simulation gives the gas and the exit, and nothing of events or movements. */
async function simulate(
  provider: XelisProvider,
  source: string,
  request: TransactionRequest,
  options: Options,
): Promise<Sent> {
  const intent = intentOf(request, options)
  if (intent.kind !== 'invoke') throw unsupported(`Simulating a ${intent.kind} on a XELIS daemon`)
  const { contract, chunk, args, permission, maxGas } = intent
  const deposits = depositsJson(intent, (amount) => ({ public: amount }))
  const params = { source, contract, entry_id: chunk, parameters: args.map(valueToJson), deposits, permission }
  const answer = await unlessAbsent(
    provider.rpc('simulate_contract_invoke', params, options.signal),
    /^Method .* not found/i,
  )
  if (!answer) throw unsupported('Simulating on this daemon', 'it does not serve simulate_contract_invoke')
  const { used_gas, exit_value }: Record<string, unknown> = Object(Object(answer).result)
  const gas = Number(readU64(used_gas, 'used_gas'))
  // The daemon simulates with all the gas that the chain allows.
  const exit =
    gas > maxGas ? errorExit({ code: 'NOT_ENOUGH_GAS', message: `it needs ${gas} gas` }) : simulatedExit(exit_value)
  const receipt = { txId: '', block: undefined, cost: { gas }, fee: BigInt(gas), events: [], movements: [] }
  return sentOf({ ...receipt, failure: failureOf(exit) }, exit, request)
}

export function createSigner(provider: XelisProvider, wallet: Rpc, text: string): WalletSigner {
  // This is where an address gets its brand.
  const address = dialect.parseAddress(text, false) as Address<'xelis'>
  // A wallet proves each transaction against its balance after the one before, so they go one at a time.
  const inTurn = createQueue(1)
  return {
    address,
    provider,
    dialect: fullDialect,
    writer,
    simulate: (request, options) => simulate(provider, address, request, options),
    submit: (transaction, options) => submit(provider, transaction, options),
    balance: async (asset = XEL) => readU64(await wallet('get_balance', { asset: parseAsset(asset) }), 'the balance'),
    async send(request, options) {
      const intent = intentOf(request, options)
      const { signal } = options
      const fee = intent.fee === undefined ? undefined : { fixed: intent.fee }
      const params = { ...(await transactionJson(wallet, intent, signal)), fee, broadcast: false, tx_as_hex: true }
      return inTurn(async () => {
        const built = Object(await wallet('build_transaction', params, signal))
        const txId = readHash(built.hash, 'hash')
        const signed = {
          txId,
          payload: broadcastOf(address, intent, txId, built),
          ...(intent.kind === 'deploy' && { address: txId }),
        }
        await options.onSigned?.(signed)
        const receipt = await submit(provider, signed, options)
        return sentOf(receipt, receipt.exit, request)
      })
    },
  }
}

/** Asks a wallet for its address, and refuses one that is on another network than the provider. */
export async function connectSigner(provider: XelisProvider, wallet: Rpc): Promise<WalletSigner> {
  const signer = createSigner(provider, wallet, String(await wallet('get_address', {})))
  const { id, mainnet } = await provider.network()
  if (mainnet === signer.address.startsWith('xel:')) return signer
  throw new QuoinError(
    'WRONG_NETWORK',
    `The wallet's address ${signer.address} is not for the daemon's network, ${id}`,
    {},
  )
}
