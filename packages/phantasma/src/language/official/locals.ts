import type { Block, Statement } from '../syntax/tree.js'
import { branchesOf, type Difference, expressionsOf, fallsThrough, nodesOf } from './difference.js'

/** The uses of locals that may have no value yet. The official compiler leaves in them what their register last held. */
export function unassignedLocals(body: Block): Difference[] {
  const found = new Map<string, Difference>()

  function use(statement: Statement, unassigned: ReadonlySet<string>): void {
    const replaced = statement.kind === 'assign' && !statement.compound ? statement.target : undefined
    for (const node of expressionsOf(statement).flatMap((expression) => nodesOf(expression))) {
      if (node.kind !== 'name' || node === replaced || !unassigned.has(node.text) || found.has(node.text)) continue
      const does = `does not clear ${node.text}, which may hold anything here`
      found.set(node.text, { does, hint: 'Give it a value where it is declared', span: node.span })
    }
  }

  /** Gives the names that may still have no value after a block. */
  function follow(block: Block, before: ReadonlySet<string>): Set<string> {
    let unassigned = new Set(before)
    for (const statement of block) {
      if (statement.kind === 'loop') {
        unassigned = follow(statement.start ? [statement.start] : [], unassigned)
        const after = follow(statement.body, unassigned)
        if (!statement.testsFirst) unassigned = after
      }
      use(statement, unassigned)
      if (statement.kind === 'local') unassigned[statement.value ? 'delete' : 'add'](statement.name.text)
      else if (statement.kind === 'assign' && statement.target.kind === 'name') unassigned.delete(statement.target.text)
      else if (statement.kind === 'if' || statement.kind === 'switch') {
        const entering = unassigned
        const ends = branchesOf(statement).map((branch) => ({ branch, names: follow(branch, entering) }))
        const reaching = ends.filter(({ branch }) => fallsThrough(branch) || branch.at(-1)?.kind === 'break')
        unassigned = new Set([...entering].filter((name) => reaching.some(({ names }) => names.has(name))))
      }
    }
    return unassigned
  }

  follow(body, new Set())
  return [...found.values()]
}
