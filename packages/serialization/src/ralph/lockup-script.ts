import { type ByteReader, type ByteWriter, equalBytes } from '../bytes.js'
import { readInt, readList, writeInt, writeList } from './compact.js'
import { type DecodeOptions, decodeWith, encodeWith, invalidValue, writeByte, writeFixed } from './framing.js'

/** Every Alephium network has four groups. */
export const GROUP_COUNT = 4

const KEY_TYPES = ['secp256k1', 'secp256r1', 'ed25519', 'webauthn'] as const

/** The key of a groupless address: 32 bytes for ed25519, otherwise 33. */
export interface PublicKey {
  readonly type: (typeof KEY_TYPES)[number]
  readonly bytes: Uint8Array
}

/** What an address stands for. `p2pk` and `p2hmpk` are groupless: one owner has an address in each group. */
export type LockupScript =
  | { readonly kind: 'p2pkh'; readonly hash: Uint8Array }
  | { readonly kind: 'p2mpkh'; readonly hashes: readonly Uint8Array[]; readonly threshold: number }
  | { readonly kind: 'p2sh'; readonly hash: Uint8Array }
  | { readonly kind: 'p2c'; readonly contractId: Uint8Array }
  | { readonly kind: 'p2pk'; readonly publicKey: PublicKey; readonly group: number }
  | { readonly kind: 'p2hmpk'; readonly hash: Uint8Array; readonly group: number }

const KINDS = ['p2pkh', 'p2mpkh', 'p2sh', 'p2c', 'p2pk', 'p2hmpk'] as const

/** Bernstein's hash, as a signed 32-bit number. Groups, output hints and address checksums are made from it. */
export function djbHash(bytes: Uint8Array): number {
  let hash = 5381
  for (const byte of bytes) hash = (hash * 33 + byte) | 0
  return hash
}

const keyLength = (type: PublicKey['type']): number => (type === 'ed25519' ? 32 : 33)
const writeHash = (writer: ByteWriter, hash: Uint8Array): void => writeFixed(writer, hash, 32, 'a hash or id')
const readHash = (reader: ByteReader): Uint8Array => reader.bytes(32)

export function writePublicKey(writer: ByteWriter, key: PublicKey): void {
  writeByte(writer, KEY_TYPES.indexOf(key.type), 'a key type')
  writeFixed(writer, key.bytes, keyLength(key.type), `a ${key.type} key`)
}

export function readPublicKey(reader: ByteReader): PublicKey {
  const tag = reader.u8()
  const type = KEY_TYPES[tag]
  if (type === undefined) throw reader.fail(`unknown key type ${tag}`)
  return { type, bytes: reader.bytes(keyLength(type)) }
}

function thresholdProblem(threshold: number, keys: number): string | undefined {
  return threshold >= 1 && threshold <= keys ? undefined : `a multisig address cannot be ${threshold} of ${keys}`
}

function readChecked<T>(reader: ByteReader, read: (reader: ByteReader) => T): T {
  const start = reader.offset
  const value = read(reader)
  const expected = djbHash(reader.source.subarray(start, reader.offset)) >>> 0
  if (reader.u32() !== expected) throw reader.fail('the checksum is wrong')
  return value
}

export function writeLockupScript(writer: ByteWriter, script: LockupScript): void {
  writeByte(writer, KINDS.indexOf(script.kind), 'a kind of address')
  if (script.kind === 'p2mpkh') {
    const problem = thresholdProblem(script.threshold, script.hashes.length)
    if (problem) throw invalidValue(problem)
    writeList(writer, script.hashes, writeHash)
    writeInt(writer, script.threshold)
  } else if (script.kind === 'p2pk' || script.kind === 'p2hmpk') {
    const owner =
      script.kind === 'p2pk' ? encodeWith(writePublicKey, script.publicKey) : encodeWith(writeHash, script.hash)
    writeByte(writer.bytes(owner).u32(djbHash(owner)), script.group, 'a group')
  } else {
    writeHash(writer, identityOf(script))
  }
}

export function readLockupScript(reader: ByteReader): LockupScript {
  const tag = reader.u8()
  const kind = KINDS[tag]
  switch (kind) {
    case 'p2pkh':
    case 'p2sh':
      return { kind, hash: readHash(reader) }
    case 'p2c':
      return { kind, contractId: readHash(reader) }
    case 'p2mpkh': {
      const hashes = readList(reader, readHash)
      const threshold = readInt(reader)
      const problem = thresholdProblem(threshold, hashes.length)
      if (problem) throw reader.fail(problem)
      return { kind, hashes, threshold }
    }
    case 'p2pk':
      return { kind, publicKey: readChecked(reader, readPublicKey), group: reader.u8() }
    case 'p2hmpk':
      return { kind, hash: readChecked(reader, readHash), group: reader.u8() }
    default:
      throw reader.fail(`unknown kind of address ${tag}`)
  }
}

export function encodeLockupScript(script: LockupScript): Uint8Array {
  return encodeWith(writeLockupScript, script)
}

export function decodeLockupScript(bytes: Uint8Array, options?: DecodeOptions): LockupScript {
  return decodeWith(readLockupScript, bytes, options)
}

/** The bytes that decide where an address belongs: its key, id or (first) hash. */
function identityOf(script: LockupScript): Uint8Array {
  if (script.kind === 'p2c') return script.contractId
  if (script.kind === 'p2pk') return script.publicKey.bytes
  return script.kind === 'p2mpkh' ? (script.hashes[0] ?? new Uint8Array()) : script.hash
}

export function equalLockupScripts(left: LockupScript, right: LockupScript): boolean {
  if (left === right) return true
  if (left.kind !== right.kind || !equalBytes(identityOf(left), identityOf(right))) return false
  return 'group' in left || 'hashes' in left ? equalBytes(encodeLockupScript(left), encodeLockupScript(right)) : true
}

const xorBytes = (word: number): number => (word ^ (word >> 8) ^ (word >> 16) ^ (word >> 24)) & 0xff

/** The hint of an address's asset outputs, as a signed 32-bit number. A contract output's has its lowest bit cleared. */
export function scriptHint(script: LockupScript): number {
  const hint = djbHash(identityOf(script)) | 1
  // A groupless hint has its top byte adjusted, so that its four bytes fold to the chosen group.
  return 'group' in script ? hint ^ ((xorBytes(hint) ^ script.group) << 24) : hint
}

/** The group of an address. A contract's is the last byte of its id. */
export function groupOf(script: LockupScript): number {
  return script.kind === 'p2c' ? (script.contractId[31] ?? 0) : xorBytes(scriptHint(script)) % GROUP_COUNT
}

/** The group that a groupless address stands for when none is named. */
export function defaultGroup(keyOrHash: Uint8Array): number {
  return (keyOrHash.at(-1) ?? 0) % GROUP_COUNT
}
