import type { Signature } from '../check/program.js'
import { resolveType } from '../check/resolve-type.js'
import type { ModuleScope } from '../check/scope.js'
import type { Type } from '../check/types.js'
import type { Block, Expression, Statement } from '../syntax/tree.js'
import { blocksOf, type Difference, expressionsOf, fallsThrough, nodesOf, typeOf } from './difference.js'
import { expressionDifferences, unscaled } from './expressions.js'

type Of<Kind> = Statement & { readonly kind: Kind }

interface Context {
  readonly module: ModuleScope
  readonly method: Signature
  readonly loop?: Of<'loop'>
}

/** Where the official compiler does scale a decimal, its factor has 32 bits. */
const MAX_SCALED_PLACES = 9

function overScaled(module: ModuleScope, value: Expression, wanted: Type): Difference[] {
  const given = typeOf(module, value)
  const scaled =
    given.kind === 'decimal' && wanted.kind === 'decimal' && wanted.places - given.places <= MAX_SCALED_PLACES
  return scaled ? [] : unscaled(module, value, wanted)
}

function ofAssignment(module: ModuleScope, { target, value, compound, span }: Of<'assign'>): Difference[] {
  const container = 'target' in target ? typeOf(module, target.target) : undefined
  if (container?.kind === 'storage_map') {
    const does = 'ignores the operator here, and stores the right side'
    return compound ? [{ does, hint: 'Use get and set', span }] : unscaled(module, value, container.item)
  }
  if (container?.kind === 'array' && target.kind === 'index') {
    const { item } = container
    const mistyped = target.index.kind === 'number' && !['number', 'string', 'struct', 'bytes'].includes(item.kind)
    const does = `takes this index for a ${item.kind}`
    return mistyped ? [{ does, hint: 'Put it in a local', span: target.index.span }] : overScaled(module, value, item)
  }
  const field = container?.kind === 'struct' && target.kind === 'member' ? target.name.text : undefined
  const type = container?.kind === 'struct' ? container.fields.find(({ name }) => name === field)?.type : undefined
  return overScaled(module, value, type ?? typeOf(module, target))
}

/** Whether a branch of an `else if` chain, before its last `if`, goes on to what follows the chain. */
function skipsRest({ chained, body, otherwise: [next] }: Of<'if'>): boolean {
  return chained && (fallsThrough(body) || (next?.kind === 'if' && skipsRest(next)))
}

function ofStatement({ module, method, loop }: Context, statement: Statement, isLast: boolean): Difference[] {
  const { span } = statement
  switch (statement.kind) {
    case 'local':
      return statement.type && statement.value
        ? unscaled(module, statement.value, resolveType(module.file, statement.type))
        : []
    case 'assign':
      return ofAssignment(module, statement)
    case 'return':
      return statement.value ? overScaled(module, statement.value, method.returns) : []
    case 'if': {
      const does = 'puts the statements after an else if inside its else, so this branch skips them'
      return !isLast && skipsRest(statement) ? [{ does, hint: 'Write else { if … }', span }] : []
    }
    case 'continue': {
      const skipped = loop?.step
        ? 'the step of a for'
        : loop?.testsFirst === false
          ? 'the condition of a do'
          : undefined
      return skipped ? [{ does: `skips ${skipped} loop at continue`, hint: 'Use a while loop', span }] : []
    }
    case 'asm': {
      const code = span.source.text.slice(span.start, span.end).replace(/"[^"]*"|\/\/.*/g, '')
      const does = 'keeps locals in other registers than Quoin does'
      return /(?<![$@\w])r[1-9]/.test(code) ? [{ does, hint: 'Name locals with $, and use r0 as scratch', span }] : []
    }
    default:
      return []
  }
}

export function statementDifferences(context: Context, block: Block): Difference[] {
  return block.flatMap((statement, index) => {
    const nodes = expressionsOf(statement).flatMap((expression) => nodesOf(expression))
    const within = statement.kind === 'loop' ? { ...context, loop: statement } : context
    return [
      ...nodes.flatMap((node) => expressionDifferences(context.module, node)),
      ...ofStatement(context, statement, index === block.length - 1),
      ...blocksOf(statement).flatMap((each) => statementDifferences(within, each)),
    ]
  })
}
