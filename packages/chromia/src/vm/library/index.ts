import { assertionLibrary } from './assertions.js'
import { bytesLibrary } from './bytes.js'
import { collectionLibrary } from './collections.js'
import { conversionLibrary } from './conversions.js'
import { cryptoLibrary } from './crypto.js'
import type { Library } from './entry.js'
import { jsonLibrary } from './json.js'
import { numberLibrary } from './numbers.js'
import { patternLibrary } from './patterns.js'
import { systemLibrary } from './system.js'
import { testBlockLibrary } from './test-blocks.js'
import { textLibrary } from './text.js'
import { timeLibrary } from './time.js'

/** The families of Rell's standard library. */
export const standardLibrary = (): readonly Library[] => [
  numberLibrary,
  textLibrary,
  patternLibrary,
  bytesLibrary,
  collectionLibrary,
  conversionLibrary,
  jsonLibrary,
  cryptoLibrary,
  timeLibrary,
  systemLibrary,
  assertionLibrary,
  testBlockLibrary,
]
