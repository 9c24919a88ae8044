import { ed25519 } from '@noble/curves/ed25519.js'
import { p256 } from '@noble/curves/nist.js'
import { schnorr, secp256k1 } from '@noble/curves/secp256k1.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, fromHex, toHex } from '@quoin/serialization'
import { encodeWith, formatAddress, groupOf, writeByteVec } from '@quoin/serialization/ralph/internal'
import { type KeyType, ownerOfKey } from '../../packages/alephium/src/client/transaction/owners.js'
import type { Exchange } from '../../packages/alephium/src/node/testing/replay.js'

export const ALPH = 10n ** 18n
export const DUST = 10n ** 15n
/** In the year 2100. */
export const FAR_FUTURE = 4_102_444_800_000

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text)
const ECDSA = { prehash: false }

/** A passkey's assertion: the payload in chunks of 64 bytes, then the signature. */
function signWithPasskey(txId: Uint8Array, secret: Uint8Array): Uint8Array[] {
  const authenticatorData = new Uint8Array(37).fill(1)
  const [prefix, suffix] = ['{"type":"webauthn.get","challenge":"', '"}']
  const clientData = utf8(prefix + Buffer.from(txId).toString('base64url') + suffix)
  const parts = [authenticatorData, utf8(prefix), utf8(suffix)].map((part) => encodeWith(writeByteVec, part))
  const payload = encodeWith(writeByteVec, concatBytes(parts))
  const padded = concatBytes([payload, new Uint8Array(-payload.length & 63)])
  const chunks = Array.from({ length: padded.length / 64 }, (_, index) => padded.slice(64 * index, 64 * index + 64))
  return [...chunks, p256.sign(concatBytes([authenticatorData, sha256(clientData)]), secret)]
}

interface Scheme {
  getPublicKey(secret: Uint8Array): Uint8Array
  sign(txId: Uint8Array, secret: Uint8Array): Uint8Array[]
}

const K1: Scheme = { getPublicKey: secp256k1.getPublicKey, sign: (id, secret) => [secp256k1.sign(id, secret, ECDSA)] }

const SCHEMES: Record<KeyType, Scheme> = {
  default: K1,
  'gl-secp256k1': K1,
  'bip340-schnorr': { getPublicKey: schnorr.getPublicKey, sign: (id, secret) => [schnorr.sign(id, secret, id)] },
  'gl-secp256r1': { getPublicKey: p256.getPublicKey, sign: (id, secret) => [p256.sign(id, secret, ECDSA)] },
  'gl-ed25519': { getPublicKey: ed25519.getPublicKey, sign: (id, secret) => [ed25519.sign(id, secret)] },
  'gl-webauthn': { getPublicKey: p256.getPublicKey, sign: signWithPasskey },
}

export interface Account {
  /** Without a group, if it is groupless. */
  readonly address: string
  readonly group: number
  readonly from: { readonly fromPublicKey: string; readonly fromPublicKeyType: KeyType }
  sign(txId: string): string[]
}

function accountOf(secret: Uint8Array, type: KeyType): Account {
  const publicKey = SCHEMES[type].getPublicKey(secret)
  const { lockupScript } = ownerOfKey(publicKey, type)
  return {
    address: formatAddress(lockupScript, { group: false }),
    group: groupOf(lockupScript),
    from: { fromPublicKey: toHex(publicKey), fromPublicKeyType: type },
    sign: (txId) => SCHEMES[type].sign(fromHex(txId), secret).map(toHex),
  }
}

export function account(name: string, group = 0, type: KeyType = 'default'): Account {
  for (let attempt = 0; ; attempt++) {
    const candidate = accountOf(sha256(utf8(`${name} ${attempt}`)), type)
    if (candidate.group === group) return candidate
  }
}

/** The official devnet's funded account of group 0, whose key is public. */
export const genesis = accountOf(fromHex('a642942e67258589cd2b1822c631506632db5a12aabcf413604e785300d762a5'), 'default')

/** What the routes that build transactions answer. */
export interface Built {
  readonly txId?: string
  readonly unsignedTx?: string
  readonly contractAddress: string
  readonly fundingTxs?: readonly Built[] | null
}

export const to = (address: string, attoAlphAmount: bigint, rest = {}) => ({ address, attoAlphAmount, ...rest })

/** Talks to the reference node and keeps every exchange. */
export class Session {
  readonly exchanges: Exchange[] = []
  topic = ''
  readonly #url: string

  constructor(url: string) {
    this.#url = url
  }

  async #request<T>(method: string, path: string, json?: unknown): Promise<T> {
    const body = JSON.stringify(json, (_, value) => (typeof value === 'bigint' ? String(value) : value))
    const response = await fetch(this.#url + path, { method, body })
    const answer = JSON.parse(await response.text())
    this.exchanges.push({
      topic: this.topic,
      method,
      path,
      body: body && JSON.parse(body),
      status: response.status,
      answer,
    })
    return answer
  }

  get<T = unknown>(path: string): Promise<T> {
    return this.#request('GET', path)
  }

  post<T = Built>(path: string, body?: unknown): Promise<T> {
    return this.#request('POST', path, body)
  }

  /** Marks the last answer as one whose text is not compared. */
  ignoreText(): void {
    const last = this.exchanges.pop()
    if (last) this.exchanges.push({ ...last, statusOnly: true })
  }

  /** Signs and sends what was built, if anything was, after its funding. */
  async submit(built: Omit<Built, 'contractAddress'>, ...signers: Account[]): Promise<void> {
    for (const { txId, unsignedTx } of [...(built.fundingTxs ?? []), built]) {
      if (!txId) continue
      const signatures = signers.flatMap((signer) => signer.sign(txId))
      if (signatures.length === 1) await this.post('/transactions/submit', { unsignedTx, signature: signatures[0] })
      else await this.post('/multisig/submit', { unsignedTx, signatures })
    }
  }

  async send(path: string, sender: Account, body: object): Promise<Built> {
    const built = await this.post(path, { ...sender.from, ...body })
    await this.submit(built, sender)
    return built
  }

  transfer(sender: Account, destinations: readonly object[], options = {}): Promise<Built> {
    return this.send('/transactions/build', sender, { destinations, ...options })
  }

  deploy(sender: Account, bytecode: string, options = {}): Promise<Built> {
    return this.send('/contracts/unsigned-tx/deploy-contract', sender, { bytecode, ...options })
  }

  /** The dust is for tokens that the script pays out. */
  execute(sender: Account, bytecode: string, options = {}): Promise<Built> {
    return this.send('/contracts/unsigned-tx/execute-script', sender, { bytecode, attoAlphAmount: DUST, ...options })
  }
}
