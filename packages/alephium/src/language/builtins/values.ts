import { constantInstruction, type PlainOp } from '@quoin/serialization/ralph/internal'
import { typesOf } from '../check/checked.js'
import { SCALARS, totalSize } from '../resolve/types.js'
import { type BuiltIn, either, type Family, fixed, wide } from './entry.js'

const WIDTHS = [1, 2, 4, 8, 16, 32] as const

export function conversions(): Family {
  return {
    toI256: fixed(['U256'], 'I256', 'U256ToI256'),
    toU256: fixed(['I256'], 'U256', 'I256ToU256'),
    toByteVec: either(
      ...(['Bool', 'I256', 'U256', 'Address'] as const).map((type) => fixed([type], 'ByteVec', `${type}ToByteVec`)),
    ),
    u256ToString: fixed(['U256'], 'ByteVec', 'U256ToString'),
    i256ToString: fixed(['I256'], 'ByteVec', 'I256ToString'),
    boolToString: fixed(['Bool'], 'ByteVec', 'BoolToString'),
    ...Object.fromEntries(
      WIDTHS.flatMap((width) => [
        [`u256To${width}Byte`, fixed(['U256'], 'ByteVec', `U256To${width}Byte`)],
        [`u256From${width}Byte`, fixed(['ByteVec'], 'U256', `U256From${width}Byte`)],
      ]),
    ),
  }
}

const encodeToByteVec: BuiltIn = {
  takes: 'one value or more',
  apply({ args }) {
    const types = typesOf(args)
    return types.length === 0
      ? undefined
      : { result: SCALARS.ByteVec, parts: [...args, wide(totalSize(types)), 'Encode'] }
  },
}

/** The node evaluates the array, and leaves its items on the stack under the length. */
const len: BuiltIn = {
  takes: '(array)',
  apply({ args }) {
    const [array, ...others] = typesOf(args)
    if (array?.kind !== 'array' || others.length > 0) return undefined
    return {
      result: SCALARS.U256,
      parts: [...args, constantInstruction({ type: 'U256', value: BigInt(array.length) })],
    }
  },
}

export function sequences(): Family {
  return {
    size: fixed(['ByteVec'], 'U256', 'ByteVecSize'),
    byteVecSlice: fixed(['ByteVec', 'U256', 'U256'], 'ByteVec', 'ByteVecSlice'),
    zeros: fixed(['U256'], 'ByteVec', 'Zeros'),
    encodeToByteVec,
    len,
  }
}

export function numbers(): Family {
  const largestSigned = ['U256Const1', wide(255), 'NumericSHL', 'U256Const1', 'U256Sub', 'U256ToI256'] as const
  return {
    mulModN: fixed(['U256', 'U256', 'U256'], 'U256', 'MulModN'),
    addModN: fixed(['U256', 'U256', 'U256'], 'U256', 'AddModN'),
    u256Max: fixed([], 'U256', 'U256Const0', 'U256Const1', 'U256ModSub'),
    i256Max: fixed([], 'I256', ...largestSigned),
    i256Min: fixed([], 'I256', ...largestSigned, 'I256ConstN1', 'I256Mul', 'I256ConstN1', 'I256Add'),
  }
}

export function addresses(): Family {
  const mustBeContract: PlainOp[] = ['Dup', 'IsContractAddress', 'Assert']
  const withoutPrefix = ['AddressToByteVec', 'U256Const1', wide(33), 'ByteVecSlice'] as const
  return {
    isAssetAddress: fixed(['Address'], 'Bool', 'IsAssetAddress'),
    isContractAddress: fixed(['Address'], 'Bool', 'IsContractAddress'),
    groupOfAddress: fixed(['Address'], 'U256', 'GroupOfAddress'),
    byteVecToAddress: fixed(['ByteVec'], 'Address', 'ByteVecToAddress'),
    contractIdToAddress: fixed(['ByteVec'], 'Address', 'ContractIdToAddress'),
    addressToContractId: fixed(['Address'], 'ByteVec', ...mustBeContract, ...withoutPrefix),
  }
}
