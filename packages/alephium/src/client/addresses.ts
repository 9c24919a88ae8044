import { fromHex, QuoinError, quote, toHex } from '@quoin/serialization'
import { formatAddress, groupOf, type LockupScript, parseAddress } from '@quoin/serialization/ralph/internal'
import { ALPH_ID } from './amounts.js'
import type { Holder } from './chain-types.js'

const REMEMBERED = 10_000
const scripts = /* @__PURE__ */ new Map<string, LockupScript>()

/** Remembers recent addresses, since reading base58 costs more than most calls on a devnet. */
export function lockupOf(holder: Holder): LockupScript {
  const text = typeof holder === 'string' ? holder : String(holder?.address)
  const known = scripts.get(text)
  if (known) return known
  const script = parseAddress(text)
  if (scripts.size >= REMEMBERED) scripts.clear()
  scripts.set(text, script)
  return script
}

/** A groupless address that names no group is, to a contract, its owner's address in that contract's group. */
export function lockupIn(text: string, group: number): LockupScript {
  const script = lockupOf(text)
  return 'group' in script && !text.includes(':') ? { ...script, group } : script
}

export function contractIdBytes(contract: Holder): Uint8Array {
  const script = lockupOf(contract)
  if (script.kind === 'p2c') return script.contractId
  throw new QuoinError('INVALID_ADDRESS', `${formatAddress(script)} is not a contract's address`, {})
}

/** A contract's id in hex, which is also the id of its token. */
export const contractIdOf = (contract: Holder): string => toHex(contractIdBytes(contract))

/** The address of the contract, or of the token's contract, that has an id. */
export function contractAddressOf(id: string | Uint8Array): string {
  return formatAddress({ kind: 'p2c', contractId: typeof id === 'string' ? fromHex(id) : id })
}

/** 0 to 3. A groupless address that names no group gives its default one. */
export const groupOfAddress = (holder: Holder): number => groupOf(lockupOf(holder))

/** The id of an asset: `ALPH`, a token's id, or the contract that issued it. */
export function assetIdOf(asset: Holder): string {
  if (asset === 'ALPH') return ALPH_ID
  if (typeof asset === 'string' && /^(0x)?[\da-f]{64}$/i.test(asset)) return asset.slice(-64).toLowerCase()
  try {
    return contractIdOf(asset)
  } catch (cause) {
    const message = `${quote(String(Object(asset).address ?? asset))} is not 'ALPH', a token id or a contract`
    throw new QuoinError('INVALID_ASSET', message, {}, { cause })
  }
}

export const assetName = (id: string): string => (id === ALPH_ID ? 'ALPH' : id)
