import type { Native } from '../site.js'
import { ALLOWANCES } from './allowances.js'
import { ARITHMETIC } from './arithmetic.js'
import { BITCOIN } from './bitcoin.js'
import { BLOCKS } from './blocks.js'
import { COMPARISONS } from './comparisons.js'
import { CONTRACTS } from './contracts.js'
import { CONTROL } from './control.js'
import { CONVERSIONS } from './conversions.js'
import { CRYPTO } from './crypto.js'
import { DATA } from './data.js'
import { ITERATION } from './iteration.js'
import { OPTIONS } from './options.js'
import { PRINCIPALS } from './principals.js'
import { SEQUENCES } from './sequences.js'
import { STX_NATIVES } from './stx.js'
import { TOKENS } from './tokens.js'
import { TUPLES } from './tuples.js'

let natives: ReadonlyMap<string, Native> | undefined

/** A built-in of any version of the language. Which versions have it is for `isNative` to say. */
export function nativeNamed(name: string): Native | undefined {
  natives ??= new Map(
    [
      ALLOWANCES,
      ARITHMETIC,
      BITCOIN,
      BLOCKS,
      COMPARISONS,
      CONTRACTS,
      CONTROL,
      CONVERSIONS,
      CRYPTO,
      DATA,
      ITERATION,
      OPTIONS,
      PRINCIPALS,
      SEQUENCES,
      STX_NATIVES,
      TOKENS,
      TUPLES,
    ].flatMap((family) => Object.entries(family)),
  )
  return natives.get(name)
}
