import { boolType, type ClarityType } from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, listOf, nameOf, pairOf } from '../../forms.js'
import { ALREADY_REPORTED, Problem } from '../../problems.js'
import type { Expression } from '../../syntax.js'
import type { Checker } from '../checker.js'
import type { Natives, SpecialForm } from './native.js'

export function uncheckedResponse(at: Expression): Problem {
  const hint = 'Pass it to `try!`, `unwrap!`, `unwrap-panic` or `match`'
  return new Problem('unchecked-response', at, 'This response is dropped, so its error would go unnoticed', hint)
}

/** The type of the last statement. The chain looks for dropped responses only once all have their types. */
function statements(checker: Checker, body: readonly Expression[]): ClarityType {
  const types = body.map((statement) => checker.attempt(statement))
  const last = types.pop()
  body.forEach((statement, index) => {
    if (types[index]?.kind === 'response') checker.setup.problems.add(uncheckedResponse(statement))
  })
  if (!last) throw ALREADY_REPORTED
  return last
}

const letForm: SpecialForm = (checker, call) => {
  const { charges, locals } = checker
  const [bindings, ...body] = atLeast(call, 2)
  const { items } = listOf(bindings, 'a list of bindings')
  charges.pay('analysisCheckLet', call.args.length)
  return locals.within(() => {
    let memory = 0
    for (const binding of items) {
      const [name, value] = pairOf(binding, '(name value)')
      const atom = nameOf(name, 'a local')
      checker.checkLocalName(atom)
      const type = checker.attempt(value)
      if (type) {
        charges.pay('analysisBindName', type.typeSize)
        memory += charges.remember(atom.name, type.typeSize)
      }
      checker.bindLocal(atom.name, type)
    }
    const type = statements(checker, body)
    charges.forget(memory)
    return type
  })
}

export const control = (): Natives => ({
  let: letForm,
  begin: (checker, call) => statements(checker, atLeast(call, 1)),
  if(checker, call) {
    const [condition, consequent, alternative] = exactly(call, 3)
    checker.expect(condition, boolType)
    const [first, second] = [checker.typeOf(consequent), checker.typeOf(alternative)]
    checker.charges.compare(first, second)
    return checker.settle(checker.join(first, second, alternative, 'Both arms of `if` must have one type'), call.at)
  },
  'is-eq'(checker, call) {
    const args = atLeast(call, 1).map((at) => ({ at, type: checker.typeOf(at) }))
    let common: ClarityType | undefined
    for (const { type, at } of args) {
      checker.charges.compare(type, common ?? type)
      common = checker.join(type, common ?? type, at, 'The arguments of `is-eq` must have one type')
    }
    return boolType
  },
  'asserts!'(checker, call) {
    const [condition, otherwise] = exactly(call, 2)
    checker.expect(condition, boolType)
    checker.returnEarly(checker.typeOf(otherwise), otherwise)
    return boolType
  },
  print(checker, call) {
    const [value] = exactly(call, 1)
    const type = checker.typeOf(value)
    checker.types.set(value, type)
    return type
  },
})
