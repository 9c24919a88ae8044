import { unsupported } from '@quoin/serialization'
import type { LockupScript } from '@quoin/serialization/ralph/internal'
import { ownerOfKey } from '../client/transaction/owners.js'
import type { Owner, UnlockScript } from '../client/transaction/types.js'
import { plainKey } from './gas.js'

function standInFor(address: LockupScript): UnlockScript {
  const publicKey = new Uint8Array(33)
  switch (address.kind) {
    case 'p2pkh':
      return { kind: 'p2pkh', publicKey }
    case 'p2pk':
      return { kind: 'p2pk' }
    case 'p2mpkh':
      return { kind: 'p2mpkh', keys: Array.from({ length: address.threshold }, (_, index) => ({ publicKey, index })) }
    case 'p2hmpk':
      return { kind: 'p2hmpk', publicKeys: [plainKey(publicKey)], indexes: [0] }
    case 'p2sh':
      return ownerOfKey(new Uint8Array(32), 'bip340-schnorr').unlockScript
    case 'p2c':
      throw unsupported('Sending a transaction as a contract', 'test the function with the contract as its caller')
  }
}

/**
 * An owner whose keys are not known, for a transaction that is vouched for. Where the address hides how it is
 * unlocked, the gas is that of one signature: Schnorr for a script's address, and secp256k1 for a groupless multisig.
 */
export function impersonate(address: LockupScript): Owner {
  return { lockupScript: address, unlockScript: standInFor(address) }
}
