import { refuse } from '@quoin/core/engine'
import type { Frame } from '../../vm/context.js'
import { itemsOf } from '../../vm/iteration.js'
import type { Value } from '../../vm/values.js'
import { valueType } from '../resolve-type.js'
import type { Declarator, Statement, StatementOf } from '../syntax/tree.js'
import { BOOLEAN, itemOf, type Type, UNIT } from '../types.js'
import { assignment, noteValue } from './assignments.js'
import { type Body, type Facts, merge } from './body.js'
import { type Choice, ifChoice, whenChoice } from './choices.js'
import { type Code, convert, mismatch, requireKnown } from './code.js'
import { expression, value, valueAs } from './expressions.js'
import { deletion, update } from './writes.js'

/** How a statement ended, unless it simply reached its end. */
type Signal = 'break' | 'continue' | 'return' | undefined
type Execute = (frame: Frame) => Signal
type Store = (frame: Frame, value: Value) => void

const effect =
  (run: (frame: Frame) => unknown): Execute =>
  (frame) =>
    void run(frame)

/** Declares the variables of a declarator, for a value of type `source`. */
function bind(body: Body, node: Declarator, mutable: boolean, source: Type): Store {
  if ('parts' in node) {
    const fields =
      source.kind === 'tuple' && source.fields.length === node.parts.length
        ? source.fields
        : refuse('type-mismatch', `Expected a tuple of ${node.parts.length}, found ${source.name}`, node.span)
    const stores = node.parts.map((part, index) => bind(body, part, mutable, fields[index]?.type ?? UNIT))
    // The type says that it is a tuple.
    return (frame, tuple) => stores.forEach((store, index) => void store(frame, (tuple as Value[])[index]))
  }
  if (node.name === '_') return node.explicit ? refuse('syntax', "'_' takes no type", node.span) : () => {}
  const slot = body.slot()
  const local = {
    slot,
    mutable,
    type: node.explicit ? valueType(body.site, node.type) : requireKnown(source, node.span),
  }
  const raw: Code = { type: source, span: node.span, run: (frame) => frame.slots[slot] }
  const { run } = convert(raw, local.type)
  body.declare(node, local)
  noteValue(body, local, source)
  return (frame, item) => {
    frame.slots[slot] = item
    frame.slots[slot] = run(frame)
  }
}

function variable(body: Body, { declarator, mutable, value: node }: StatementOf<'variable'>): Execute {
  if (node) {
    const code = value(
      body,
      node,
      'parts' in declarator || !declarator.explicit ? undefined : valueType(body.site, declarator.type),
    )
    const store = bind(body, declarator, mutable, code.type)
    return effect((frame) => store(frame, code.run(frame)))
  }
  const declare = (part: Declarator): void => {
    if ('parts' in part) {
      for (const inner of part.parts) declare(inner)
      return
    }
    if (part.name === '_') refuse('syntax', "'_' needs a value", part.span)
    const slot = body.slot()
    body.declare(part, { slot, mutable, deferred: true, type: valueType(body.site, part.type) })
    body.learn([`?${slot}.`])
  }
  declare(declarator)
  return () => undefined
}

function block(body: Body, node: StatementOf<'block'>): Execute {
  let ended = false
  const steps = node.body.map((inner) => {
    if (ended && (inner.kind !== 'block' || inner.body.length > 0))
      refuse('unreachable', 'This statement is never reached', inner.span)
    const execute = statement(body, inner)
    ended = body.facts === undefined && /^(return|block|if|when)$/.test(inner.kind) && alwaysReturns(inner)
    return execute
  })
  return (frame) => {
    for (const step of steps) {
      const signal = step(frame)
      if (signal) return signal
    }
    return undefined
  }
}

function alwaysReturns(node: Statement | undefined): boolean {
  if (node?.kind === 'block') return node.body.some(alwaysReturns)
  if (node?.kind === 'if') return alwaysReturns(node.yes) && alwaysReturns(node.no)
  return node?.kind === 'when' ? node.cases.every(({ result }) => alwaysReturns(result)) : node?.kind === 'return'
}

function returning(body: Body, node: StatementOf<'return'>): Execute {
  if (node.value && body.kind === 'operation') refuse('type-mismatch', 'An operation returns no value', node.span)
  const code: Code = node.value
    ? value(body, node.value, body.result)
    : { type: UNIT, span: node.span, run: () => undefined }
  const { run } = body.result ? convert(code, body.result) : code
  body.returned.push(code)
  body.facts = undefined
  return (frame) => {
    frame.result = run(frame)
    return 'return'
  }
}

