import { toHex } from '@quoin/serialization'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { OPCODES, OPERANDS } from '../../client/opcodes.js'
import { assemble } from '../compile.js'
import { disassemble } from './disassembler.js'

it.each([
  ['ALIAS r1 $n\nLOAD $n -1\nRET', '0d010301ff0b'],
  ['@Again: INC r1 // a label is a NOP\nNOP\nJMPNOT r1 @again', '001e010a010100'],
  ['@f:\nCALL @f 2', '0006020100'],
  ['CAST r1, r2, #string', '0e010204'],
  ['EXTCALL "A//"\nRET r3', '0d000403412f2f070003030b'],
  ['ADD r1 r2 /* and\nno more */', '23010201'],
])('assembles %j as the official assembler does', (text, hex) => {
  expect(toHex(assemble(text))).toBe(hex)
})

it('assembles what it disassembles to the same bytes', () => {
  const operand = {
    r: fc.nat(31).map((register) => `r${register}`),
    c: fc.nat(32).map(String),
    o: fc.constantFrom('@start', '2'),
    t: fc.constantFrom('#Number', '#Struct'),
    v: fc.nat(0xffff).map(String),
    d: fc.oneof(fc.bigInt().map(String), fc.constantFrom('"a, b"', '0x0a22 String', 'true', '3 Enum', '0x00ff')),
  }
  const lines = OPCODES.map((opcode) =>
    fc
      .tuple(...[...OPERANDS[opcode]].map((kind) => operand[kind]))
      .map((words) => [opcode, ...(opcode === 'CALL' ? words.reverse() : words)].join(' ')),
  )
  fc.assert(
    fc.property(fc.array(fc.oneof(...lines)), (code) => {
      const script = assemble(['@start:', ...code, 'RET'].join('\n'))
      expect(assemble(disassemble(script))).toEqual(script)
    }),
  )
})

it('names the line that is wrong', () => {
  expect(() => assemble('NOP\nPUSH r32')).toThrow('script.asm:2:1')
})
