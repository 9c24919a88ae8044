import type { AbiFunction } from '../abi/model.js'
import { type Binding, prepare } from './contract.js'
import { checkWriteOptions } from './options.js'
import type { Signer } from './provider.js'
import { settle } from './receipt.js'

/** The function that sends or simulates calls of `fn`, and gives their receipts. */
export function writer(
  signer: Signer,
  binding: Binding,
  fn: AbiFunction,
  how: 'send' | 'simulate',
): (input?: unknown, options?: object) => Promise<unknown> {
  const { abi, address, callees } = binding
  const { dialect } = signer
  const place = `${abi.name}.${fn.name}`
  const subject = { place, address, abi, callees }
  return async (input, options) => {
    const call = prepare(binding, fn, input, place)
    const sent = await signer[how]({ kind: 'call', call }, checkWriteOptions(options, 'write', dialect, place))
    return settle(sent, subject, dialect)
  }
}
