import {
  asciiType,
  boolType,
  bufferType,
  type ClarityType,
  intType,
  MAX_VALUE_SIZE,
  maxEncodedSize,
  optionalType,
  principalType,
  responseType,
  tupleType,
  uintType,
  utf8Type,
} from '@quoin/serialization/clarity/internal'
import { exactly, wrongCount } from '../../forms.js'
import { fail } from '../../problems.js'
import { readType } from '../../type-syntax.js'
import { mismatch, show } from '../mismatch.js'
import { expectAll, expecting, fixed, type Natives, oneOf } from './native.js'

const INTEGER_TEXT = 40
const CONTRACT_NAME = 40
const PRINCIPAL_TEXT = 170

/** The longest text that `to-ascii?` can make of a type, if it takes that type. */
function textLength(type: ClarityType): number | undefined {
  switch (type.kind) {
    case 'int':
    case 'uint':
      return INTEGER_TEXT
    case 'bool':
      return 'false'.length
    case 'principal':
    case 'contract':
    case 'trait':
      return PRINCIPAL_TEXT
    case 'buffer':
      return '0x'.length + 2 * type.length
    case 'utf8':
      return type.length
    default:
      return undefined
  }
}

export function conversions(): Natives {
  const word = bufferType(16)
  const parse = (type: ClarityType) =>
    oneOf([asciiType(MAX_VALUE_SIZE), utf8Type(MAX_VALUE_SIZE / 4)], 'a string', optionalType(type))
  const format = (type: ClarityType) => oneOf([intType, uintType], 'an `int` or a `uint`', type)
  const parts = tupleType({
    version: bufferType(1),
    'hash-bytes': bufferType(20),
    name: optionalType(asciiType(CONTRACT_NAME)),
  })
  return {
    'to-int': fixed([uintType], intType),
    'to-uint': fixed([intType], uintType),
    'buff-to-int-be': fixed([word], intType),
    'buff-to-int-le': fixed([word], intType),
    'buff-to-uint-be': fixed([word], uintType),
    'buff-to-uint-le': fixed([word], uintType),
    'string-to-int?': parse(intType),
    'string-to-uint?': parse(uintType),
    'int-to-ascii': format(asciiType(INTEGER_TEXT)),
    'int-to-utf8': format(utf8Type(INTEGER_TEXT)),
    'is-standard': fixed([principalType], boolType),
    'principal-of?': expecting([bufferType(33)], responseType(principalType, uintType)),
    'principal-destruct?': fixed([principalType], responseType(parts, parts)),
    'principal-construct?'(checker, call) {
      if (call.args.length < 2 || call.args.length > 3) wrongCount(call, '2 or 3 arguments')
      expectAll(checker, call, [bufferType(1), bufferType(20), asciiType(CONTRACT_NAME)])
      return responseType(principalType, tupleType({ error_code: uintType, value: optionalType(principalType) }))
    },
    'to-ascii?'(checker, call) {
      const [value] = exactly(call, 1)
      const type = checker.typeOf(value)
      const length =
        textLength(type) ?? mismatch(value, 'an integer, a bool, a principal, a buffer or a UTF-8 string', type)
      return responseType(asciiType(length), uintType)
    },
    'to-consensus-buff?'(checker, call) {
      const [value] = exactly(call, 1)
      const type = checker.typeOf(value)
      const size = maxEncodedSize(type) ?? fail('undetermined-type', value, `${show(type)} has no known size in bytes`)
      return optionalType(bufferType(size))
    },
    'from-consensus-buff?'(checker, call) {
      const [spelled, bytes] = exactly(call, 2)
      const type = readType(spelled, checker.setup.aliases, () => checker.charges.pay('typeParseStep'))
      checker.expect(bytes, bufferType(MAX_VALUE_SIZE))
      checker.types.set(spelled, type)
      return optionalType(type)
    },
  }
}
