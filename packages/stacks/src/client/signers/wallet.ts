import type { Provider, Signer } from '@quoin/core'
import { checkOptionNames, isRecord } from '@quoin/core/adapter'
import { equalBytes, fromHex, QuoinError, quote, toHex } from '@quoin/serialization'
import { encodeValue } from '@quoin/serialization/clarity/internal'
import { networkOf } from '../network/node.js'
import { addressOption, invalidOption } from '../options.js'
import type { Intent } from '../request.js'
import { decodeTransaction } from '../transaction/decode.js'
import { encodePayload, encodePostCondition, transactionId } from '../transaction/encode.js'
import { addressOf } from '../transaction/spender.js'
import type { Network, Payload, Transaction } from '../transaction/types.js'
import { apiOf, signerFor } from './signer.js'

/** A wallet's SIP-030 interface, such as `window.LeatherProvider`. */
export interface Wallet {
  request(method: string, params?: object): Promise<unknown>
}

export interface WalletSignerOptions {
  readonly provider: Provider<'stacks'>
  readonly wallet: Wallet
  /** The account to use. Without it the wallet is asked, which may prompt the user. */
  readonly address?: string
  /** The wallet's name for the network, if not `mainnet` or `testnet`: `devnet`, or a URL. */
  readonly network?: string
}

const USER_REFUSED: readonly unknown[] = [-32000, -31001, 4001]

function walletError(problem: string, details: object = {}): QuoinError<'WALLET_ERROR'> {
  return new QuoinError('WALLET_ERROR', `The wallet ${problem}`, details)
}

/** Wallets give a JSON-RPC reply or its bare result, and resolve or reject with its error. */
async function ask(wallet: Wallet, method: string, params?: object): Promise<Readonly<Record<string, unknown>>> {
  const reply = await wallet
    .request(method, params)
    .catch((error: unknown) => ({ error: Object(error).error ?? error ?? {} }))
  if (!isRecord(reply)) throw walletError(`gave no result for ${method}`)
  if (!reply.error) return isRecord(reply.result) ? reply.result : reply
  const { code, message = reply.error } = Object(reply.error)
  const said = `The wallet refused ${method}: ${quote(String(message), 400)}`
  throw new QuoinError(
    USER_REFUSED.includes(code) ? 'USER_REJECTED' : 'WALLET_ERROR',
    said,
    { code },
    { cause: reply.error },
  )
}

function methodFor(payload: Payload): [method: string, params: object] {
  switch (payload.kind) {
    case 'call': {
      const functionArgs = payload.args.map((argument) => toHex(encodeValue(argument)))
      return ['stx_callContract', { contract: payload.contract, functionName: payload.functionName, functionArgs }]
    }
    case 'deploy':
      return [
        'stx_deployContract',
        { name: payload.name, clarityCode: payload.source, clarityVersion: payload.clarityVersion },
      ]
    case 'transfer': {
      const memo = new TextDecoder().decode(payload.memo)
      if (!equalBytes(new TextEncoder().encode(memo), payload.memo))
        throw invalidOption('memo', 'a wallet takes text only')
      return ['stx_transferStx', { recipient: payload.recipient, amount: String(payload.amount), memo }]
    }
  }
}

const conditionsOf = ({ postConditions }: Intent | Transaction) =>
  postConditions.map((condition) => toHex(encodePostCondition(condition)))

/** SIP-030 lets a wallet override any parameter. The fee and the nonce are the user's to change; the rest is not. */
function alteration(signed: Transaction, intent: Intent, address: string, network: Network): string | false {
  const { payload } = signed
  const leftOpen = payload.kind === 'deploy' && intent.payload.kind === 'deploy' && !intent.payload.clarityVersion
  const sameGuard =
    signed.postConditionMode === intent.postConditionMode && conditionsOf(signed).join() === conditionsOf(intent).join()
  return (
    (signed.network.chainId !== network.chainId && 'network') ||
    (addressOf(signed.origin, network) !== address && 'account') ||
    (!equalBytes(
      encodePayload(leftOpen ? { ...payload, clarityVersion: undefined } : payload),
      encodePayload(intent.payload),
    ) &&
      'payload') ||
    (payload.kind !== 'transfer' && !sameGuard && 'guard')
  )
}

async function firstAddress(wallet: Wallet, { mainnet }: Network): Promise<string> {
  const { addresses } = await ask(wallet, 'stx_getAddresses')
  const prefix = mainnet ? /^S[PM]/ : /^S[TN]/
  const account = Array.isArray(addresses) && addresses.find((entry) => prefix.test(entry?.address))
  if (!account) throw walletError(`has no address on ${mainnet ? 'mainnet' : 'a test network'}: switch its network`)
  return account.address
}

/**
 * A signer that asks a browser wallet for each signature. The wallet signs and Quoin broadcasts, so retries, nonces
 * and `onSigned` work as with a key.
 */
export async function walletSigner(options: WalletSignerOptions): Promise<Signer<'stacks'>> {
  checkOptionNames(options, ['provider', 'wallet', 'address', 'network'], 'walletSigner')
  const { provider, wallet } = options
  const address = addressOption(
    'address',
    options.address ?? (await firstAddress(wallet, await networkOf(apiOf(provider)))),
  )

  return signerFor(provider, {
    address,
    async sign(intent, { network, nonce }) {
      const [method, params] = methodFor(intent.payload)
      const sponsored = intent.sponsor !== undefined
      const { transaction, txid } = await ask(wallet, method, {
        ...params,
        ...(intent.payload.kind !== 'transfer' && {
          postConditionMode: intent.postConditionMode,
          postConditions: conditionsOf(intent),
        }),
        ...(intent.fee !== undefined && !sponsored && { fee: String(intent.fee) }),
        address,
        network: options.network ?? (network.mainnet ? 'mainnet' : 'testnet'),
        nonce: String(nonce),
        sponsored,
        broadcast: false,
      })
      if (typeof transaction !== 'string')
        throw walletError('did not return the signed transaction, and may have sent it', { txId: txid })
      const signed = decodeTransaction(fromHex(transaction))
      const altered = alteration(signed, intent, address, network)
      if (altered)
        throw walletError(`signed with another ${altered}, so Quoin did not send the transaction`, {
          txId: transactionId(signed),
        })
      return signed
    },
  })
}
