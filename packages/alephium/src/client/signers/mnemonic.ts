import type { Signer } from '@quoin/core'
import { QuoinError } from '@quoin/serialization'
import { GROUP_COUNT, groupOf } from '@quoin/serialization/ralph/internal'
import { HDKey } from '@scure/bip32'
import { mnemonicToSeedSync, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { invalidOption } from '../options.js'
import { ownerOfKey } from '../transaction/owners.js'
import { checkKeyType, type KeySignerOptions, privateKeySigner, publicKeyOf, SIGNING_KEY_TYPES } from './key.js'

export interface MnemonicOptions extends Pick<KeySignerOptions, 'keyType'> {
  readonly mnemonic: string
  readonly passphrase?: string
  /** The address index, from 0. */
  readonly account?: number
  /** Takes the first address from `account` on that is in this group. */
  readonly group?: number
}

const isBelow = (value: number, bound: number): boolean => Number.isInteger(value) && value >= 0 && value < bound

/** The private key at `m/44'/1234'/<key type>'/0/<account>`, as the official wallets derive it. */
function keyFromMnemonic({ mnemonic, passphrase, account = 0, group, ...options }: MnemonicOptions): Uint8Array {
  const keyType = checkKeyType(options.keyType)
  if (!isBelow(account, 2 ** 31)) throw invalidOption('account', 'expected an index from 0')
  if (group !== undefined && !isBelow(group, GROUP_COUNT)) throw invalidOption('group', 'expected 0 to 3')
  const words = String(mnemonic).trim().split(/\s+/).join(' ')
  if (!validateMnemonic(words, wordlist)) {
    throw new QuoinError('INVALID_KEY', 'the mnemonic is not 12 to 24 English BIP-39 words with a right checksum', {})
  }
  const parent = HDKey.fromMasterSeed(mnemonicToSeedSync(words, passphrase)).derive(
    `m/44'/1234'/${SIGNING_KEY_TYPES.indexOf(keyType)}'/0`,
  )
  for (let index = account; ; index++) {
    const { privateKey } = parent.deriveChild(index)
    if (
      privateKey &&
      (group === undefined || groupOf(ownerOfKey(publicKeyOf(privateKey, keyType), keyType).lockupScript) === group)
    )
      return privateKey
  }
}

/** A signer for one address of a BIP-39 mnemonic. */
export function mnemonicSigner({
  mnemonic,
  passphrase,
  account,
  group,
  ...options
}: KeySignerOptions & MnemonicOptions): Signer<'alephium'> {
  return privateKeySigner({
    ...options,
    privateKey: keyFromMnemonic({ mnemonic, passphrase, account, group, keyType: options.keyType }),
  })
}
