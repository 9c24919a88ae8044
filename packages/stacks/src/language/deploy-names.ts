import { isReserved } from './names.js'
import { Problem, Problems } from './problems.js'
import type { Program } from './program.js'
import type { Expression } from './syntax.js'

/**
 * The names that pass a contract's analysis and then stop its deploy: that of a built-in, or of a read-only function
 * or trait before it. A ledger meets these as it runs the deploy; this finds them without one.
 */
export function namesRefusedAtDeploy({ statements, version }: Program): readonly Problem[] {
  const problems = new Problems()
  const defined = new Set<string>()

  function check(expression: Expression | undefined): void {
    const atom = expression?.kind === 'list' ? expression.items[0] : expression
    if (atom?.kind !== 'atom') return
    const { name } = atom
    if (isReserved(name, version)) {
      problems.add(
        new Problem('name-in-use', atom, `\`${name}\` is a built-in of Clarity ${version}`, 'Choose another name'),
      )
    } else if (defined.has(name)) {
      problems.add(new Problem('name-in-use', atom, `\`${name}\` is already defined in this contract`))
    }
  }

  for (const statement of statements) {
    if (statement.kind === 'expression' || statement.kind === 'impl-trait' || statement.kind === 'use-trait') continue
    const subject = statement.form.items[1]
    check(subject)
    if (subject?.kind === 'list') subject.items.slice(1).forEach(check)
    defined.add(statement.name)
  }
  return problems.found
}
