import { equalBytes, QuoinError } from '@quoin/serialization'
import {
  encodeScript,
  encodeWith,
  equalLockupScripts,
  hash,
  type LockupScript,
  type PublicKey,
} from '@quoin/serialization/ralph/internal'
import { writeUnlockScript } from '../client/transaction/codec.js'
import { grouplessMultisigHash } from '../client/transaction/owners.js'
import { verifySignature } from '../client/transaction/signatures.js'
import type { UnlockScript, UnsignedTransaction } from '../client/transaction/types.js'
import {
  decodeWebAuthn,
  takeWebAuthnBytes,
  type WebAuthnPayload,
  webAuthnDigest,
  webAuthnSize,
} from '../client/transaction/webauthn.js'
import { type BlockEnvironment, type Output, runAssetScript } from '../vm/index.js'
import { rejected } from './errors.js'
import { assetScriptGas, basicGas, plainKey, signatureGas } from './gas.js'
import { MAX_MULTISIG_KEYS } from './limits.js'

/** What a script that is only being priced finds in place of signatures. */
export const standInSignatures = (): Uint8Array[] => new Array<Uint8Array>(16).fill(new Uint8Array(64))

function repeats(script: UnlockScript, previous: UnlockScript): boolean {
  if (script.kind === 'same-as-previous') return true
  return equalBytes(encodeWith(writeUnlockScript, script), encodeWith(writeUnlockScript, previous))
}

/** Unlocks a transaction's inputs in turn, using up its signatures and gas. */
class Unlocking {
  readonly #transaction: UnsignedTransaction
  readonly #spent: readonly Output[]
  readonly #block: BlockEnvironment
  /** A stack. Absent where the ledger's caller vouches for the sender: then nothing is proved, but all is paid for. */
  readonly signatures: Uint8Array[] | undefined
  gas: number

  constructor(
    transaction: UnsignedTransaction,
    spent: readonly Output[],
    block: BlockEnvironment,
    signatures: readonly Uint8Array[] | undefined,
  ) {
    this.#transaction = transaction
    this.#spent = spent
    this.#block = block
    this.signatures = signatures?.toReversed()
    this.gas = transaction.gasAmount
  }

  refuse(reason: string): never {
    throw rejected(this.#transaction, reason)
  }

  charge(gas: number, reason = 'OutOfGas'): void {
    if (gas > this.gas) this.refuse(reason)
    this.gas -= gas
  }

  #prove(expected: Uint8Array, actual: () => Uint8Array, reason: string): void {
    if (this.signatures && !equalBytes(expected, actual())) this.refuse(reason)
  }

  #takeWebAuthn(): WebAuthnPayload {
    try {
      return decodeWebAuthn(takeWebAuthnBytes(() => this.signatures?.pop()))
    } catch (error) {
      if (!(error instanceof QuoinError)) throw error
      const kind = /^Invalid (UP|type|webauthn)/.test(error.message) ? 'Validation' : 'WrongFormat'
      return this.refuse(`InvalidWebauthnPayload(org.alephium.serde.SerdeError$${kind}: ${error.message})`)
    }
  }

  #signedBy(key: PublicKey): void {
    const payload = this.signatures && key.type === 'webauthn' ? this.#takeWebAuthn() : undefined
    if (this.signatures) {
      const { id } = this.#transaction
      const signature = this.signatures.pop() ?? this.refuse('NotEnoughSignature')
      const scheme = key.type === 'webauthn' ? 'secp256r1' : key.type
      if (!verifySignature(scheme, key.bytes, payload ? webAuthnDigest(payload, id) : id, signature)) {
        this.refuse('InvalidSignature')
      }
    }
    this.charge(signatureGas(key, payload && webAuthnSize(payload)))
  }

  #signedByHolderOf(keyHash: Uint8Array, publicKey: Uint8Array): void {
    this.#prove(keyHash, () => hash(publicKey), 'InvalidPublicKeyHash')
    this.#signedBy(plainKey(publicKey))
  }

  #run({ script, args }: Extract<UnlockScript, { kind: 'p2sh' }>): void {
    this.charge(assetScriptGas(script), 'UnlockScriptExeFailed(OutOfGas)')
    const signatures = this.signatures ?? standInSignatures()
    const transaction = { ...this.#transaction, inputs: this.#spent, signatures }
    const estimate = !this.signatures
    const outcome = runAssetScript({ block: this.#block, transaction, script, args, gas: this.gas, estimate })
    if (!outcome.ok) this.refuse(`UnlockScriptExeFailed(${outcome.failure.message})`)
    this.gas -= outcome.gasUsed
    signatures.length = outcome.signaturesLeft
  }

  unlock(lock: LockupScript, script: UnlockScript): void {
    if (lock.kind === 'p2pkh' && script.kind === 'p2pkh') {
      this.#signedByHolderOf(lock.hash, script.publicKey)
    } else if (lock.kind === 'p2pk' && script.kind === 'p2pk') {
      this.#signedBy(lock.publicKey)
    } else if (lock.kind === 'p2sh' && script.kind === 'p2sh') {
      this.#prove(lock.hash, () => hash(encodeScript(script.script)), 'InvalidScriptHash')
      this.#run(script)
    } else if (lock.kind === 'p2mpkh' && script.kind === 'p2mpkh') {
      const { keys } = script
      if (keys.length !== lock.threshold) this.refuse('InvalidNumberOfPublicKey')
      if (keys.some(({ index }, at) => index <= (keys[at - 1]?.index ?? -1))) this.refuse('InvalidP2mpkhUnlockScript')
      for (const { publicKey, index } of keys) {
        this.#signedByHolderOf(lock.hashes[index] ?? this.refuse('InvalidP2mpkhUnlockScript'), publicKey)
      }
    } else if (lock.kind === 'p2hmpk' && script.kind === 'p2hmpk') {
      const { publicKeys, indexes } = script
      this.#prove(lock.hash, () => grouplessMultisigHash(publicKeys, indexes.length), 'InvalidP2hmpkHash')
      if (publicKeys.length > MAX_MULTISIG_KEYS) this.refuse('TooManyKeysInMultisig')
      for (const key of publicKeys.filter((_, index) => indexes.includes(index))) this.#signedBy(key)
    } else {
      this.refuse('InvalidUnlockScriptType')
    }
  }
}

/** Checks that each input may spend its output, and gives the gas that is left for the script. */
export function unlockInputs(
  transaction: UnsignedTransaction,
  spent: readonly Output[],
  block: BlockEnvironment,
  signatures: readonly Uint8Array[] | undefined,
): number {
  const { inputs, fixedOutputs } = transaction
  const unlocking = new Unlocking(transaction, spent, block, signatures)
  unlocking.charge(basicGas(inputs.length, fixedOutputs.length))
  let previous: { lock: LockupScript; script: UnlockScript } | undefined
  for (const [index, { unlockScript: script }] of inputs.entries()) {
    const lock = spent[index]?.lockupScript ?? unlocking.refuse('NonExistInput')
    // A run of inputs of one address is unlocked once.
    const isUnlocked = previous && equalLockupScripts(lock, previous.lock) && repeats(script, previous.script)
    if (!isUnlocked) unlocking.unlock(lock, script)
    previous = { lock, script }
  }
  if (unlocking.signatures?.length) unlocking.refuse('TooManyInputSignatures')
  return unlocking.gas
}
