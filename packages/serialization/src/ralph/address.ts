import { fromBase58, toBase58 } from '../base58.js'
import { QuoinError, quote } from '../errors.js'
import {
  decodeLockupScript,
  defaultGroup,
  encodeLockupScript,
  GROUP_COUNT,
  type LockupScript,
} from './lockup-script.js'

/** Reading base58 takes quadratic time. This is room for a multisig address of over 350 keys. */
const LONGEST_ADDRESS = 16_384

/** An address as text. A groupless one ends in `:group`, unless `group` is false. */
export function formatAddress(script: LockupScript, options?: { readonly group?: boolean }): string {
  const bytes = encodeLockupScript(script)
  if (!('group' in script)) return toBase58(bytes)
  const owner = toBase58(bytes.subarray(0, -1))
  return options?.group === false ? owner : `${owner}:${script.group}`
}

function readText(text: string): LockupScript {
  if (text.length > LONGEST_ADDRESS) throw new Error(`it is longer than ${LONGEST_ADDRESS} characters`)
  const [, body, suffix] = /^([1-9A-HJ-NP-Za-km-z]+)(?::(\d))?$/.exec(text) ?? []
  if (body === undefined) throw new Error('it is not base58')
  const bytes = fromBase58(body)
  if (bytes[0] !== 4 && bytes[0] !== 5) {
    if (suffix !== undefined) throw new Error('only a groupless address takes a group')
    return decodeLockupScript(bytes)
  }
  const group = suffix === undefined ? defaultGroup(bytes.subarray(0, -4)) : Number(suffix)
  if (group >= GROUP_COUNT) throw new Error(`groups are 0 to ${GROUP_COUNT - 1}`)
  return decodeLockupScript(Uint8Array.of(...bytes, group))
}

/** Reads an address of any kind. A groupless one without `:group` gets its default group. Throws `INVALID_ADDRESS`. */
export function parseAddress(text: string): LockupScript {
  try {
    return readText(text)
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause
    throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not an Alephium address: ${reason}`, {}, { cause })
  }
}
