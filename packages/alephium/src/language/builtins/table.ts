import { didYouMean, type Hint } from '../report.js'
import { assets } from './assets.js'
import { chain } from './chain.js'
import { assertions, testing } from './checks.js'
import { callers, contracts, creations } from './contracts.js'
import { cryptography } from './cryptography.js'
import type { BuiltIn, Family } from './entry.js'
import { addresses, conversions, numbers, sequences } from './values.js'

/** What older versions of Ralph had, and what took its place. */
const REPLACED: Readonly<Record<string, string>> = {
  'approveAlph!': 'approveToken!(from, ALPH, amount)',
  'alphRemaining!': 'tokenRemaining!(address, ALPH)',
  'transferAlph!': 'transferToken!(from, to, ALPH, amount)',
  'transferAlphFromSelf!': 'transferTokenFromSelf!(to, ALPH, amount)',
  'transferAlphToSelf!': 'transferTokenToSelf!(from, ALPH, amount)',
  'encodeImmFields!': 'let (immFields, mutFields) = Contract.encodeFields!(…)',
  'encodeMutFields!': 'let (immFields, mutFields) = Contract.encodeFields!(…)',
  'require!': 'assert!(condition, errorCode)',
}

type Table = ReadonlyMap<string, BuiltIn>

let tables: { readonly stateless: Table; readonly all: Table; readonly creations: Table } | undefined

function tableOf(families: readonly (() => Family)[]): Table {
  return new Map(families.flatMap((family) => Object.entries(family())).map(([name, entry]) => [`${name}!`, entry]))
}

function builtIns(): NonNullable<typeof tables> {
  if (!tables) {
    const stateless = tableOf([conversions, sequences, numbers, addresses, cryptography, chain, assertions, testing])
    const all = new Map([...stateless, ...tableOf([assets, contracts, creations, callers])])
    tables = { stateless, all, creations: tableOf([creations]) }
  }
  return tables
}

/** The built-in of this name, `!` included. An asset script has only the `stateless` ones. */
export function findBuiltIn(name: string, stateless: boolean): BuiltIn | undefined {
  return builtIns()[stateless ? 'stateless' : 'all'].get(name)
}

export function builtInNames(): string[] {
  return [...builtIns().all.keys()]
}

/** The node goes by the name alone, so a contract's own `createContract` counts too. */
export function isCreation(name: string): boolean {
  return builtIns().creations.has(name.endsWith('!') ? name : `${name}!`)
}

/** Today's form of an outdated built-in or, with `guess`, the one that was probably meant. */
export function builtInHint(name: string, guess: boolean): Hint {
  if (Object.hasOwn(REPLACED, name)) return `It is now written \`${REPLACED[name]}\``
  return guess && !builtIns().all.has(name) ? didYouMean(name, builtInNames) : undefined
}
