import { bufferType, principalType, responseType, uintType } from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, nameOf } from '../../forms.js'
import { ALREADY_REPORTED, fail } from '../../problems.js'
import type { TraitFunction, TraitId } from '../../program.js'
import { deployed } from '../../read-only.js'
import { suggestion } from '../../spellings.js'
import { type Atom, contractLiteral, type Expression } from '../../syntax.js'
import { traitOfKey } from '../../trait-aliases.js'
import { signatureOf, signatureSize } from '../charges.js'
import type { Checker } from '../checker.js'
import { mismatch } from '../mismatch.js'
import { ownTrait } from '../traits.js'
import { expectAll, fixed, type Natives } from './native.js'

function traitBoundTo({ locals, contract, version }: Checker, atom: Atom): TraitId {
  const { name } = atom
  const type = locals.traits.get(name)
  if (type !== 'broken' && type?.kind === 'trait') return traitOfKey(type.id)
  if (locals.values.get(name) === 'broken' || contract.broken.has(name)) throw ALREADY_REPORTED
  const hint = version === 1 ? 'Clarity 1 calls only a literal contract or a trait parameter' : undefined
  return fail('unknown-trait', atom, `\`${name}\` is not a parameter or local of a trait type`, hint)
}

function ofContract(checker: Checker, id: string, target: Expression, member: Atom): TraitFunction {
  const { functions } = deployed(checker.setup, id, target)
  const definition = functions.get(member.name)
  if (!definition || definition.access === 'private') {
    const message = `${id} has no public or read-only function \`${member.name}\``
    fail('unknown-function', member, message, definition ? 'It is private' : suggestion(member.name, functions.keys()))
  }
  const signature = signatureOf(definition)
  checker.charges.pay('analysisGetFunctionEntry', signatureSize(signature))
  return signature
}

function ofTrait(checker: Checker, target: Atom, member: Atom): TraitFunction {
  const id = traitBoundTo(checker, target)
  checker.charges.pay('analysisLookupFunction')
  const trait = ownTrait(checker, id, target)
  const message = `The trait \`${id.name}\` has no function \`${member.name}\``
  const signature =
    trait.get(member.name) ?? fail('unknown-function', member, message, suggestion(member.name, trait.keys()))
  checker.charges.pay('analysisLookupFunctionTypes', signatureSize(signature))
  return signature
}

function calledFunction(checker: Checker, target: Expression, member: Atom): TraitFunction {
  const literal = contractLiteral(target)
  if (literal !== undefined) return ofContract(checker, literal, target, member)
  const atom = nameOf(target, 'a trait parameter or a constant, or a literal contract')
  const type = checker.version >= 2 ? checker.contract.constants.get(atom.name)?.type : undefined
  if (!type) return ofTrait(checker, atom, member)
  if (type.kind !== 'contract') return mismatch(atom, 'a constant that is a literal contract', type)
  if (checker.epoch < 3.4)
    checker.warn('unavailable', atom, 'Before epoch 3.4, a call through a constant fails when it runs')
  return ofContract(checker, type.id, target, member)
}

export const contracts = (): Natives => ({
  'contract-call?'(checker, call) {
    const [target, name, ...args] = atLeast(call, 2)
    const head = nameOf(name, 'a function')
    const { parameters, returns } = calledFunction(checker, target, head)
    const inner = { head, args, at: call.at }
    exactly(inner, parameters.length)
    expectAll(checker, inner, parameters)
    return returns
  },
  'contract-of'(checker, call) {
    const atom = nameOf(exactly(call, 1)[0], 'a parameter or local of a trait type')
    const id = traitBoundTo(checker, atom)
    checker.charges.pay('contractOf', 1)
    ownTrait(checker, id, atom)
    return principalType
  },
  'as-contract': (checker, call) => checker.typeOf(exactly(call, 1)[0]),
  'contract-hash?': fixed([principalType], responseType(bufferType(32), uintType)),
})
