import { arithmetic } from './arithmetic.js'
import { assets } from './assets.js'
import { bytes } from './bytes.js'
import { control } from './control.js'
import { cryptography } from './cryptography.js'
import type { InstructionTable } from './entry.js'
import { environment } from './environment.js'
import { events } from './events.js'
import { identity } from './identity.js'
import { lifecycle } from './lifecycle.js'
import { logic } from './logic.js'
import { stack } from './stack.js'
import { testBlocks } from './test-blocks.js'

/** Its type makes the compiler insist on every instruction. */
export const INSTRUCTIONS: InstructionTable = {
  ...stack,
  ...arithmetic,
  ...logic,
  ...bytes,
  ...control,
  ...cryptography,
  ...environment,
  ...identity,
  ...assets,
  ...lifecycle,
  ...events,
  ...testBlocks,
}
