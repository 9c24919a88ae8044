import type { Span } from '@quoin/core/engine'
import { ByteWriter, fromHex, QuoinError, quote } from '@quoin/serialization'
import {
  VM_TYPES,
  type VMObject,
  vmBool,
  vmBytes,
  vmNumber,
  vmString,
  writeUint,
  writeVarInt,
} from '@quoin/serialization/phantasma/internal'
import { OPCODES, OPERANDS, type Opcode, REGISTERS } from '../../client/opcodes.js'
import { writeLoaded } from '../../client/script.js'
import { refuse } from '../problems.js'

/** A line of assembly, and the place to blame for it. */
export interface Line {
  readonly text: string
  readonly span: Span
}

export interface Assembled {
  readonly script: Uint8Array
  /** In lower case, since a label is found without regard to it. */
  readonly labels: ReadonlyMap<string, number>
  /** Where each line starts in the script. */
  readonly offsets: readonly number[]
}

/** A jump's offset is a signed 16-bit number. */
const MAX_TARGET = 0x7fff
const WORD = /"[^"]*"|[^\s,[\]]+/g
const STRING_OR_COMMENT = /"[^"\n]*"|\/\/[^\n]*|\/\*.*?(?:\*\/|$)/gs

function literal([text = '', suffix]: readonly string[], span: Span): VMObject {
  if (/^".*"$/s.test(text) && suffix === undefined) return vmString(text.slice(1, -1))
  if (/^0x([0-9a-f]{2})*$/i.test(text)) {
    const bytes = fromHex(text.slice(2))
    if (suffix === undefined) return vmBytes(bytes)
    // Text that a quoted string cannot hold.
    if (suffix === 'String') return vmString(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes))
  }
  if (/^(true|false)$/i.test(text) && suffix === undefined) return vmBool(text.toLowerCase() === 'true')
  if (/^-?\d{1,600}$/.test(text) && suffix === undefined) return vmNumber(BigInt(text))
  if (/^\d+$/.test(text) && Number(text) < 2 ** 32 && (suffix === 'Enum' || suffix === 'Timestamp')) {
    return { type: suffix, value: Number(text) }
  }
  return refuse('invalid-operand', `${quote(text)} is not a value that LOAD takes`, span)
}

class Assembler {
  readonly writer = new ByteWriter(1024)
  readonly labels = new Map<string, number>()
  readonly references: { readonly at: number; readonly label: string; readonly span: Span }[] = []
  readonly #aliases = new Map<string, string>()

  line({ text, span }: Line): void {
    const words = [...(text.match(WORD) ?? [])]
    const label = /^@([^:]+):$/.exec(words[0] ?? '')?.[1]?.toLowerCase()
    if (label !== undefined) {
      if (this.labels.has(label)) refuse('duplicate-name', `The label @${label} is there twice`, span)
      // As in the official assembler, a label is a NOP that jumps land after, and the word NOP is nothing.
      this.labels.set(label, this.writer.u8(OPCODES.indexOf('NOP')).length)
      words.shift()
    }
    const [mnemonic, ...operands] = words
    const name = mnemonic?.toUpperCase() ?? 'NOP'
    if (name === 'NOP') return
    const opcode = OPCODES.find((known) => known === name)
    if (name === 'ALIAS' && operands.length === 2) this.#aliases.set(operands[1] ?? '', operands[0] ?? '')
    else if (opcode) this.#instruction(opcode, operands, span)
    else refuse('unknown-opcode', `There is no instruction ${quote(name)}`, span)
  }

  #instruction(opcode: Opcode, given: readonly string[], span: Span): void {
    let operands = given
    if (opcode === 'EXTCALL' && given.length === 1 && given[0]?.startsWith('"')) {
      this.#instruction('LOAD', ['r0', ...given], span)
      operands = ['r0']
    } else if (opcode === 'RET' && given.length === 1) {
      this.#instruction('PUSH', given, span)
      operands = []
    } else if (opcode === 'CALL') operands = [given[1] ?? String(REGISTERS), given[0] ?? '', ...given.slice(2)]
    const kinds = OPERANDS[opcode]
    if (kinds === 'rrr' && given.length === 2) operands = [...given, ...given.slice(0, 1)]
    if (operands.length !== kinds.length && !(opcode === 'LOAD' && operands.length === 3)) {
      refuse('invalid-operand', `${opcode} takes ${kinds.length} operands, not ${operands.length}`, span)
    }
    this.writer.u8(OPCODES.indexOf(opcode))
    for (const [index, kind] of [...kinds].entries()) this.#operand(kind, operands.slice(index), span)
  }

  #operand(kind: string, rest: readonly string[], span: Span): void {
    const { writer } = this
    const [text = ''] = rest
    const bounded = (digits: string | undefined, limit: number, what: string): number =>
      digits && /^\d+$/.test(digits) && Number(digits) <= limit
        ? Number(digits)
        : refuse('invalid-operand', `${quote(text)} is not ${what}`, span)
    if (kind === 'r')
      writer.u8(bounded(/^r(\d+)$/i.exec(this.#aliases.get(text) ?? text)?.[1], REGISTERS - 1, 'a register'))
    else if (kind === 'c') writer.u8(bounded(text, REGISTERS, 'a count of registers'))
    else if (kind === 'v') writeVarInt(writer, bounded(text, 0xffff, 'a length'))
    else if (kind === 't')
      writer.u8(
        bounded(
          String(VM_TYPES.findIndex((type) => `#${type.toLowerCase()}` === text.toLowerCase())),
          0xff,
          'a type, such as #Number',
        ),
      )
    else if (text.startsWith('@')) {
      if (kind === 'd') writer.u8(VM_TYPES.indexOf('Number')).u8(2)
      this.references.push({ at: writer.length, label: text.slice(1), span })
      writer.u16(0)
    } else if (kind === 'o') writeUint(writer, bounded(text, 0xffff, 'a label'), 2)
    else this.#load(literal(rest, span), span)
  }

  #load(value: VMObject, span: Span): void {
    try {
      writeLoaded(this.writer, value)
    } catch (error) {
      if (!(error instanceof QuoinError)) throw error
      refuse('too-large', error.message, span)
    }
  }
}

/** Throws a `Refusal` at the first line that is wrong. */
export function assembleLines(lines: readonly Line[]): Assembled {
  const assembler = new Assembler()
  const offsets = lines.map((line) => {
    const offset = assembler.writer.length
    assembler.line(line)
    return offset
  })
  const script = assembler.writer.finish()
  for (const { at, label, span } of assembler.references) {
    const target =
      assembler.labels.get(label.toLowerCase()) ?? refuse('unknown-name', `There is no label @${label}`, span)
    if (target > MAX_TARGET)
      refuse('too-large', `A jump reaches only the first ${MAX_TARGET} bytes of a script`, span, 'Split the contract')
    script.set([target & 0xff, target >> 8], at)
  }
  return { script, labels: assembler.labels, offsets }
}

/** The lines of a part of a file, without their comments. */
export function linesOf({ source, start, end }: Span): Line[] {
  const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/[^\n]/g, ' '))
  const code = source.text.slice(start, end).replace(STRING_OR_COMMENT, blank)
  return [...code.matchAll(/\S([^\r\n]*\S)?/g)].map(({ 0: text, index }) => {
    return { text, span: { source, start: start + index, end: start + index + text.length } }
  })
}
