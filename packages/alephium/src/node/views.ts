import { fromHex, toHex } from '@quoin/serialization'
import { encodeWith, formatAddress, type Value } from '@quoin/serialization/ralph/internal'
import { chainOf, outputKey, writeUnlockScript } from '../client/transaction/codec.js'
import type { Input, UnsignedTransaction } from '../client/transaction/types.js'
import type { Assets, ContractEvent, ContractState, Output, Token } from '../vm/index.js'
import { type Archive, hintOf, refOf, type Transaction } from './archive.js'

// The node's JSON for the chain's values. A field that is `undefined` is left out.

export const contractAddress = (id: string): string => formatAddress({ kind: 'p2c', contractId: fromHex(id) })

/** The node writes a time as text once a JSON number would lose digits. */
export const timeView = (time: bigint): number | string => (time <= 2n ** 53n ? Number(time) : String(time))

export const tokensView = (tokens: readonly Token[]) => tokens.map(({ id, amount }) => ({ id, amount: String(amount) }))

const assetsView = (assets: Assets) => ({
  attoAlphAmount: String(assets.amount),
  tokens: tokensView(assets.tokens),
})

export const holdingView = (output: Output) => ({ address: formatAddress(output.lockupScript), ...assetsView(output) })

export function valueView({ type, value }: Value) {
  if (type === 'Bool') return { type, value }
  return { type, value: type === 'ByteVec' ? toHex(value) : type === 'Address' ? formatAddress(value) : String(value) }
}

export function eventView({ contractId, index, fields }: ContractEvent) {
  return { contractAddress: contractAddress(contractId), eventIndex: index, fields: fields.map(valueView) }
}

export function contractView(contract: ContractState) {
  return {
    address: contractAddress(contract.id),
    bytecode: toHex(contract.code.bytecode),
    codeHash: contract.code.hashHex,
    initialStateHash: toHex(contract.initialStateHash()),
    immFields: contract.immutableFields.map(valueView),
    mutFields: contract.mutableFields.map(valueView),
    asset: assetsView(contract.output),
  }
}

function fixedOutputView(output: Output & { readonly message?: Uint8Array }, txId: Uint8Array, index: number) {
  const { lockupScript, lockTime, message = new Uint8Array() } = output
  const common = { hint: hintOf(lockupScript), key: outputKey(txId, index), ...holdingView(output) }
  return lockupScript.kind === 'p2c' ? common : { ...common, lockTime: timeView(lockTime), message: toHex(message) }
}

export function generatedOutputsView(outputs: readonly Output[], txId: Uint8Array, firstIndex = 0) {
  return outputs.map((output, index) => ({
    type: output.lockupScript.kind === 'p2c' ? 'ContractOutput' : 'AssetOutput',
    ...fixedOutputView(output, txId, firstIndex + index),
  }))
}

const unlockScriptView = (input: Input): string => toHex(encodeWith(writeUnlockScript, input.unlockScript))

export function unsignedView(unsigned: UnsignedTransaction) {
  return {
    txId: toHex(unsigned.id),
    version: unsigned.version,
    networkId: unsigned.networkId,
    scriptOpt: unsigned.script && toHex(unsigned.script.bytecode),
    gasAmount: unsigned.gasAmount,
    gasPrice: String(unsigned.gasPrice),
    inputs: unsigned.inputs.map((input) => ({ outputRef: input.ref, unlockScript: unlockScriptView(input) })),
    fixedOutputs: unsigned.fixedOutputs.map((output, index) => fixedOutputView(output, unsigned.id, index)),
  }
}

export function transactionView({ unsigned, contractInputs, generatedOutputs, signatures }: Transaction) {
  return {
    unsigned: unsignedView(unsigned),
    scriptExecutionOk: true,
    contractInputs: contractInputs.map(refOf),
    generatedOutputs: generatedOutputsView(generatedOutputs, unsigned.id, unsigned.fixedOutputs.length),
    inputSignatures: signatures.map(toHex),
    scriptSignatures: [],
  }
}

const NO_TRANSACTION = '0'.repeat(64)

/** With what each input held. An input that a test's faucet made has no origin, and is left out as the node would. */
export function richTransactionView(transaction: Transaction, archive: Archive) {
  const plain = transactionView(transaction)
  const inputs = transaction.unsigned.inputs.flatMap((input) => {
    const origin = archive.origin(input.ref.key)
    if (!origin) return []
    const unlockScript = unlockScriptView(input)
    return { type: 'AssetInput', ...input.ref, unlockScript, ...holdingView(origin.output), outputRefTxId: origin.txId }
  })
  const contractInputs = transaction.contractInputs.map((input) => ({
    type: 'ContractInput',
    ...refOf(input),
    ...holdingView(input.output),
    outputRefTxId: toHex(input.txId) || NO_TRANSACTION,
  }))
  return {
    ...plain,
    unsigned: { ...plain.unsigned, scriptOpt: plain.unsigned.scriptOpt ?? null, inputs },
    contractInputs,
  }
}

/** A transaction that is ready to be signed. */
export function signableView({ bytes, id, gasAmount, gasPrice }: UnsignedTransaction) {
  return { unsignedTx: toHex(bytes), gasAmount, gasPrice: String(gasPrice), txId: toHex(id) }
}

export function groupsView(transaction: UnsignedTransaction) {
  const { from, to } = chainOf(transaction)
  return { fromGroup: from, toGroup: to }
}
