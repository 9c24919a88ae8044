import { sha512_256 } from '@noble/hashes/sha2.js'
import { ByteWriter, toHex } from '@quoin/serialization'
import {
  clarityName,
  parsePrincipal,
  principalValue,
  writeName,
  writePrincipal,
  writeValue,
} from '@quoin/serialization/clarity/internal'
import { checkContractId, checkContractName, checkSource, checkU64, invalidTransaction, splitAsset } from './rules.js'
import {
  ANCHOR_MODES,
  CLARITY_VERSIONS,
  COMPARISONS,
  HASH_MODES,
  MAX_TRANSACTION_SIZE,
  MEMO_LENGTH,
  NFT_CONDITIONS,
  type Payload,
  POST_CONDITION_KINDS,
  POST_CONDITION_MODES,
  POX_CONDITIONS,
  type PostCondition,
  SPONSORED_AUTH,
  type Spender,
  STANDARD_AUTH,
  type Transaction,
} from './types.js'

/** The wire code of `name`, where the first of `names` has the code `first`. */
function code<Name>(names: readonly Name[], name: Name, first: number): number {
  if (!names.includes(name))
    throw invalidTransaction(`expected one of ${names.filter(Boolean).join(', ')}, not ${name}`)
  return first + names.indexOf(name)
}

function writeSpender(writer: ByteWriter, spender: Spender): void {
  writer.u8(code(HASH_MODES, spender.hashMode, 0)).bytes(spender.signer)
  writer.u64(checkU64(spender.nonce, 'the nonce')).u64(checkU64(spender.fee, 'the fee'))
  if ('signature' in spender) {
    writer.u8(spender.compressed ? 0 : 1).bytes(spender.signature)
    return
  }
  writer.u32(spender.fields.length)
  for (const field of spender.fields)
    writer.u8((field.kind === 'key' ? 0 : 2) + (field.compressed ? 0 : 1)).bytes(field.bytes)
  writer.u16(spender.required)
}

function writePostCondition(writer: ByteWriter, condition: PostCondition): void {
  const { principal } = condition
  writer.u8(code(POST_CONDITION_KINDS, condition.kind, 0))
  if (principal === 'origin') writer.u8(1)
  else if (principal.includes('.')) writePrincipal(writer.u8(3), checkContractId(principal))
  else writePrincipal(writer.u8(2), parsePrincipal(principal))

  if ('asset' in condition) {
    const [contract, name] = splitAsset(condition.asset)
    writePrincipal(writer, contract)
    writeName(writer, name)
  }
  if (condition.kind === 'nft') {
    writeValue(writer, condition.id)
    writer.u8(code(NFT_CONDITIONS, condition.condition, 0x10))
  } else if (condition.kind === 'pox') {
    writer.u8(code(POX_CONDITIONS, condition.condition, 0x30))
  } else {
    writer.u8(code(COMPARISONS, condition.comparison, 1)).u64(checkU64(condition.amount, "a post-condition's amount"))
  }
}

function writePayload(writer: ByteWriter, payload: Payload): void {
  switch (payload.kind) {
    case 'transfer': {
      const padding = MEMO_LENGTH - payload.memo.length
      if (padding < 0) throw invalidTransaction(`a memo has ${MEMO_LENGTH} bytes at most, not ${payload.memo.length}`)
      writeValue(writer.u8(0), principalValue(parsePrincipal(payload.recipient)))
      writer.u64(checkU64(payload.amount, 'the amount')).bytes(payload.memo).bytes(new Uint8Array(padding))
      break
    }
    case 'call':
      writePrincipal(writer.u8(2), checkContractId(payload.contract))
      writeName(writer, clarityName(payload.functionName))
      writer.u32(payload.args.length)
      for (const argument of payload.args) writeValue(writer, argument)
      break
    case 'deploy':
      if (payload.clarityVersion === undefined) writer.u8(1)
      else writer.u8(6).u8(code(CLARITY_VERSIONS, payload.clarityVersion, 1))
      writeName(writer, checkContractName(payload.name))
      writer.u32(payload.source.length).bytes(new TextEncoder().encode(checkSource(payload.source)))
  }
}

function written<Part>(write: (writer: ByteWriter, part: Part) => void, part: Part): Uint8Array {
  const writer = new ByteWriter(256)
  write(writer, part)
  if (writer.length > MAX_TRANSACTION_SIZE) {
    throw invalidTransaction(`a transaction takes ${MAX_TRANSACTION_SIZE} bytes at most, not ${writer.length}`)
  }
  return writer.finish()
}

function writeTransaction(writer: ByteWriter, transaction: Transaction): void {
  const { network, origin, sponsor, postConditions } = transaction
  writer.u8(network.mainnet ? 0 : 0x80).u32(network.chainId)
  writeSpender(writer.u8(sponsor ? SPONSORED_AUTH : STANDARD_AUTH), origin)
  if (sponsor) writeSpender(writer, sponsor)
  writer.u8(code(ANCHOR_MODES, transaction.anchorMode, 1))
  writer.u8(code(POST_CONDITION_MODES, transaction.postConditionMode, 1)).u32(postConditions.length)
  for (const condition of postConditions) writePostCondition(writer, condition)
  writePayload(writer, transaction.payload)
}

/** The bytes that a node takes. Throws `INVALID_TRANSACTION` for what does not fit the format. */
export const encodeTransaction = (transaction: Transaction): Uint8Array => written(writeTransaction, transaction)
export const encodePayload = (payload: Payload): Uint8Array => written(writePayload, payload)
export const encodePostCondition = (condition: PostCondition): Uint8Array => written(writePostCondition, condition)

/** A transaction's id, with `0x`. */
export function transactionId(transaction: Transaction): string {
  return `0x${toHex(sha512_256(encodeTransaction(transaction)))}`
}
