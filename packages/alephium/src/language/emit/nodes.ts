import type { BranchNode, Guard, LoopNode, Node, Part } from '../check/checked.js'
import { MAX_INSTRUCTIONS, MAX_WHILE_INSTRUCTIONS } from '../limits.js'
import { reject } from '../report.js'
import { call } from './calls.js'
import { type Code, join, type Located } from './code.js'
import { type Frame, tooLong } from './frame.js'
import { fields, loadVariable, select, store, unpack, update } from './variables.js'

// Pieces are emitted in the node's order, which is not always that of the code: it decides which temporary variable
// gets which slot.

export function emit(frame: Frame, node: Node): Code {
  frame.enter(node)
  const code = dispatch(frame, node)
  frame.leave()
  return code.length > MAX_INSTRUCTIONS ? tooLong(node) : code
}

function dispatch(frame: Frame, node: Node): Code {
  switch (node.kind) {
    case 'load':
      return loadVariable(frame, node.variable, node)
    case 'sequence':
      return emitParts(frame, node.at, node.parts, node.early)
    case 'debug':
      return frame.mode.debug ? emitParts(frame, node.at, node.parts) : []
    case 'logical': {
      const left = emit(frame, node.condition)
      const right = emit(frame, node.right)
      return join(node.at, [left, 'Dup', { op: node.skip, offset: right.length + 1 }, 'Pop', right])
    }
    case 'select':
      return select(frame, node)
    case 'call':
      return call(frame, node)
    case 'fields':
      return fields(frame, node)
    case 'store':
      return store(frame, node.at, node.value, node.targets)
    case 'update':
      return update(frame, node)
    case 'unpack':
      return unpack(frame, node)
    case 'branch':
      return branch(frame, node)
    case 'loop':
      return loop(frame, node)
  }
}

export function emitParts(frame: Frame, at: number, parts: readonly Part[], early?: Node): Code {
  const earlyCode = early && emit(frame, early)
  const code: Located[] = []
  for (const part of parts) {
    if (typeof part === 'string') code.push({ item: { op: part }, at })
    else if ('op' in part) code.push({ item: part, at })
    else {
      for (const located of (part === early && earlyCode) || emit(frame, part)) code.push(located)
      if (code.length > MAX_INSTRUCTIONS) tooLong(part)
    }
  }
  return code
}

function guard(frame: Frame, { condition, skip }: Guard, offset: number): Code {
  return join(condition.at, [emit(frame, condition), { op: skip, offset }])
}

/** From the last branch to the first, so that each knows how far the end is. */
function branch(frame: Frame, { at, arms, otherwise }: BranchNode): Code {
  const backwards: Code[] = otherwise ? [emitParts(frame, at, otherwise)] : []
  let toEnd = backwards[0]?.length ?? 0
  for (const arm of arms.toReversed()) {
    const statements = emitParts(frame, at, arm.body)
    const body = backwards.length === 0 ? statements : join(at, [statements, { op: 'Jump', offset: toEnd }])
    const test = guard(frame, arm, body.length)
    backwards.push(body, test)
    toEnd += body.length + test.length
  }
  return join(at, backwards.reverse())
}

function loop(frame: Frame, node: LoopNode): Code {
  const { at, start, step } = node
  const setup = start ? emit(frame, start) : []
  const body = emitParts(frame, at, step ? [...node.body, step] : node.body)
  const test = guard(frame, node, body.length + 1)
  const length = test.length + body.length + 1
  if (!start && length > MAX_WHILE_INSTRUCTIONS) {
    const message = `A \`while\` loop has at most ${MAX_WHILE_INSTRUCTIONS} instructions, and this one has ${length}`
    reject('loop-too-long', message, node, 'Use `for`, or move part of the body into a function')
  }
  return join(at, [setup, test, body, { op: 'Jump', offset: -length }])
}
