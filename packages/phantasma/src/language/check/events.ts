import { fromHex } from '@quoin/serialization'
import { vmString } from '@quoin/serialization/phantasma/internal'
import { FIRST_CUSTOM_EVENT } from '../../client/dialect.js'
import { assembleLines } from '../assembly/assembler.js'
import { formatLoaded } from '../assembly/disassembler.js'
import { refuse } from '../problems.js'
import type { ConstantSyntax, Name } from '../syntax/tree.js'
import { checkLiteral } from './literals.js'
import type { Event } from './program.js'
import { resolveType } from './resolve-type.js'
import { type ModuleScope, unknown } from './scope.js'
import { fits, formatType, type Type, vmTypeOf } from './types.js'

const LAST_EVENT = 255

/** The script for a sentence such as "{address} paid {data}". */
function sentenceScript({ text, span }: Name, type: Type): Uint8Array {
  const pieces = text
    .slice(1, -1)
    .split(/(\{[^{}]*\})/)
    .filter(Boolean)
  const lines = pieces.flatMap((piece) => {
    if (piece === '{address}') return ['CAST r2 r0 #String']
    if (piece === '{data}' && type.kind !== 'struct') return ['CAST r3 r0 #String']
    if (!/[{}]/.test(piece)) return [`LOAD r0 ${formatLoaded(vmString(piece))}`]
    return refuse(
      'invalid-literal',
      'A description can hold {address}, and {data} if that is no struct',
      span,
      'Write a description script',
    )
  })
  const all = ['POP r2', 'POP r3', 'LOAD r1 ""', ...lines.flatMap((line) => [line, 'ADD r1 r0 r1']), 'PUSH r1', 'RET']
  return assembleLines(all.map((line) => ({ text: line, span }))).script
}

function descriptionOf({ file }: ModuleScope, { value }: ConstantSyntax, type: Type): Uint8Array {
  if (value.kind === 'string') return sentenceScript(value, type)
  if (value.kind === 'bytes' && checkLiteral('bytes', value)) return fromHex(value.text)
  if (value.kind !== 'name') refuse('invalid-literal', "Expected a sentence or a description's name", value.span)
  const module = file.modules.get(value.text)
  if (module?.kind !== 'description') return unknown('description', value, [])
  const data = module.methods[0]?.parameters[1]?.type
  if (data && !fits(type, data))
    refuse('type-mismatch', `${value.text} describes ${formatType(data)}, not ${formatType(type)}`, value.span)
  return module.script
}

export function checkEvent(module: ModuleScope, syntax: ConstantSyntax): Event {
  const { name, docs } = syntax
  if (module.kind !== 'contract' && module.kind !== 'token')
    refuse('misplaced', `A ${module.kind} has no events`, name.span)
  const type = resolveType(module.file, syntax.type)
  const value = FIRST_CUSTOM_EVENT + module.events.size
  if (value > LAST_EVENT)
    refuse('too-large', `A contract has at most ${LAST_EVENT - FIRST_CUSTOM_EVENT + 1} events`, name.span)
  return {
    name: name.text,
    value,
    type,
    docs,
    returnType: vmTypeOf(type),
    description: descriptionOf(module, syntax, type),
  }
}
