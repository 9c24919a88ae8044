import { ByteReader, unsupported } from '@quoin/serialization'
import {
  type ClarityValue,
  MAX_ARGUMENT_DEPTH,
  readAddress,
  readContractId,
  readName,
  readValue,
} from '@quoin/serialization/clarity/internal'
import { checkContractId, checkContractName, checkSource, invalidTransaction } from './rules.js'
import {
  ANCHOR_MODES,
  type AuthField,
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
  SIGNATURE_LENGTH,
  type Spender,
  STANDARD_AUTH,
  type Transaction,
} from './types.js'

/** Reads a one-byte code, where the first of `names` has the code `first`. */
function readCode<Name>(reader: ByteReader, what: string, names: readonly (Name | undefined)[], first: number): Name {
  const code = reader.u8()
  const name = names[code - first]
  if (name === undefined) throw reader.fail(`${code} is not ${what}`)
  return name
}

function readList<Item>(reader: ByteReader, read: (reader: ByteReader) => Item): Item[] {
  const items: Item[] = []
  for (let left = reader.u32(); left > 0; left--) items.push(read(reader))
  return items
}

const readArgument = (reader: ByteReader): ClarityValue => readValue(reader, MAX_ARGUMENT_DEPTH)
const readContract = (reader: ByteReader): string => checkContractId(readContractId(reader))
const readAsset = (reader: ByteReader): string => `${readContract(reader)}::${readName(reader)}`
const readText = (reader: ByteReader, length: number): string =>
  new TextDecoder('utf-8', { ignoreBOM: true }).decode(reader.bytes(length))

function readAuthField(reader: ByteReader): AuthField {
  const code = readCode(reader, 'a kind of multisig field', [0, 1, 2, 3], 0)
  const kind = code < 2 ? 'key' : 'signature'
  return { kind, compressed: code % 2 === 0, bytes: reader.bytes(kind === 'key' ? 33 : SIGNATURE_LENGTH) }
}

function readSpender(reader: ByteReader): Spender {
  const hashMode = readCode(reader, 'a hash mode', HASH_MODES, 0)
  const account = { signer: reader.bytes(20), nonce: reader.u64(), fee: reader.u64() }
  if (hashMode !== 'p2pkh' && hashMode !== 'p2wpkh') {
    return { hashMode, ...account, fields: readList(reader, readAuthField), required: reader.u16() }
  }
  const compressed = readCode(reader, 'a key encoding', [true, false], 0)
  return { hashMode, ...account, compressed, signature: reader.bytes(SIGNATURE_LENGTH) }
}

function readPostCondition(reader: ByteReader): PostCondition {
  const kind = readCode(reader, 'a kind of post-condition', POST_CONDITION_KINDS, 0)
  const principal = readCode(reader, 'a kind of principal', [() => 'origin', readAddress, readContract], 1)(reader)
  const readBound = () => ({ comparison: readCode(reader, 'a comparison', COMPARISONS, 1), amount: reader.u64() })
  switch (kind) {
    case 'ft':
      return { kind, principal, asset: readAsset(reader), ...readBound() }
    case 'nft': {
      const token = { asset: readAsset(reader), id: readArgument(reader) }
      return { kind, principal, ...token, condition: readCode(reader, 'an NFT condition', NFT_CONDITIONS, 0x10) }
    }
    case 'pox':
      return { kind, principal, condition: readCode(reader, 'a PoX condition', POX_CONDITIONS, 0x30) }
    default:
      return { kind, principal, ...readBound() }
  }
}

function readTransfer(reader: ByteReader): Payload {
  const recipient = readArgument(reader)
  if (recipient.kind !== 'principal') throw reader.fail('the recipient is not a principal')
  return { kind: 'transfer', recipient: recipient.value, amount: reader.u64(), memo: reader.bytes(MEMO_LENGTH) }
}

function readCall(reader: ByteReader): Payload {
  return {
    kind: 'call',
    contract: readContract(reader),
    functionName: readName(reader),
    args: readList(reader, readArgument),
  }
}

function readDeploy(reader: ByteReader): Payload & { readonly kind: 'deploy' } {
  return {
    kind: 'deploy',
    name: checkContractName(readText(reader, reader.u8())),
    source: checkSource(readText(reader, reader.u32())),
  }
}

function readVersionedDeploy(reader: ByteReader): Payload {
  const clarityVersion = readCode(reader, 'a Clarity version', CLARITY_VERSIONS, 1)
  return { ...readDeploy(reader), clarityVersion }
}

function minersOnly(): never {
  throw unsupported("A miner's transaction (coinbase, tenure change or poison microblock)")
}

const PAYLOADS = [
  readTransfer,
  readDeploy,
  readCall,
  minersOnly,
  minersOnly,
  minersOnly,
  readVersionedDeploy,
  minersOnly,
  minersOnly,
]

const readPayload = (reader: ByteReader): Payload => readCode(reader, 'a kind of payload', PAYLOADS, 0)(reader)

function readTransaction(reader: ByteReader): Transaction {
  const network = { mainnet: reader.u8() < 0x80, chainId: reader.u32() }
  const sponsored = readCode(reader, 'a kind of authorisation', [false, true], STANDARD_AUTH)
  return {
    network,
    origin: readSpender(reader),
    ...(sponsored && { sponsor: readSpender(reader) }),
    anchorMode: readCode(reader, 'an anchor mode', ANCHOR_MODES, 1),
    postConditionMode: readCode(reader, 'a post-condition mode', POST_CONDITION_MODES, 1),
    postConditions: readList(reader, readPostCondition),
    payload: readPayload(reader),
  }
}

function readAll<Part>(bytes: Uint8Array, read: (reader: ByteReader) => Part): Part {
  if (bytes.length > MAX_TRANSACTION_SIZE)
    throw invalidTransaction(`a transaction takes ${MAX_TRANSACTION_SIZE} bytes at most, not ${bytes.length}`)
  const reader = new ByteReader(bytes)
  const part = read(reader)
  reader.end()
  return part
}

/** Reads a transaction, signed or not. Its signatures are for `verifyTransaction` to judge. */
export const decodeTransaction = (bytes: Uint8Array): Transaction => readAll(bytes, readTransaction)
export const decodePayload = (bytes: Uint8Array): Payload => readAll(bytes, readPayload)
