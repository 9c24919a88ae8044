import { allowances } from './allowances.js'
import { arithmetic } from './arithmetic.js'
import { assets } from './assets.js'
import { blocks } from './blocks.js'
import { contracts } from './contracts.js'
import { control } from './control.js'
import { conversions } from './conversions.js'
import { cryptography } from './cryptography.js'
import type { Native } from './native.js'
import { optionals } from './optionals.js'
import { sequences } from './sequences.js'
import { storage } from './storage.js'
import { tuples } from './tuples.js'

const FAMILIES = [
  allowances,
  arithmetic,
  assets,
  blocks,
  contracts,
  control,
  conversions,
  cryptography,
  optionals,
  sequences,
  storage,
  tuples,
]

let table: ReadonlyMap<string, Native> | undefined

/** The typing rule of every built-in of any version. It is built on first use. */
export function nativeRules(): ReadonlyMap<string, Native> {
  table ??= new Map(FAMILIES.flatMap((family) => Object.entries(family())))
  return table
}
