import { resolveType } from '../check/resolve-type.js'
import type { ModuleScope } from '../check/scope.js'
import type { Expression, Statement } from '../syntax/tree.js'
import { type Difference, expressionsOf, nodesOf, typeOf } from './difference.js'

/** The variable in which a statement leaves a number as a timestamp, or a timestamp as a number. */
function mixedBy(module: ModuleScope, statement: Statement): string | undefined {
  if (statement.kind !== 'assign' && statement.kind !== 'local') return undefined
  const { value } = statement
  if (!value) return undefined
  const given = module.facts.typed.get(value)?.loose ? 'number' : typeOf(module, value).kind
  const [name, declared] =
    statement.kind === 'local'
      ? [statement.name, statement.type ? resolveType(module.file, statement.type) : typeOf(module, value)]
      : [statement.target, typeOf(module, statement.target)]
  const kinds = [given, declared.kind]
  return 'text' in name && kinds.includes('number') && kinds.includes('timestamp') ? name.text : undefined
}

/** The official compiler does not convert between timestamps and numbers. `statements` are all of one method's. */
export function timestampDifferences(module: ModuleScope, statements: readonly Statement[]): Difference[] {
  const mixed = new Set(statements.map((statement) => mixedBy(module, statement)))
  const isMixed = (node: Expression): boolean =>
    node.kind === 'name' ? mixed.has(node.text) : module.facts.typed.get(node)?.loose === true
  return statements.flatMap((statement) => {
    const compound = statement.kind === 'assign' && statement.compound ? statement.value : undefined
    return expressionsOf(statement)
      .flatMap((expression) => nodesOf(expression))
      .flatMap((node): Difference[] => {
        if (node.kind !== 'binary' || node === compound) return []
        const { operator, left, right, span } = node
        if (operator === '+' && typeOf(module, left).kind === 'timestamp' && typeOf(module, right).kind === 'number')
          return [{ does: 'makes a script that fails on a timestamp plus a number', hint: 'Use +=', span }]
        const does = 'takes a timestamp and the same number for unequal'
        return ['==', '!='].includes(operator) && [left, right].some(isMixed)
          ? [{ does, hint: 'Use <= and >=', span }]
          : []
      })
  })
}
