import { ClarityError } from '@quoin/serialization/clarity/internal'
import { shortfall } from '../checker/traits.js'
import type { Program, Trait } from '../program.js'
import { contractLiteral, headOf, walk } from '../syntax.js'

function implementsTrait({ functions }: Program, trait: Trait): boolean {
  try {
    return [...trait].every(([name, wanted]) => shortfall(name, wanted, functions.get(name)) === undefined)
  } catch (error) {
    if (error instanceof ClarityError) return false
    throw error
  }
}

/**
 * Those of `programs` that a contract may call: the ones it names, and any that fits a trait through which it calls.
 * The chain asks for no `impl-trait`, so neither does this.
 */
export function calleesOf(program: Program, programs: ReadonlyMap<string, Program>): Program[] {
  const named = new Set<string>()
  const dispatched = new Set<string>()
  for (const { form } of program.statements) {
    walk(form, (call) => {
      const [, target, member] = call.kind === 'list' && headOf(call) === 'contract-call?' ? call.items : []
      if (!target || member?.kind !== 'atom') return
      const constant = target.kind === 'atom' ? program.constants.get(target.name)?.type : undefined
      const id = constant?.kind === 'contract' ? constant.id : contractLiteral(target)
      if (id === undefined) dispatched.add(member.name)
      else named.add(id)
    })
  }
  const traits = [...program.traitAliases.values()]
    .flatMap(({ contract, name }) => programs.get(contract)?.traits.get(name) ?? [])
    .filter((trait) => [...trait.keys()].some((name) => dispatched.has(name)))
  return [...programs.values()].filter(
    (other) => other !== program && (named.has(other.id) || traits.some((trait) => implementsTrait(other, trait))),
  )
}
