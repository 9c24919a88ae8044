import { ByteWriter, QuoinError, toHex } from '@quoin/serialization'
import {
  type Contract,
  type Instruction,
  type Method,
  writeInstruction,
  writeInt,
  writeMethodHeader,
} from '@quoin/serialization/ralph/internal'
import type { CompiledUnit } from './compile.js'
import type { Item } from './emit/code.js'
import { totalSize } from './resolve/types.js'

const isInstruction = (item: Item): item is Instruction => item.op !== 'Template'

/** A method for the VM. Only a script with parameters has methods that are not ready for it. */
function runnable(method: Method<Item>): Method {
  const { instructions } = method
  if (instructions.every(isInstruction)) return { ...method, instructions }
  throw new QuoinError('INTERNAL', "A script's parameters have not been filled in", {})
}

export function contractOf({ checked }: CompiledUnit, methods: readonly Method<Item>[]): Contract {
  const { unit, program } = checked
  const declared = totalSize(unit.fields.map(({ type }) => program.globals.type(type)))
  return { fieldLength: declared + (unit.stdId === undefined ? 0 : 1), methods: methods.map(runnable) }
}

/** A script in hex, with `{n}` where the instruction that pushes the nth value of its parameters belongs. */
export function templateOf(methods: readonly Method<Item>[]): string {
  let text = ''
  let writer = new ByteWriter()
  writeInt(writer, methods.length)
  for (const method of methods) {
    writeMethodHeader(writer, method)
    for (const item of method.instructions) {
      if (item.op !== 'Template') writeInstruction(writer, item)
      else {
        text += `${toHex(writer.finish())}{${item.slot}}`
        writer = new ByteWriter()
      }
    }
  }
  return text + toHex(writer.finish())
}
