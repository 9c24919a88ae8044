import { QuoinError, toHex } from '@quoin/serialization'
import {
  asciiValue,
  bufferValue,
  ClarityError,
  type ClarityType,
  type ClarityValue,
  type Codec,
  codecFor,
  type Epoch,
  encodeValue,
  intValue,
  MAX_INT,
  MAX_UINT,
  MAX_VALUE_SIZE,
  MIN_INT,
  NONE,
  okValue,
  someValue,
  uintValue,
  utf8Value,
} from '@quoin/serialization/clarity/internal'
import type { CostName } from '../../costs/index.js'
import { Problem } from '../../language/problems.js'
import { readType } from '../../language/type-syntax.js'
import { unreachable } from '../halts.js'
import { bytesOf, integerOf, notOneOf } from '../operands.js'
import type { Code } from '../run.js'
import type { Native, Natives, Site } from '../site.js'
import { parseSteps } from '../type-steps.js'
import { bySize, errorCode, unary } from './shapes.js'

/** A short buffer is padded with zeros, so only a full 16 bytes can be negative. */
function fromBuffer(cost: CostName, signed: boolean, order: 'big' | 'little'): Native {
  const shiftIn = (total: bigint, byte: number) => (total << 8n) | BigInt(byte)
  return unary(cost, (value) => {
    const bytes = bytesOf(value, 16)
    const bits = order === 'big' ? bytes.reduce(shiftIn, 0n) : bytes.reduceRight(shiftIn, 0n)
    return signed ? intValue(BigInt.asIntN(128, bits)) : uintValue(bits)
  })
}

function fromText(cost: CostName, pattern: RegExp, read: (number: bigint) => ClarityValue | false): Native {
  return unary(cost, (value) => {
    if (value.kind !== 'ascii' && value.kind !== 'utf8') return notOneOf('a string', value)
    const number = pattern.test(value.value) && read(BigInt(value.value))
    return number ? someValue(number) : NONE
  })
}

function asText(value: ClarityValue): string | undefined {
  switch (value.kind) {
    case 'int':
    case 'bool':
    case 'principal':
      return String(value.value)
    case 'uint':
      return `u${value.value}`
    case 'buffer':
      return `0x${toHex(value.value)}`
    case 'utf8':
      return /^[ -~\t\n\f\r]*$/.test(value.value) ? value.value : undefined
    default:
      return notOneOf('an integer, a bool, a principal, a buffer or a UTF-8 string', value)
  }
}

function compileToAscii(site: Site): Code {
  const operand = site.borrowed(0)
  const price = site.prices.toAscii
  return (run, locals) => {
    const value = operand(run, locals)
    run.meter.spend(price.runtime(value.type.size))
    const text = asText(value)
    return text === undefined ? errorCode(1) : okValue(asciiValue(text))
  }
}

/** The length prefix of the buffer, and the `some` around it. */
const WRAPPED_BUFFER_OVERHEAD = 5

function toConsensusBuffer(value: ClarityValue): ClarityValue {
  const bytes = encodeValue(value)
  return bytes.length + WRAPPED_BUFFER_OVERHEAD > MAX_VALUE_SIZE ? NONE : someValue(bufferValue(bytes))
}

function decode(codec: Codec, bytes: Uint8Array, epoch: Epoch): ClarityValue | undefined {
  try {
    return codec.decode(bytes)
  } catch (error) {
    if (!(error instanceof QuoinError) || error.code !== 'INVALID_BYTES') throw error
    const badVersion = error.cause instanceof ClarityError && error.cause.code === 'INVALID_ADDRESS'
    return badVersion && epoch < 3.4 ? unreachable('the bytes hold a principal whose version is over 31') : undefined
  }
}

function namedType(site: Site): ClarityType {
  try {
    return readType(site.arg(0), site.contract.program.traitAliases)
  } catch (thrown) {
    if (thrown instanceof Problem) unreachable(thrown.message)
    throw thrown
  }
}

function compileFromConsensusBuffer(site: Site): Code {
  const { epoch } = site
  const type = namedType(site)
  const operand = site.borrowed(1)
  const codec = codecFor(type, { epoch })
  const parsing = parseSteps(type) * site.prices.typeParseStep.runtime()
  const price = site.prices.fromConsensusBuff
  // The price takes a logarithm, so before Clarity 5 an empty buffer can fail the transaction.
  const leastLength = site.compiler.version >= 5 ? 1 : 0
  return (run, locals) => {
    run.meter.spend(parsing)
    const bytes = bytesOf(operand(run, locals))
    run.meter.pay(price, Math.max(bytes.length, leastLength))
    const value = decode(codec, bytes, epoch)
    return value ? someValue(value) : NONE
  }
}

export const CONVERSIONS: Natives = {
  'buff-to-int-be': fromBuffer('buffToIntBe', true, 'big'),
  'buff-to-int-le': fromBuffer('buffToIntLe', true, 'little'),
  'buff-to-uint-be': fromBuffer('buffToUintBe', false, 'big'),
  'buff-to-uint-le': fromBuffer('buffToUintLe', false, 'little'),
  'string-to-int?': fromText('stringToInt', /^[+-]?0*\d{1,39}$/, (n) => n >= MIN_INT && n <= MAX_INT && intValue(n)),
  'string-to-uint?': fromText('stringToUint', /^\+?0*\d{1,39}$/, (n) => n <= MAX_UINT && uintValue(n)),
  'int-to-ascii': unary('intToAscii', (value) => asciiValue(String(integerOf(value).value))),
  'int-to-utf8': unary('intToUtf8', (value) => utf8Value(String(integerOf(value).value))),
  'to-ascii?': { arity: 1, compile: compileToAscii },
  'to-consensus-buff?': bySize('toConsensusBuff', toConsensusBuffer),
  'from-consensus-buff?': { arity: 2, compile: compileFromConsensusBuffer },
}
