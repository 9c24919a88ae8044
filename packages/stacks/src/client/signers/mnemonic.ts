import type { Signer } from '@quoin/core'
import { QuoinError } from '@quoin/serialization'
import { HDKey } from '@scure/bip32'
import { mnemonicToSeedSync, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { invalidOption } from '../options.js'
import { type KeySignerOptions, privateKeySigner } from './key.js'

/** The private key of a wallet's account, at `m/44'/5757'/0'/0/account`. */
export function keyFromMnemonic(mnemonic: string, account = 0): Uint8Array {
  if (!Number.isInteger(account) || account < 0 || account >= 2 ** 31)
    throw invalidOption('account', 'expected an index from 0')
  const words = String(mnemonic).trim().split(/\s+/).join(' ')
  const path = `m/44'/5757'/0'/0/${account}`
  const secret =
    validateMnemonic(words, wordlist) && HDKey.fromMasterSeed(mnemonicToSeedSync(words)).derive(path).privateKey
  if (!secret)
    throw new QuoinError('INVALID_KEY', 'the mnemonic is not 12 to 24 English BIP-39 words with a right checksum', {})
  return Uint8Array.of(...secret, 1)
}

/** A signer for one account of a BIP-39 mnemonic, numbered from 0 as Leather and Xverse do. */
export function mnemonicSigner({
  mnemonic,
  account,
  ...options
}: KeySignerOptions & { readonly mnemonic: string; readonly account?: number }): Signer<'stacks'> {
  return privateKeySigner({ ...options, privateKey: keyFromMnemonic(mnemonic, account) })
}
