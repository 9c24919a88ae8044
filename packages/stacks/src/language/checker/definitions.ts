import { type ClarityType, uintType } from '@quoin/serialization/clarity/internal'
import { type Declaration, declaredName } from '../declarations.js'
import { listOf, nameOf, pairOf } from '../forms.js'
import { fail, Problem } from '../problems.js'
import type { FunctionDefinition, Statement, TraitDefinition, TraitFunction } from '../program.js'
import { deployed, type TopLevel } from '../read-only.js'
import type { Atom, Expression, List } from '../syntax.js'
import { located, readType } from '../type-syntax.js'
import { signatureOf, signatureSize, traitSize } from './charges.js'
import type { Checker } from './checker.js'
import { show } from './mismatch.js'
import { deployedTrait, shortfall } from './traits.js'

/** Since epoch 3.3, the most parameters of a function and the most functions of a trait. */
const MAX_MEMBERS = 256

type Declared<Kind> = Extract<Declaration, { kind: Kind }>

function limitMembers({ epoch }: Checker, members: readonly Expression[], what: string): void {
  const first = epoch >= 3.3 ? members[MAX_MEMBERS] : undefined
  if (first) fail('limit-exceeded', first, `There may be at most ${MAX_MEMBERS} ${what}, not ${members.length}`)
}

function declaredType(checker: Checker, expression: Expression): ClarityType {
  return readType(expression, checker.setup.aliases)
}

function payForName({ charges }: Checker, name: string, typeSize: number): void {
  charges.pay('analysisBindName', typeSize)
  charges.remember(name, typeSize)
}

/** Pays for a definition, takes its name and files it. */
function define<Definition>(
  checker: Checker,
  table: Map<string, Definition>,
  name: Atom,
  typeSize: number,
  definition: Definition,
): Definition {
  payForName(checker, name.name, typeSize)
  checker.contract.claim(name)
  table.set(name.name, definition)
  return definition
}

function defineFunction(checker: Checker, declaration: Declared<'function'>): FunctionDefinition {
  const { form, access, name, body } = declaration
  const { contract, charges, locals } = checker
  limitMembers(checker, declaration.parameters, 'parameters')
  const declared = declaration.parameters
    .map((parameter) => pairOf(parameter, '(parameter type)'))
    .map(([atom, type]) => ({ atom: nameOf(atom, 'a parameter'), type: declaredType(checker, type) }))
  const returns = locals.within(() => {
    let memory = 0
    for (const { atom, type } of declared) {
      contract.checkFree(atom)
      memory += charges.remember(atom.name, type.typeSize)
      if (locals.values.has(atom.name) || locals.traits.has(atom.name)) {
        checker.warn('name-in-use', atom, `Two parameters are named \`${atom.name}\`, so every call fails`)
      }
      locals.bind(atom.name, type, type.kind === 'trait')
    }
    const type = checker.returnTypeOf(body)
    charges.forget(memory)
    return type
  })
  const parameters = declared.map(({ atom, type }) => ({ name: atom.name, type }))
  const definition: FunctionDefinition = { kind: 'function', name: name.name, form, access, parameters, returns, body }
  payForName(checker, name.name, signatureSize(signatureOf(definition)))
  if (access === 'public' && returns.kind !== 'response') {
    const message = `A public function must return a response, and \`${name.name}\` returns ${show(returns)}`
    fail('type-mismatch', name, message, 'Wrap its result in `(ok …)`')
  }
  // The chain's analysis does not reserve the name of a read-only function. Only the deploy refuses a second use.
  if (access === 'read-only') contract.checkFree(name)
  else contract.claim(name)
  contract.functions.set(name.name, definition)
  return definition
}

function readTrait(checker: Checker, members: List): Pick<TraitDefinition, 'functions' | 'signatures'> {
  limitMembers(checker, members.items, 'functions in a trait')
  const functions = new Map<string, TraitFunction>()
  const signatures: TraitFunction[] = []
  for (const member of members.items) {
    const [first, second, result, extra] = member.kind === 'list' ? member.items : []
    if (!first || !second || !result || extra) {
      fail('malformed-form', member, 'Expected `(function (parameter-type …) response-type)`')
    }
    const { name } = nameOf(first, 'a function')
    const { items } = listOf(second, 'a list of parameter types')
    limitMembers(checker, items, 'parameters')
    const parameters = items.map((type) => declaredType(checker, type))
    const returns = declaredType(checker, result)
    if (returns.kind !== 'response') fail('invalid-type', result, "A trait's function must return a response")
    if (functions.has(name) && checker.version >= 2) fail('name-in-use', first, `The trait already has a \`${name}\``)
    functions.set(name, { parameters, returns })
    signatures.push({ parameters, returns })
  }
  return { functions: new Map([...functions].sort(([a], [b]) => (a < b ? -1 : 1))), signatures }
}

