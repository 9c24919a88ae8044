import { concatBytes, toHex } from '@quoin/serialization'
import { encodeLockupScript, toBase58, type Value } from '@quoin/serialization/ralph/internal'
import { fail } from '../failures.js'
import { MAINNET } from '../limits.js'
import { DEBUG_MESSAGE } from '../outcome.js'
import { ascii, byteVec } from '../values.js'
import { ALPH_ID } from '../world.js'
import { type Entry, entry, type Family } from './entry.js'

/** The first value is the event's index. Without one that fits a byte, or in a script, the gas is paid for nothing. */
function log(count: number): Entry {
  return entry(100 + 20 * count, (frame) => {
    const [index, ...fields] = frame.popMany(count)
    if (frame.contract && index?.type === 'I256' && BigInt.asIntN(8, index.value) === index.value) {
      frame.execution.emit(frame.contract.id, Number(index.value), fields, frame.contract.state.code)
    }
  })
}

function debugText({ type, value }: Value): string {
  return type === 'ByteVec' ? toHex(value) : type === 'Address' ? toBase58(encodeLockupScript(value)) : String(value)
}

export const events = {
  Log1: log(1),
  Log2: log(2),
  Log3: log(3),
  Log4: log(4),
  Log5: log(5),
  Log6: log(6),
  Log7: log(7),
  Log8: log(8),
  Log9: log(9),
  DEBUG: entry(0, (frame, { parts }) => {
    if (frame.execution.block.networkId === MAINNET) fail('DebugIsNotSupportedForMainnet')
    if (parts.length === 0) fail('DebugMessageIsEmpty')
    const texts = frame.popMany(parts.length - 1).map(debugText)
    const message = concatBytes(parts.flatMap((part, index) => [part, ascii(texts[index] ?? '')]))
    frame.execution.emit(frame.contract?.id ?? ALPH_ID, DEBUG_MESSAGE, [byteVec(message)])
  }),
} satisfies Family
