import type { VMObject } from '@quoin/serialization/phantasma/internal'
import { MISSING_INTEROPS } from '../../language/live-chain.js'
import { halt } from '../../vm/limits.js'
import { interopGas } from '../gas.js'
import type { Runtime } from '../runtime.js'
import { CONTEXT } from './context.js'
import { LIFECYCLE } from './lifecycle.js'
import { NFTS } from './nfts.js'
import { STORAGE } from './storage.js'
import { TOKENS } from './tokens.js'

/** Each takes its arguments from the stack, the first on top, and gives its result if it has one. */
// biome-ignore lint/suspicious/noConfusingVoidType: most have no result, and are plain procedures
export type Interops = Readonly<Record<string, (runtime: Runtime) => VMObject | void>>

export const INTEROPS = new Map(Object.entries({ ...CONTEXT, ...STORAGE, ...TOKENS, ...NFTS, ...LIFECYCLE }))

export function callInterop(runtime: Runtime, name: string): void {
  const interop = INTEROPS.get(name)
  if (MISSING_INTEROPS.has(name)) halt('Unavailable', `${name} is unavailable on the live chain`)
  if (!interop) halt('NoSuchInterop', `there is no interop ${name}`)
  runtime.machine.meter.charge(interopGas(name))
  const result = interop(runtime)
  if (result) runtime.machine.push(result)
}
