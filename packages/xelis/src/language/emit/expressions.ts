import { CAST_TARGETS, type Opcode } from '../../release/opcodes.js'
import { checkCount } from '../syntax/type-syntax.js'
import type { Expression } from '../tree.js'
import type { Assembler } from './assembler.js'

type Of<Kind> = Expression & { readonly kind: Kind }

/** Operands, then the instruction that takes them, which is where a failure is placed. */
function apply(
  out: Assembler,
  node: Expression,
  operands: readonly Expression[],
  opcode: Opcode,
  ...rest: number[]
): void {
  for (const operand of operands) emitExpression(out, operand)
  out.step(node.span)
  out.emit(opcode, ...rest)
}

function emitBinary(out: Assembler, node: Of<'binary'>): void {
  const { operator, left, right } = node
  if (operator !== 'And' && operator !== 'Or') {
    apply(out, node, [left, right], operator === 'Neq' ? 'Eq' : operator)
    if (operator === 'Neq') out.emit('Neg')
    return
  }
  emitExpression(out, left)
  out.emit('Copy')
  if (operator === 'Or') out.emit('Neg')
  const skip = out.branch(node.span, 1, 0, 'JumpIfFalse')
  emitExpression(out, right)
  out.emit(operator)
  out.aim(skip)
}

function emitAssignment(out: Assembler, node: Of<'assign'>): void {
  const { operator, left, right } = node
  if (left.kind === 'variable' && out.borrowed.delete(left.variable.slot)) out.emit('MemoryToOwned', left.variable.slot)
  apply(out, node, [left, right], `Assign${operator ?? ''}`)
}

function emitTernary(out: Assembler, { test, left, right, span }: Of<'ternary'>): void {
  emitExpression(out, test)
  const skip = out.branch(span, 1, 0, 'JumpIfFalse')
  emitExpression(out, left)
  const done = out.jump('Jump')
  out.aim(skip)
  emitExpression(out, right)
  out.aim(done)
}

const u16 = (value: number) => ({ kind: 'u16', value: BigInt(value) }) as const

/** Leaves the expression's value on the stack, if it has one. */
export function emitExpression(out: Assembler, node: Expression): void {
  switch (node.kind) {
    case 'constant':
      out.constant(node.value)
      break
    case 'variable':
      out.emit('MemoryLoad', node.variable.slot)
      break
    case 'group':
    case 'typed':
      emitExpression(out, node.inner)
      break
    case 'not':
      apply(out, node, [node.inner], 'Neg')
      break
    case 'cast':
      apply(out, node, [node.inner], 'Cast', CAST_TARGETS.indexOf(node.to))
      break
    case 'field':
      apply(out, node, [node.inner], 'SubLoad', node.index)
      break
    case 'array':
    case 'tuple':
    case 'struct':
    case 'map': {
      const count = node.items.length / (node.kind === 'map' ? 2 : 1)
      checkCount(count, 'items unless all are constant', node.span)
      apply(out, node, node.items, node.kind === 'map' ? 'NewMap' : 'NewObject', count)
      break
    }
    case 'range':
    case 'index':
      apply(out, node, [node.left, node.right], node.kind === 'range' ? 'NewRange' : 'ArrayCall')
      break
    case 'binary':
      emitBinary(out, node)
      break
    case 'assign':
      emitAssignment(out, node)
      break
    case 'ternary':
      emitTernary(out, node)
      break
    case 'call': {
      const { kind, id } = node.callee.target
      apply(out, node, node.args, kind === 'native' ? 'SysCall' : 'InvokeChunk', id, node.args.length)
      break
    }
    case 'invoke':
      apply(out, node, [...node.args, { ...node, kind: 'variable' }], 'DynamicCall', node.args.length)
      break
    case 'function':
      out.constant(u16(node.id))
      break
    case 'closure':
      out.emit('CaptureContext')
      out.constant({ kind: 'object', value: [u16(node.id), { kind: 'bool', value: false }, u16(out.chunkId)] })
  }
}
