import type { Body, CallNode } from '../check/checked.js'
import { MAX_NESTING } from '../limits.js'
import { abandon, reject } from '../report.js'
import { isCompound } from '../resolve/types.js'
import { type Code, join, type Piece } from './code.js'
import type { Expansion, Frame } from './frame.js'
import { emit, emitParts } from './nodes.js'
import { slotsAt, transfer } from './places.js'

export function call(frame: Frame, node: CallNode): Code {
  const { callee } = node
  if (callee.syntax.inline && frame.mode.inline) return expand(frame, node, frame.bodies.get(callee) ?? abandon())
  const code = emitParts(frame, node.at, [
    ...node.approvals,
    ...node.args,
    { op: 'CallLocal', index: callee.index & 0xff },
  ])
  return join(node.at, [code, ...new Array<Piece>(node.dropped).fill('Pop')])
}

function checkExpandable(frame: Frame, node: CallNode, body: Body): void {
  const { name } = node.callee.syntax
  let depth = 0
  for (let open = frame.expansion; open; open = open.outer) {
    if (open.call.callee === node.callee) reject('recursive-inline', `The inline \`${name.text}\` calls itself`, name)
    if (++depth > MAX_NESTING) reject('limit', `Inline calls may nest at most ${MAX_NESTING} deep`, node)
  }
  if (node.args.length !== body.parameters.length)
    reject('type-mismatch', 'An argument of this call gives no value', node)
  if (frame.borrowers.has(node.callee)) {
    const message = `The node cannot expand \`${name.text}\`, which has inline calls itself, into a later inline function`
    reject('unsupported-by-node', message, node, 'Define each inline function above those that it calls')
  }
  const { expanded } = frame.expansion ?? frame
  const binds =
    body.locals.length > 0 || body.parameters.some(({ type }, index) => !node.bare[index] || !isCompound(type))
  if (binds && expanded.has(node)) {
    const message = 'The node cannot expand an inline call that is evaluated twice, as an index or a repeated item is'
    reject('unsupported-by-node', message, node, 'Keep its result in a variable first')
  }
  expanded.add(node)
}

/** A last `Return` is dropped, and each other becomes a jump to the end. */
function withoutReturns(code: Code): Code {
  const kept = code.at(-1)?.item.op === 'Return' ? code.slice(0, -1) : code
  return kept.map((located, index) =>
    located.item.op === 'Return' ? { item: { op: 'Jump', offset: kept.length - index - 1 }, at: located.at } : located,
  )
}

/** An expansion has no use for braces, and a result that nobody takes stays on the stack, as on the node. */
function expand(frame: Frame, node: CallNode, body: Body): Code {
  checkExpandable(frame, node, body)
  const args = node.args.map((arg) => emit(frame, arg))
  const expansion: Expansion = { call: node, bindings: new Map(), outer: frame.expansion, expanded: new Set() }
  const setup: Code[] = []
  for (const [index, parameter] of body.parameters.entries()) {
    const code = args[index] ?? []
    if (!node.bare[index]) {
      const slot = frame.allocate(parameter.type, node)
      expansion.bindings.set(parameter, { kind: 'slot', slot })
      setup.push(code, transfer(frame, 'Store', slotsAt('local', slot, parameter.type), [], node))
    } else if (!isCompound(parameter.type)) expansion.bindings.set(parameter, { kind: 'code', code })
  }
  for (const local of body.locals)
    expansion.bindings.set(local, { kind: 'slot', slot: frame.allocate(local.type, node) })
  for (const [{ name }, { kind }] of expansion.bindings) if (kind === 'slot') frame.borrowed.add(name)
  frame.expansion = expansion
  const code = emitParts(frame, node.at, body.nodes)
  frame.expansion = expansion.outer
  return join(node.at, [...setup, withoutReturns(code)])
}
