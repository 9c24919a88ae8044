import { refuse, type Span } from '@quoin/core/engine'
import type { Run } from '../../vm/context.js'
import type { Value } from '../../vm/values.js'
import type { Routine } from '../app.js'
import type { Site } from '../compilation.js'
import type { DefinitionOf, Expression } from '../syntax/tree.js'
import { type Attribute, holds, NOTHING, type Type, UNIT } from '../types.js'
import { Body } from './body.js'
import { convert, requireKnown, requireValue, unify } from './code.js'
import { expression } from './expressions.js'
import { statement } from './statements.js'

type Checked = { readonly type: Type; readonly run: Run }

/** A constant or a default value: an expression that sees no variables, and runs in any frame. */
export function checkDetached(
  site: Site,
  kind: 'constant' | 'default',
  node: Expression,
  written: Type | undefined,
): Checked & { constant: Value } {
  const code = requireValue(expression(new Body(site, kind, written), node, written))
  const { run } = written ? convert(code, written) : code
  const type = written ?? requireKnown(code.type, node.span)
  const changes = (part: Type) =>
    /^(list|set|map|virtual|function|entity)$/.test(part.kind) ||
    (part.kind === 'struct' && part.attributes().some(({ mutable }) => mutable))
  if (kind === 'constant' && holds(type, changes))
    refuse('invalid-type', `A constant cannot be of the type ${type.name}, whose values can change`, node.span)
  return {
    type,
    constant: run === code.run ? code.constant : undefined,
    run: ({ context }) => run({ context, slots: [], result: undefined }),
  }
}

function shortBody(body: Body, node: Expression): Checked {
  const { span } = node
  const code = expression(body, node, body.result)
  const { run } = body.result ? convert(code, body.result) : code
  body.site.compilation.steps.push(span)
  return {
    type: body.result ?? requireKnown(code.type, span),
    run: (frame) => {
      frame.context.step(span)
      return run(frame)
    },
  }
}

export function checkRoutine(
  site: Site,
  kind: Routine['kind'],
  node: NonNullable<DefinitionOf<'function'>['body']>,
  parameters: readonly Attribute[],
  written: Type | undefined,
  span: Span,
): Checked {
  const body = new Body(site, kind, written)
  for (const parameter of parameters)
    body.declare(parameter, { slot: body.slot(), type: parameter.type, mutable: false })
  if (kind === 'operation' && 'block' in node && node.block.kind === 'block')
    body.guardPlace = node.block.body.find((inner) => inner.kind !== 'variable' || inner.value)?.span
  return 'value' in node ? shortBody(body, node.value) : blockBody(body, statement(body, node.block), span)
}

function blockBody(body: Body, execute: ReturnType<typeof statement>, span: Span): Checked {
  const values = body.returned.filter(({ type }) => type.kind !== 'unit')
  const onlyFails = body.kind === 'query' && !body.facts && body.returned.length === 0
  const type =
    body.result ?? (values.length > 0 || onlyFails ? requireKnown(unify(body.returned, NOTHING, false), span) : UNIT)
  if (body.facts && type.kind !== 'unit') refuse('missing-return', 'Not every path returns a value', span)
  return {
    type,
    run: (frame) => {
      execute(frame)
      return frame.result
    },
  }
}
