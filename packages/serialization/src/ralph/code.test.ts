import { codec } from '@alephium/web3'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { fromHex, toHex } from '../hex.js'
import {
  constantInstruction,
  decodeContract,
  decodeInstruction,
  decodeScript,
  decodeWith,
  encodeContract,
  encodeInstruction,
  encodeScript,
  opOf,
  readAssetScript,
} from './internal.js'
import * as any from './testing/arbitraries.js'

describe('instructions', () => {
  it('number 201', () => {
    expect(Array.from({ length: 256 }, (_, opcode) => opOf(opcode)).filter(Boolean)).toHaveLength(201)
  })

  it('have the names and bytes that the official SDK gives them', () => {
    fc.assert(
      fc.property(any.instruction, (instruction) => {
        const bytes = encodeInstruction(instruction)
        expect(decodeInstruction(bytes)).toEqual(instruction)
        const official = codec.instrCodec.decode(bytes)
        expect(official.name).toBe(instruction.op)
        expect(toHex(codec.instrCodec.encode(official))).toBe(toHex(bytes))
      }),
      { numRuns: 1000, examples: any.PLAIN_INSTRUCTIONS.map((instruction) => [instruction]) },
    )
  })

  it('refuse operands that have no encoding', () => {
    expect(() => encodeInstruction({ op: 'LoadLocal', index: 256 })).toThrow('the index of LoadLocal must be 0 to 255')
    expect(() => encodeInstruction({ op: 'Jump', offset: -65_537 })).toThrow('at most 65536')
    expect(() => encodeInstruction({ op: 'MethodSelector', selector: 2 ** 32 })).toThrow('32-bit selector')
    expect(() => decodeInstruction(fromHex('4a80010001'))).toThrow('at most 65536')
    expect(() => decodeInstruction(fromHex('ff'))).toThrow('unknown opcode 0xff')
  })

  it('push small constants in one byte', () => {
    const lengths = [-2n, -1n, 5n, 6n].map(
      (value) => encodeInstruction(constantInstruction({ type: 'I256', value })).length,
    )
    expect(lengths).toEqual([2, 1, 1, 2])
    expect(constantInstruction({ type: 'U256', value: 5n })).toEqual({ op: 'U256Const5' })
  })
})

describe('contracts and scripts', () => {
  it('survive a round trip, and the official SDK reads the same methods', () => {
    fc.assert(
      fc.property(fc.nat(255), any.method, fc.array(any.method), (fieldLength, first, rest) => {
        const methods = [{ ...first, isPublic: true }, ...rest]
        const [contract, script] = [encodeContract({ fieldLength, methods }), encodeScript({ methods })]
        expect(decodeContract(contract)).toEqual({ fieldLength, methods })
        expect(decodeScript(script)).toEqual({ methods })
        const headers = methods.map(({ instructions: _, ...header }) => header)
        expect(codec.contract.contractCodec.decodeContract(contract)).toMatchObject({ fieldLength, methods: headers })
        expect(codec.script.scriptCodec.decode(script)).toMatchObject({ methods: headers })
      }),
    )
  })

  it('refuse a table of methods that is wrong', () => {
    expect(decodeContract(fromHex('000106010000000000')).methods).toHaveLength(1)
    expect(() => decodeContract(fromHex('000105010000000000'), { lenient: true })).toThrow(
      'ends at 6, but the contract says 5',
    )
    expect(() => decodeContract(fromHex('000107010000000000'))).toThrow('ends at 6, but the contract says 7')
    expect(decodeContract(fromHex('000107010000000000'), { lenient: true }).methods).toHaveLength(1)
  })

  it('refuse a script that the chain would not decode', () => {
    expect(() => decodeScript(fromHex('00'))).toThrow('must start with a public method')
    expect(() => decodeScript(fromHex('01000000000000'))).toThrow('must start with a public method')
    expect(() => decodeScript(fromHex('01010001000000'))).toThrow('impossible counts')
    expect(() => decodeWith(readAssetScript, fromHex('01010300000000'))).toThrow('cannot use preapproved assets')
    expect(() => decodeWith(readAssetScript, fromHex('01010000000001b1'))).toThrow('cannot use SelfContractId')
  })
})
