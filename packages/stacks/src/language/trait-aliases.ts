import { isDefineForm, readDeclaration } from './declarations.js'
import type { Syntax } from './parser/parser.js'
import { fail, Problem, type Problems } from './problems.js'
import type { TraitId } from './program.js'
import { suggestion } from './spellings.js'
import { type Expression, headOf, walk } from './syntax.js'

const TAKES_NO_TRAITS = /^define-(constant|map|data-var|(non-)?fungible-token)$/

function refuseTraits(form: Expression, head: string): void {
  for (const part of form.kind === 'list' ? form.items.slice(2) : []) {
    walk(part, (expression) => {
      if (expression.kind !== 'trait-reference') return
      fail('invalid-type', expression, `\`${head}\` cannot hold a trait`, 'Keep its `contract-of` as a `principal`')
    })
  }
}

/** Finds what each `<alias>` stands for, and checks that traits appear only where the chain allows them. */
export function resolveTraitAliases(syntax: Syntax, contract: string, problems: Problems): Map<string, TraitId> {
  const aliases = new Map<string, TraitId>()
  for (const form of syntax.forms) {
    const head = headOf(form) ?? ''
    if (!isDefineForm(head)) continue
    try {
      if (syntax.traitReferences.length > 0 && TAKES_NO_TRAITS.test(head)) refuseTraits(form, head)
      const declaration = head.endsWith('-trait') ? readDeclaration(form) : undefined
      if (declaration?.kind !== 'trait' && declaration?.kind !== 'use-trait') continue
      const { name } = declaration.name
      if (aliases.has(name)) fail('name-in-use', declaration.name, `There is already a trait \`${name}\``)
      const trait = declaration.kind === 'trait' ? { contract, name } : declaration.trait
      aliases.set(name, { contract: trait.contract, name: trait.name })
    } catch (thrown) {
      problems.recover(thrown)
    }
  }
  for (const reference of problems.isEmpty ? syntax.traitReferences : []) {
    const { alias } = reference
    if (aliases.has(alias) || problems.isFull) continue
    const hint = suggestion(alias, aliases.keys()) ?? `Import it with \`(use-trait ${alias} .contract.trait)\``
    problems.add(new Problem('unknown-trait', reference, `There is no trait \`${alias}\``, hint))
  }
  return aliases
}

/** `ADDRESS.contract.trait`, which is how a type names a trait. */
export function traitKey({ contract, name }: TraitId): string {
  return `${contract}.${name}`
}

export function traitOfKey(key: string): TraitId {
  const dot = key.lastIndexOf('.')
  return { contract: key.slice(0, dot), name: key.slice(dot + 1) }
}
