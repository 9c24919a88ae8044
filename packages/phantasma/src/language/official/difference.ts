import type { Span } from '@quoin/core/engine'
import type { ModuleScope } from '../check/scope.js'
import { NONE, type Type } from '../check/types.js'
import { type Block, type Expression, partsOf, type Statement } from '../syntax/tree.js'

/** A place where the two compilers' scripts may give different results. */
export interface Difference {
  readonly code?: string
  /** What follows "The official compiler". */
  readonly does: string
  /** How to write it so that both agree. */
  readonly hint: string
  readonly span: Span
}

/** The name of a library or of an enum has none. */
export const typeOf = ({ facts }: ModuleScope, node: Expression): Type => facts.typed.get(node)?.type ?? NONE

/** An expression and all that is in it, the inner before the outer. */
export function nodesOf(node: Expression, nodes: Expression[] = []): Expression[] {
  for (const part of partsOf(node)) nodesOf(part, nodes)
  nodes.push(node)
  return nodes
}

/** The expressions of a statement, without those of the statements in it. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  if (statement.kind === 'assign') return statement.compound ? [statement.value] : [statement.value, statement.target]
  if (statement.kind === 'emit') return statement.args
  if ('condition' in statement) return [statement.condition]
  return 'value' in statement && statement.value ? [statement.value] : []
}

/** The blocks of which an `if` or a `switch` runs one. */
export function branchesOf(statement: Statement): readonly Block[] {
  if (statement.kind === 'if') return [statement.body, statement.otherwise]
  return statement.kind === 'switch' ? [...statement.cases.map(({ body }) => body), statement.otherwise] : []
}

/** The statements directly inside one. */
export function blocksOf(statement: Statement): readonly Block[] {
  if (statement.kind !== 'loop') return branchesOf(statement)
  const { start, body, step } = statement
  return [start ? [start] : [], body, step ? [step] : []]
}

export const statementsOf = (block: Block): Statement[] =>
  block.flatMap((statement) => [statement, ...statementsOf(blocksOf(statement).flat())])

/** Whether what follows a block can run after it. */
export function fallsThrough(block: Block): boolean {
  const last = block.at(-1)
  if (!last) return true
  if (last.kind === 'if') return branchesOf(last).some(fallsThrough)
  return !['return', 'throw', 'break', 'continue'].includes(last.kind)
}
