import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ENTRY_OPCODES, type EntryInstruction } from './entry-script.js'
import { encodeContract, encodeEntryScript, encodeScript, type Instruction, opOf, readSelectors } from './internal.js'
import * as any from './testing/arbitraries.js'

it('gives the instructions of entry scripts their own opcodes', () => {
  expect(Object.values(ENTRY_OPCODES).map(opOf)).toEqual(Object.keys(ENTRY_OPCODES))
})

it('encodes an entry script as any other', () => {
  const fits = (instruction: Instruction): instruction is EntryInstruction => instruction.op in ENTRY_OPCODES
  fc.assert(
    fc.property(any.method, fc.array(any.instruction.filter(fits)), (header, instructions) => {
      const method = { ...header, isPublic: true, argsLength: 0, localsLength: 0, returnLength: 0, instructions }
      expect(encodeEntryScript(method)).toEqual(encodeScript({ methods: [method] }))
    }),
  )
})

it("finds the selectors of a contract's public methods", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(any.method, fc.option(any.int, { nil: undefined }))), (drafts) => {
      const methods = drafts.map(([method, selector]) => {
        const rest = method.instructions.filter(({ op }) => op !== 'MethodSelector')
        const first: Instruction[] = selector === undefined ? [] : [{ op: 'MethodSelector', selector }]
        return { ...method, instructions: [...first, ...rest] }
      })
      expect(readSelectors(encodeContract({ fieldLength: 3, methods }))).toEqual(
        drafts.map(([{ isPublic }, selector]) => (isPublic ? selector : undefined)),
      )
    }),
  )
})
