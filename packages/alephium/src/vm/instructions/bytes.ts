import { concatBytes, fromHex, toHex } from '@quoin/serialization'
import {
  decodeLockupScript,
  encodeFields,
  encodeLockupScript,
  encodeWith,
  writeI256,
  writeU256,
} from '@quoin/serialization/ralph/internal'
import { fail } from '../failures.js'
import type { Frame } from '../frame.js'
import { GAS, words } from '../gas.js'
import { address, ascii, asInt, byteVec, contractAddress, parsed, u256 } from '../values.js'
import { type Entry, entry, type Family } from './entry.js'

const MAX_ZEROS = 4096n

/** Makes bytes, and then pays by their length. */
function producing(price: (length: number) => number, make: (frame: Frame) => Uint8Array): Entry {
  return entry(0, (frame) => {
    const bytes = make(frame)
    frame.charge(price(bytes.length))
    frame.push(byteVec(bytes))
  })
}

const byTheByte = (length: number): number => GAS.veryLow + length

function toBigEndian(size: number): Entry {
  return producing(words, (frame) => {
    const value = frame.popU256()
    const digits = value.toString(16).padStart(size * 2, '0')
    return digits.length > size * 2 ? fail('InvalidConversion', u256(value), 'ByteVec') : fromHex(digits)
  })
}

function fromBigEndian(size: number): Entry {
  return entry(0, (frame) => {
    const bytes = frame.popBytes()
    if (bytes.length !== size) fail('InvalidBytesSize')
    frame.charge(words(size))
    frame.push(u256(BigInt(`0x${toHex(bytes)}`)))
  })
}

/** Byte vectors, and conversions to and from them. */
export const bytes = {
  ByteVecSize: entry(GAS.base, (frame) => frame.push(u256(BigInt(frame.popBytes().length)))),
  ByteVecConcat: producing(byTheByte, (frame) => {
    const right = frame.popBytes()
    return concatBytes([frame.popBytes(), right])
  }),
  ByteVecSlice: producing(byTheByte, (frame) => {
    const end = asInt(frame.popU256()) ?? fail('InvalidBytesSliceArg')
    const start = asInt(frame.popU256()) ?? fail('InvalidBytesSliceArg')
    const whole = frame.popBytes()
    return start <= end && end <= whole.length ? whole.slice(start, end) : fail('InvalidBytesSliceArg')
  }),
  Encode: producing(byTheByte, (frame) =>
    encodeFields(frame.popMany(asInt(frame.popU256()) ?? fail('InvalidLengthForEncodeInstr'))),
  ),
  Zeros: producing(
    (length) => GAS.veryLow + words(length),
    (frame) => {
      const length = frame.popU256()
      return length <= MAX_ZEROS ? new Uint8Array(Number(length)) : fail('InvalidSizeForZeros')
    },
  ),

  BoolToByteVec: producing(words, (frame) => Uint8Array.of(frame.popBool() ? 1 : 0)),
  I256ToByteVec: producing(words, (frame) => encodeWith(writeI256, frame.popI256())),
  U256ToByteVec: producing(words, (frame) => encodeWith(writeU256, frame.popU256())),
  AddressToByteVec: producing(words, (frame) => encodeLockupScript(frame.popAddress())),
  BoolToString: producing(words, (frame) => ascii(String(frame.popBool()))),
  I256ToString: producing(words, (frame) => ascii(String(frame.popI256()))),
  U256ToString: producing(words, (frame) => ascii(String(frame.popU256()))),

  U256To1Byte: toBigEndian(1),
  U256To2Byte: toBigEndian(2),
  U256To4Byte: toBigEndian(4),
  U256To8Byte: toBigEndian(8),
  U256To16Byte: toBigEndian(16),
  U256To32Byte: toBigEndian(32),
  U256From1Byte: fromBigEndian(1),
  U256From2Byte: fromBigEndian(2),
  U256From4Byte: fromBigEndian(4),
  U256From8Byte: fromBigEndian(8),
  U256From16Byte: fromBigEndian(16),
  U256From32Byte: fromBigEndian(32),

  ByteVecToAddress: entry(0, (frame) => {
    const encoded = frame.popBytes()
    const script = parsed(
      () => decodeLockupScript(encoded, { lenient: true }),
      (problem) => fail('SerdeErrorByteVecToAddress', encoded, problem),
    )
    frame.charge(words(encoded.length))
    frame.push(address(script))
  }),
  ContractIdToAddress: entry(0, (frame) => {
    const id = frame.popContractId()
    frame.charge(GAS.low)
    frame.push(contractAddress(id))
  }),
} satisfies Family