function importTrait(checker: Checker, { form, name, trait: id }: Declared<'use-trait'>): Statement {
  const { charges, contract, setup } = checker
  const at = form.items[2] ?? form
  const known = deployed(setup, id.contract, at).traits.get(id.name)
  charges.pay('analysisUseTraitEntry', known ? traitSize(known) : 1)
  const trait = known ?? deployedTrait(checker, id, at)
  payForName(checker, id.name, traitSize(trait))
  contract.addTrait(name, id, trait)
  return { kind: 'use-trait', name: name.name, trait: id, form }
}

function checkDeclaration(checker: Checker, declaration: Declaration): Statement {
  const { contract } = checker
  const { form } = declaration
  if (declaration.kind === 'impl-trait') {
    checker.charges.remember(declaration.trait.name, 0)
    return declaration
  }
  const atom = declaration.name
  const { name } = atom
  switch (declaration.kind) {
    case 'function':
      return defineFunction(checker, declaration)
    case 'use-trait':
      return importTrait(checker, declaration)
    case 'constant': {
      const { kind, value } = declaration
      const type = checker.typeOf(value)
      return define(checker, contract.constants, atom, type.typeSize, { kind, name, form, type, value })
    }
    case 'variable': {
      const { kind, value: initial } = declaration
      const type = declaredType(checker, declaration.type)
      checker.expect(initial, type)
      return define(checker, contract.variables, atom, type.typeSize, { kind, name, form, type, initial })
    }
    case 'map': {
      const [key, value] = [declaredType(checker, declaration.key), declaredType(checker, declaration.entry)]
      return define(checker, contract.maps, atom, key.typeSize + value.typeSize, {
        kind: 'map',
        name,
        form,
        key,
        value,
      })
    }
    case 'fungible-token': {
      const { kind, value: supply } = declaration
      if (supply) checker.expect(supply, uintType)
      return define(checker, contract.fungibleTokens, atom, uintType.typeSize, { kind, name, form, supply })
    }
    case 'non-fungible-token': {
      const { kind } = declaration
      const type = declaredType(checker, declaration.type)
      return define(checker, contract.nonFungibleTokens, atom, type.typeSize, { kind, name, form, type })
    }
    case 'trait': {
      const { functions, signatures } = readTrait(checker, declaration.functions)
      payForName(checker, name, traitSize(functions))
      contract.addTrait(atom, { contract: checker.setup.id, name }, functions)
      return { kind: 'trait', name, form, functions, signatures }
    }
  }
}

function mentionsTrait(type: ClarityType): boolean {
  if (type.kind === 'tuple') return type.fields.some(mentionsTrait)
  if (type.kind === 'response') return mentionsTrait(type.ok) || mentionsTrait(type.err)
  return type.kind === 'list' || type.kind === 'optional' ? mentionsTrait(type.item) : type.kind === 'trait'
}

function checkImplementation(checker: Checker, { form, trait: id }: Declared<'impl-trait'>): void {
  const { contract, setup } = checker
  const at = form.items[1] ?? form
  // Epoch 2.2 had a regression: it could not compare a trait's type from before epoch 2.1 with a newer one.
  const isUnreadable = checker.epoch === 2.2 && deployed(setup, id.contract, at).epoch < 2.1
  for (const [name, wanted] of deployedTrait(checker, id, at)) {
    if (contract.broken.has(name)) continue
    const found = contract.functions.get(name)
    const reason =
      isUnreadable && wanted.parameters.some(mentionsTrait)
        ? `epoch 2.2 cannot match the traits that \`${name}\` takes`
        : shortfall(name, wanted, found)
    const place = found?.form.items[1] ?? at
    if (reason)
      setup.problems.add(
        new Problem('trait-mismatch', place, `This contract does not implement \`${id.name}\`: ${reason}`),
      )
  }
}

/** Checks the top-level forms in deploy order, then the traits that they claim to implement. */
export function checkStatements(checker: Checker, forms: readonly TopLevel[]): Statement[] {
  const { problems } = checker.setup
  const statements: Statement[] = []
  for (const { form, declaration } of forms) {
    if (problems.isFull) break
    const before = statements.length
    try {
      if (!declaration) {
        checker.typeOf(form)
        statements.push({ kind: 'expression', form })
      } else if (declaration !== 'broken') statements.push(checkDeclaration(checker, declaration))
    } catch (thrown) {
      problems.recover(located(thrown, form))
    }
    if (statements.length === before) checker.contract.broken.add(declaredName(form) ?? '')
  }
  for (const statement of statements) {
    try {
      if (statement.kind === 'impl-trait') checkImplementation(checker, statement)
    } catch (thrown) {
      problems.recover(located(thrown, statement.form))
    }
  }
  return statements
}
