import { QuoinError, unsupported } from '@quoin/serialization'
import { checkOptionNames, toAddress, toAmount } from '../abi/input.js'
import { checkCalls, subjectOf } from './multicall.js'
import { checkReadOptions, checkWriteOptions } from './options.js'
import type { ChainShape, CommonReadOptions, CommonWriteOptions, Provider, Signer } from './provider.js'
import { settle } from './receipt.js'
import type { AddressInput, BaseReceipt, Call, IntInput, Receipt, WriteOptions } from './types.js'

/**
 * Sends several calls as one atomic transaction, on the chains that have that. The first of `signers` pays; it
 * defaults to the signer of the first call.
 */
export async function send<Chain extends ChainShape>(
  calls: readonly Call<unknown, 'write', Chain>[],
  options?: WriteOptions<Chain> & { readonly signers?: readonly Signer<Chain['name']>[] },
): Promise<Receipt<Chain>>
export async function send(
  calls: readonly Call<unknown, 'write'>[],
  { signers = [], ...rest }: { readonly signers?: readonly Signer[] } = {},
): Promise<BaseReceipt> {
  checkCalls(calls, 'send', (call) => call.fn.access === 'read' && 'is a read')
  const [first] = calls
  if (!first) throw new QuoinError('INVALID_ARGUMENT', 'send needs at least one call', { path: 'calls' })
  const [signer = first.signer, ...cosigners] = signers
  if (!signer) throw new QuoinError('SIGNER_REQUIRED', 'send needs { signers }', {})
  const { dialect } = signer
  const { capabilities, chain } = signer.provider
  if (!capabilities.batch) throw unsupported(`Sending several calls as one transaction on ${chain}`)
  checkCalls(calls, 'send', (call) =>
    call.abi.chain !== chain
      ? `is not for ${chain}`
      : signers.length === 0 && call.signer && call.signer.address !== signer.address && 'has another signer',
  )
  const sent = await signer.send({ kind: 'batch', calls, cosigners }, checkWriteOptions(rest, 'write', dialect, 'send'))
  const subject = {
    ...subjectOf(first),
    place: calls.map((call) => subjectOf(call).place).join(', '),
    callees: () => calls.flatMap((call) => [call.abi, ...call.callees()]),
  }
  return settle(sent, subject, dialect)
}

/** Sends an asset, by default the chain's own coin. It also takes the chain's options for a write. */
export async function transfer<Chain extends string>(
  signer: Signer<Chain>,
  request: { readonly to: AddressInput<Chain>; readonly amount: IntInput; readonly asset?: string },
  options?: CommonWriteOptions & Readonly<Record<string, unknown>>,
): Promise<BaseReceipt> {
  const { dialect } = signer
  checkOptionNames(request, ['to', 'amount', 'asset'], 'transfer')
  const to = toAddress(request.to, dialect, 'transfer.to')
  const amount = toAmount(request.amount, 'transfer.amount')
  const sent = await signer.send(
    { kind: 'transfer', to, amount, asset: request.asset ?? dialect.nativeAsset },
    checkWriteOptions(options, 'write', dialect, 'transfer'),
  )
  return settle(sent, { place: 'transfer', address: undefined, abi: undefined, callees: () => [] }, dialect)
}

/** What an address holds of an asset, by default the chain's own coin. */
export async function getBalance<Chain extends string>(
  provider: Provider<Chain>,
  owner: AddressInput<Chain>,
  { asset = provider.dialect.nativeAsset, ...options }: CommonReadOptions & { readonly asset?: string } = {},
): Promise<bigint> {
  const { dialect } = provider
  const address = toAddress(owner, dialect, 'getBalance')
  return provider.balance(address, asset, checkReadOptions(options, dialect, 'getBalance'))
}
