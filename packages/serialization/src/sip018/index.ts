import { ripemd160 } from '@noble/hashes/legacy.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes } from '../bytes.js'
import { Cl, type ClarityValue, encodeAddress, encodeValue, fromJson, toJson } from '../clarity/index.js'
import { QuoinError } from '../errors.js'
import { recoverKey, signDigest } from '../recoverable.js'

export interface Domain {
  readonly name: string
  readonly version: string
  /** 1 on mainnet; 2147483648 on testnet and devnets. */
  readonly chainId: bigint | number
}

export interface StructuredData {
  /** As a Clarity tuple, it may have further fields. */
  readonly domain: Domain | ClarityValue
  readonly message: ClarityValue
}

const PREFIX = /* @__PURE__ */ new TextEncoder().encode('SIP018')
const DOMAIN_FIELDS = { name: 'ascii', version: 'ascii', 'chain-id': 'uint' }
const EXPECTED_DOMAIN = 'expected { name, version, chainId }, or a Clarity tuple'
const MAINNET = { chainId: 1n, version: 22 }
const TESTNET_VERSION = 26

function invalid(path: string, problem: string): QuoinError {
  return new QuoinError('INVALID_TYPED_DATA', `${path}: ${problem}`, { path })
}

function fieldOf(tuple: ClarityValue, name: string): ClarityValue | undefined {
  return tuple.kind === 'tuple' ? tuple.value[tuple.type.names.indexOf(name)] : undefined
}

function domainTuple(domain: StructuredData['domain']): ClarityValue {
  if (typeof domain !== 'object' || domain === null) throw invalid('domain', EXPECTED_DOMAIN)
  if ('kind' in domain) {
    for (const [name, kind] of Object.entries(DOMAIN_FIELDS)) {
      if (fieldOf(domain, name)?.kind !== kind) throw invalid(`domain.${name}`, `expected a field of kind ${kind}`)
    }
    return domain
  }
  const { name, version, chainId, ...rest } = domain
  if (
    typeof name !== 'string' ||
    typeof version !== 'string' ||
    chainId === undefined ||
    Object.keys(rest).length > 0
  ) {
    throw invalid('domain', EXPECTED_DOMAIN)
  }
  return Cl.tuple({ name: Cl.ascii(name), version: Cl.ascii(version), 'chain-id': Cl.uint(chainId) })
}

/** The SHA-256 of a value's consensus bytes. */
export function hashStructuredData(value: ClarityValue): Uint8Array {
  return sha256(encodeValue(value))
}

export function hashDomain({ domain }: Pick<StructuredData, 'domain'>): Uint8Array {
  return hashStructuredData(domainTuple(domain))
}

/** The digest that is signed. */
export function hashTypedData(data: StructuredData): Uint8Array {
  return sha256(concatBytes([PREFIX, hashDomain(data), hashStructuredData(data.message)]))
}

/** The 65 bytes of r, s and the recovery id, as `secp256k1-recover?` takes them. */
export function signTypedData(data: StructuredData & { readonly privateKey: Uint8Array | string }): Uint8Array {
  return signDigest(hashTypedData(data), data.privateKey, 0)
}

/**
 * The address that signed, on the network that the domain names, as `principal-of?` gives it. Any other data gives
 * another address, so compare it with the one you expect.
 */
export function recoverTypedDataAddress(data: StructuredData & { readonly signature: Uint8Array | string }): string {
  const key = recoverKey(hashTypedData(data), data.signature, 0, true)
  const mainnet = fieldOf(domainTuple(data.domain), 'chain-id')?.value === MAINNET.chainId
  return encodeAddress(mainnet ? MAINNET.version : TESTNET_VERSION, ripemd160(sha256(key)))
}

/** The domain and the message in Clarity's canonical JSON form. */
export function typedDataToJson({ domain, message }: StructuredData): string {
  return JSON.stringify({ domain: toJson(domainTuple(domain)), message: toJson(message) })
}

export function typedDataFromJson(json: string | object): StructuredData {
  let parsed: { domain?: unknown; message?: unknown }
  try {
    parsed = Object(typeof json === 'string' ? JSON.parse(json.replace(/^\ufeff/, '')) : json)
  } catch (error) {
    throw invalid('json', Object(error).message)
  }
  return { domain: domainTuple(fromJson(parsed.domain)), message: fromJson(parsed.message) }
}
