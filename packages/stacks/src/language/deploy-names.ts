import { declaredName } from './declarations.js'
import { isReserved } from './names.js'
import { Problem, type Problems } from './problems.js'
import { type Expression, headOf } from './syntax.js'
import type { ClarityVersion } from './versions.js'

/**
 * Finds the names that pass a contract's analysis and then stop its deploy: that of a built-in, or of a read-only
 * function or trait before it. A ledger meets these as it runs the deploy; this finds them without one.
 */
export function checkDeployNames(forms: readonly Expression[], version: ClarityVersion, problems: Problems): void {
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

  for (const form of forms) {
    const name = declaredName(form)
    if (name === undefined || form.kind !== 'list' || headOf(form) === 'use-trait') continue
    const subject = form.items[1]
    check(subject)
    if (subject?.kind === 'list') subject.items.slice(1).forEach(check)
    defined.add(name)
  }
}