/** A loop's body may run after itself, so nothing stays known about the variables that it assigns. */
function forgetAssigned(body: Body, names: readonly string[]): void {
  for (const local of new Set(names.map((name) => body.local(name)))) if (local) body.forget(local)
}

/** Also gives what is certain at the end of every turn. */
function loopBody(body: Body, node: Statement, assumed?: readonly string[]): [Execute, Facts] {
  body.loops.push(undefined)
  const [execute, after] = body.branch(assumed, () => nested(body, node))
  return [execute, merge(after, body.loops.pop())]
}

function whileLoop(body: Body, node: StatementOf<'while'>): Execute {
  forgetAssigned(body, node.assigns)
  const condition = valueAs(body, node.condition, BOOLEAN)
  const [execute] = loopBody(body, node.body, condition.whenTrue)
  if (!node.breaks) body.learn(condition.whenFalse)
  return (frame) => {
    while (condition.run(frame)) {
      frame.context.charge(1)
      const signal = execute(frame)
      if (signal === 'return') return signal
      if (signal === 'break') break
    }
    return undefined
  }
}

function forLoop(body: Body, node: StatementOf<'for'>): Execute {
  const source = value(body, node.source)
  const item = itemOf(requireKnown(source.type, source.span)) ?? mismatch(source, 'something to loop over')
  const before = body.facts
  forgetAssigned(body, node.assigns)
  const [store, [execute, afterTurn]] = body.block(
    () => [bind(body, node.declarator, false, item), loopBody(body, node.body)] as const,
  )
  body.learn([...(before ?? [])].filter((fact) => afterTurn?.has(fact)))
  return (frame) => {
    for (const next of itemsOf(source.type, source.run(frame))) {
      frame.context.charge(1)
      store(frame, next)
      const signal = execute(frame)
      if (signal === 'return') return signal
      if (signal === 'break') break
    }
    return undefined
  }
}

function jump(body: Body, { kind, span }: Extract<Statement, { kind: 'break' | 'continue' }>): Execute {
  if (body.loops.length === 0) refuse('not-allowed', `'${kind}' stands only in a loop`, span)
  body.loops.push(merge(body.loops.pop(), body.facts))
  body.facts = undefined
  return () => kind
}

function guard(body: Body, node: StatementOf<'guard'>): Execute {
  if (node.span !== body.guardPlace)
    refuse('not-allowed', 'A guard block stands only at the start of an operation', node.span)
  body.guarded = true
  const execute = statement(body, node.body)
  body.guarded = false
  return (frame) => {
    frame.context.writable = false
    const signal = execute(frame)
    frame.context.writable = true
    return signal
  }
}

const nested = (body: Body, node: Statement): Execute => body.block(() => statement(body, node))
const chosen =
  ({ arms, choose }: Choice<Execute>): Execute =>
  (frame) =>
    arms[choose(frame)]?.(frame)

function unstepped(body: Body, node: Exclude<Statement, { kind: 'block' }>): Execute {
  switch (node.kind) {
    case 'variable':
      return variable(body, node)
    case 'return':
      return returning(body, node)
    case 'if':
      return chosen(ifChoice(body, node, (arm: Statement) => nested(body, arm)))
    case 'when':
      return chosen(whenChoice(body, node, (arm) => nested(body, arm)))
    case 'while':
      return whileLoop(body, node)
    case 'for':
      return forLoop(body, node)
    case 'break':
    case 'continue':
      return jump(body, node)
    case 'guard':
      return guard(body, node)
    case 'update':
      return effect(update(body, node))
    case 'delete':
      return effect(deletion(body, node))
    case 'assign':
      return effect(assignment(body, node))
    case 'expression':
      return effect(expression(body, node.value).run)
  }
}

export function statement(body: Body, node: Statement): Execute {
  if (node.kind === 'block') return body.site.compilation.deeper(node.span, () => body.block(() => block(body, node)))
  const { span } = node
  body.site.compilation.steps.push(span)
  const execute = body.site.compilation.deeper(span, () => unstepped(body, node))
  return (frame) => {
    frame.context.step(span)
    return execute(frame)
  }
}
