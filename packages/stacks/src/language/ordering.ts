import { declaredName, isDefineForm } from './declarations.js'
import type { Syntax } from './parser/parser.js'
import { Problem, type Problems } from './problems.js'
import { type Expression, headOf, type List } from './syntax.js'

/** For each top-level form, the index of a definition each time the form mentions its name. */
export type Mentions = readonly (readonly number[])[]

/**
 * Finds mentions as the chain does: by spelling alone, so that a local named like a definition counts. In some places
 * it takes a comment for an expression and overlooks what follows, which decides whether a contract deploys.
 */
class MentionFinder {
  readonly #commented: Syntax['commented']
  readonly #definitions = new Map<string, number>()
  #found: number[] = []

  constructor({ forms, commented }: Syntax) {
    this.#commented = commented
    forms.forEach((form, index) => {
      const name = declaredName(form)
      if (name === undefined) return
      const [head, subject] = this.#slots(form)
      if (head && subject && (subject.kind === 'atom' || this.#slots(subject)[0])) this.#definitions.set(name, index)
    })
  }

  in(form: Expression): number[] {
    this.#found = []
    this.#search(form)
    return this.#found
  }

  #slots(expression: Expression | undefined): readonly (Expression | undefined)[] {
    return expression?.kind === 'list' ? (this.#commented.get(expression)?.slots ?? expression.items) : []
  }

  #search(expression: Expression | undefined): void {
    if (expression?.kind === 'list') this.#searchForm(expression)
    else if (expression?.kind === 'atom') this.#mention(expression.name)
    else if (expression?.kind === 'trait-reference') this.#mention(expression.alias)
  }

  #mention(name: string): void {
    const index = this.#definitions.get(name)
    if (index !== undefined) this.#found.push(index)
  }

  #searchFrom(items: readonly Expression[], first: number): void {
    for (let index = first; index < items.length; index++) this.#search(items[index])
  }

  /** The values of `(name value)` pairs. */
  #searchPairs(pairs: readonly (Expression | undefined)[], first: number): void {
    for (let index = first; index < pairs.length; index++) {
      const pair = this.#slots(pairs[index])
      if (pair.length === 2) this.#search(pair[1])
    }
  }

  #searchForm(form: List): void {
    const { items } = form
    const head = headOf(form) ?? ''
    if (head === 'tuple') this.#searchTuple(form)
    else if (head === 'contract-call?') this.#searchFrom(items, 3)
    else if (head === 'get') this.#searchFrom(items.length === 3 ? items : [], 2)
    else if (head === 'let') this.#searchLet(items)
    else if (isDefineForm(head)) this.#searchDeclaration(head, items)
    else this.#searchFrom(items, 0)
  }

  #searchTuple(form: List): void {
    const written = this.#commented.get(form)
    if (!written?.braces) this.#searchPairs(form.items, 1)
    else for (let index = 1; index < written.slots.length; index += 2) this.#search(written.slots[index])
  }

  #searchLet(items: readonly Expression[]): void {
    if (items.length < 3) return
    this.#searchPairs(this.#slots(items[1]), 0)
    this.#searchFrom(items, 2)
  }

  #searchDeclaration(head: string, items: readonly Expression[]): void {
    switch (head) {
      case 'define-constant':
      case 'define-data-var':
        this.#searchFrom(items, 2)
        break
      case 'define-map':
      case 'define-fungible-token':
        if (items.length === (head === 'define-map' ? 4 : 3)) this.#searchFrom(items, 2)
        break
      case 'define-public':
      case 'define-private':
      case 'define-read-only':
        if (items.length !== 3) break
        this.#searchPairs(this.#slots(items[1]), 1)
        this.#search(items[2])
        break
      case 'define-trait':
        for (const member of items.length === 3 ? this.#slots(items[2]) : []) {
          const parts = this.#slots(member)
          if (parts.length === 3) for (const part of parts.slice(1)) this.#search(part)
        }
    }
  }
}

export function findMentions(syntax: Syntax): Mentions {
  const finder = new MentionFinder(syntax)
  return syntax.forms.map((form) => finder.in(form))
}

interface Visit {
  readonly index: number
  readonly form: Expression
  readonly mentions: readonly number[]
  next: number
}

function circular(cycle: readonly Visit[], start: Expression): Problem {
  const names = [...cycle.map(({ form }) => form), start].map((form) => `\`${declaredName(form)}\``)
  const route = names.length > 12 ? [...names.slice(0, 10), '…', ...names.slice(-1)] : names
  const at = start.kind === 'list' ? (start.items[1] ?? start) : start
  const hint = 'Clarity has no recursion. A parameter or local with the name of a definition also counts as a use of it'
  return new Problem('circular-definition', at, `${names[0]} depends on itself: ${route.join(' -> ')}`, hint)
}

/** Source order, except that each form comes after the definitions it mentions. Chains of any length take no stack. */
export function deployOrder(forms: readonly Expression[], mentions: Mentions, problems: Problems): Expression[] {
  const ordered: Expression[] = []
  const states = new Array<'open' | 'placed' | undefined>(forms.length)
  const path: Visit[] = []

  function enter(index: number): void {
    const form = forms[index]
    if (!form || states[index] === 'placed') return
    if (states[index] === undefined) {
      states[index] = 'open'
      path.push({ index, form, mentions: mentions[index] ?? [], next: 0 })
    } else if (problems.isEmpty) {
      problems.add(circular(path.slice(path.findIndex((visit) => visit.index === index)), form))
    }
  }

  for (let index = 0; index < forms.length; index++) {
    enter(index)
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const mentioned = visit.mentions[visit.next++]
      if (mentioned === undefined) {
        states[visit.index] = 'placed'
        ordered.push(visit.form)
        path.pop()
      } else enter(mentioned)
    }
  }
  return ordered
}
