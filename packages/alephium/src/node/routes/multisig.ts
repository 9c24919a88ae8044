import { equalBytes, toHex } from '@quoin/serialization'
import {
  defaultGroup,
  formatAddress,
  groupOf,
  hash,
  type LockupScript,
  type PublicKey,
} from '@quoin/serialization/ralph/internal'
import { signersProblem } from '../../client/transaction/codec.js'
import { grouplessMultisigHash, KEY_TYPES, type KeyType } from '../../client/transaction/owners.js'
import type { Owner } from '../../client/transaction/types.js'
import { MAX_MULTISIG_KEYS } from '../../ledger/limits.js'
import { badRequest } from '../errors.js'
import { address, destinations, gas, group, keyType, u256 } from '../inputs.js'
import { bytes, int, list, oneOf, optional, record } from '../readers.js'
import type { Routes } from '../request.js'
import { answerSweep, answerTransfer, SWEEP_FIELDS } from './transfers.js'

const multiSigType = optional(oneOf('multi-sig type', ['P2MPKH', 'P2HMPK']))

const SIGNER_FIELDS = {
  fromAddress: address,
  fromPublicKeys: list(bytes),
  fromPublicKeyTypes: optional(list(keyType)),
  fromPublicKeyIndexes: optional(list(int)),
  group: optional(group),
  multiSigType,
}
const transfer = record({ ...SIGNER_FIELDS, destinations, gas: optional(gas), gasPrice: optional(u256) })
const sweep = record({ ...SIGNER_FIELDS, ...SWEEP_FIELDS })
const definition = record({ keys: list(bytes), keyTypes: optional(list(keyType)), mrequired: int, multiSigType })

type Signers = Pick<ReturnType<typeof transfer>, keyof typeof SIGNER_FIELDS>

const KEY_TYPE_NAMES: Record<KeyType, string> = {
  default: 'SecP256K1',
  'bip340-schnorr': 'BIP340Schnorr',
  'gl-secp256k1': 'GLSecP256K1',
  'gl-secp256r1': 'GLSecP256R1',
  'gl-ed25519': 'GLED25519',
  'gl-webauthn': 'GLWebAuthn',
}

function typedKeys(keys: readonly Uint8Array[], types?: readonly KeyType[]): PublicKey[] {
  if (keys.length === 0) throw badRequest('`keys` can not be empty')
  if (types && types.length !== keys.length) throw badRequest('`keyTypes` length should be the same as `keys` length')
  return keys.map((key, index) => {
    const named = types?.[index] ?? 'default'
    const type = named === 'default' ? 'secp256k1' : KEY_TYPES[named].groupless
    if (type && key.length === KEY_TYPES[named].length) return { type, bytes: key }
    throw badRequest(`Invalid public key ${toHex(key)} for keyType ${KEY_TYPE_NAMES[named]}`)
  })
}

function grouplessAddress(keys: readonly PublicKey[], threshold: number, inGroup?: number): LockupScript {
  if (keys.length > MAX_MULTISIG_KEYS) {
    throw badRequest(`Too many public keys in P2HMPK: ${keys.length}, max is ${MAX_MULTISIG_KEYS}`)
  }
  if (threshold < 1 || threshold > keys.length) {
    throw badRequest(`Invalid m in m-of-n multisig: m=${threshold}, n=${keys.length}`)
  }
  const keysHash = grouplessMultisigHash(keys, threshold)
  return { kind: 'p2hmpk', hash: keysHash, group: inGroup ?? defaultGroup(keysHash) }
}

function checkPlainKeys(keys: readonly Uint8Array[], what: string): void {
  const invalid = keys.find((key) => key.length !== KEY_TYPES.default.length)
  if (invalid) throw badRequest(`Invalid ${what}: ${toHex(invalid)}`)
}

function plainAddress({ keys, keyTypes, mrequired }: ReturnType<typeof definition>): LockupScript {
  if (keyTypes && (keyTypes.length !== keys.length || keyTypes.some((type) => type !== 'default'))) {
    const names = keyTypes.map((type) => (type === 'default' ? 'Default' : KEY_TYPE_NAMES[type]))
    throw badRequest(`Wrong keyTypes Some(${names.join(', ')})`)
  }
  checkPlainKeys(keys, 'SecP256K1 public key')
  if (mrequired < 1 || mrequired > keys.length) throw badRequest('Invalid m-of-n multisig')
  return { kind: 'p2mpkh', hashes: keys.map(hash), threshold: mrequired }
}

/** A groupless multisig is given all its keys, and which of them will sign. */
function grouplessOwner(signers: Signers): Owner {
  const publicKeys = typedKeys(signers.fromPublicKeys, signers.fromPublicKeyTypes)
  const indexes = signers.fromPublicKeyIndexes
  if (!indexes) throw badRequest('fromPublicKeyIndexes is required for P2HMPK multisig')
  const lockupScript = grouplessAddress(publicKeys, indexes.length, signers.group)
  const problem = signersProblem(publicKeys, indexes)
  if (problem) throw badRequest(problem)
  return { lockupScript, unlockScript: { kind: 'p2hmpk', publicKeys, indexes } }
}

/** Any other is given just the keys that will sign. */
function plainOwner({ fromAddress: lockupScript, fromPublicKeys }: Signers): Owner {
  if (lockupScript.kind === 'p2c') {
    throw badRequest(`Expect asset address, but was contract address: ${formatAddress(lockupScript)}`)
  }
  checkPlainKeys(fromPublicKeys, 'public key')
  if (lockupScript.kind !== 'p2mpkh') throw badRequest('Invalid lockup script')
  if (fromPublicKeys.length !== lockupScript.threshold) {
    throw badRequest(`Invalid public key number. Expected ${lockupScript.threshold}, got ${fromPublicKeys.length}`)
  }
  const keys = fromPublicKeys.map((publicKey) => {
    const keyHash = hash(publicKey)
    const index = lockupScript.hashes.findIndex((known) => equalBytes(known, keyHash))
    if (index < 0) throw badRequest(`Invalid public key: ${toHex(publicKey)}`)
    return { publicKey, index }
  })
  return { lockupScript, unlockScript: { kind: 'p2mpkh', keys } }
}

const ownerOf = (signers: Signers): Owner => (signers.multiSigType === 'P2HMPK' ? grouplessOwner : plainOwner)(signers)

export const MULTISIG_ROUTES: Routes = {
  'POST /multisig/address': (request) => {
    const body = request.body(definition)
    const isGroupless = body.multiSigType === 'P2HMPK'
    const script = isGroupless
      ? grouplessAddress(typedKeys(body.keys, body.keyTypes), body.mrequired)
      : plainAddress(body)
    return { address: formatAddress(script, { group: false }) }
  },

  'POST /multisig/build': (request, { flow }) => {
    const body = request.body(transfer)
    return answerTransfer(flow, ownerOf(body), { ...body, gasAmount: body.gas })
  },

  'POST /multisig/sweep': (request, { flow }) => {
    const body = request.body(sweep)
    return { ...answerSweep(flow, ownerOf(body), body), fromGroup: groupOf(body.fromAddress) }
  },
}
