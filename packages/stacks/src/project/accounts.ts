import { type Diagnostic, type Files, joinPath } from '@quoin/core/engine'
import { addressOf, singleSpender } from '../client/transaction/spender.js'
import { isMnemonic, publicKeyAt } from './derivation.js'
import { settingText, type Table, TomlFile } from './toml.js'

/** An account of settings/Devnet.toml. Its mnemonic goes no further than this module. Amounts are decimal. */
export type ProjectAccount = {
  readonly name: string
  /** Derived when first read, which takes some milliseconds. */
  readonly address: string
  readonly balance: string
  readonly sbtcBalance: string
}

const DEFAULT_DERIVATION = "m/44'/5757'/0'/0/0"
const DEFAULT_SBTC_BALANCE = 1_000_000_000
const DERIVATION = /^m(\/\d{1,9}'?){1,32}$/

function readAccount(file: TomlFile, name: string, table: Table, mainnet: boolean): ProjectAccount | undefined {
  const refuse = (key: string, rule: string) =>
    file.report([`accounts.${name}`, key], `\`${key}\` of the account \`${name}\` ${rule}`)
  const amount = (key: string, fallback: number) => {
    const text = settingText(table[key] ?? fallback)
    return /^\d+$/.test(text) ? text : refuse(key, 'must be a whole number of at least 0')
  }
  const { mnemonic, derivation = DEFAULT_DERIVATION } = table
  if (mnemonic === undefined) {
    return file.report([`accounts.${name}`], `The account \`${name}\` has no \`mnemonic\`, and is left out`, 'warning')
  }
  const words = settingText(mnemonic).trim().split(/\s+/).join(' ')
  if (!isMnemonic(words)) return refuse('mnemonic', 'must be English BIP-39 words with a right checksum')
  if (typeof derivation !== 'string' || !DERIVATION.test(derivation)) {
    return refuse('derivation', `must be a path such as ${DEFAULT_DERIVATION}`)
  }
  const [balance, sbtcBalance] = [amount('balance', 0), amount('sbtc_balance', DEFAULT_SBTC_BALANCE)]
  if (balance === undefined || sbtcBalance === undefined) return undefined
  let address: string | undefined
  return {
    name,
    get address() {
      address ??= addressOf(singleSpender(publicKeyAt(words, derivation)), { mainnet })
      return address
    },
    balance,
    sbtcBalance,
  }
}

/** The accounts of a Clarinet project, or none if it has no settings/Devnet.toml. */
export function readAccounts(
  files: Files,
  root: string,
  mainnet: boolean,
  diagnostics: Diagnostic[],
): ProjectAccount[] {
  const path = joinPath(root, 'settings/Devnet.toml')
  if (!files.read(path)) return []
  const file = new TomlFile(files, path, diagnostics)
  return file.tables('accounts').flatMap(([name, table]) => readAccount(file, name, table, mainnet) ?? [])
}
