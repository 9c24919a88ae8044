import { boolType, type ClarityType, noType, optionalType, responseType } from '@quoin/serialization/clarity/internal'
import { atLeast, type Call, exactly, nameOf, wrongCount } from '../../forms.js'
import { fail } from '../../problems.js'
import type { Atom, Expression, Located } from '../../syntax.js'
import type { Checker } from '../checker.js'
import { mismatch, show } from '../mismatch.js'
import type { Natives, SpecialForm } from './native.js'

const EITHER = 'an optional or a response'

/** Takes one side out of a wrapper's type. */
type Side = (wrapper: ClarityType, at: Located) => ClarityType

function determined(side: ClarityType, variant: string, wrapper: ClarityType, at: Located): ClarityType {
  if (side !== noType) return side
  return fail('undetermined-type', at, `This is never \`${variant}\`, so that case has no type: it is ${show(wrapper)}`)
}

const valueSide: Side = (wrapper, at) => {
  if (wrapper.kind === 'optional') return determined(wrapper.item, 'some', wrapper, at)
  return wrapper.kind === 'response' ? determined(wrapper.ok, 'ok', wrapper, at) : mismatch(at, EITHER, wrapper)
}

const errorSide: Side = (wrapper, at) =>
  wrapper.kind === 'response' ? determined(wrapper.err, 'err', wrapper, at) : mismatch(at, 'a response', wrapper)

function wrap(build: (inner: ClarityType) => ClarityType): SpecialForm {
  return (checker, call) => {
    const [value] = exactly(call, 1)
    checker.charges.pay('analysisOptionCons')
    return build(checker.typeOf(value))
  }
}

/** The type of the only argument, which is about to be looked into. */
function inspect(checker: Checker, call: Call): [ClarityType, Expression] {
  const [value] = exactly(call, 1)
  const type = checker.typeOf(value)
  checker.charges.pay('analysisOptionCheck')
  return [type, value]
}

function test(kind: 'optional' | 'response', described: string): SpecialForm {
  return (checker, call) => {
    const [type, at] = inspect(checker, call)
    return type.kind === kind ? boolType : mismatch(at, described, type)
  }
}

function unwrapOrReturn(side: Side): SpecialForm {
  return (checker, call) => {
    const [value, otherwise] = exactly(call, 2)
    const type = checker.typeOf(value)
    checker.returnEarly(checker.typeOf(otherwise), otherwise)
    checker.charges.pay('analysisOptionCheck')
    return side(type, value)
  }
}

function arm(checker: Checker, name: Atom, bound: ClarityType, body: Expression): ClarityType {
  const { charges, locals } = checker
  return locals.within(() => {
    charges.pay('analysisBindName', bound.typeSize)
    const memory = charges.remember(name.name, bound.typeSize)
    checker.checkLocalName(name)
    checker.bindLocal(name.name, bound)
    const type = checker.typeOf(body)
    charges.forget(memory)
    return type
  })
}

function arms(checker: Checker, call: Call): [ClarityType, ClarityType] {
  const [subject] = atLeast(call, 1)
  const type = checker.typeOf(subject)
  if (type.kind === 'optional') {
    if (call.args.length !== 4) wrongCount(call, '4 arguments for an optional (value, name, some arm, none arm)')
    const [, name, some, none] = exactly(call, 4)
    return [arm(checker, nameOf(name, 'a local'), valueSide(type, subject), some), checker.typeOf(none)]
  }
  if (type.kind !== 'response') return mismatch(subject, EITHER, type)
  if (call.args.length !== 5) wrongCount(call, '5 arguments for a response (value, name, ok arm, name, err arm)')
  const [, first, ok, second, err] = exactly(call, 5)
  const [okName, errName] = [nameOf(first, 'a local'), nameOf(second, 'a local')]
  const [value, error] = [valueSide(type, subject), errorSide(type, subject)]
  return [arm(checker, okName, value, ok), arm(checker, errName, error, err)]
}

export const optionals = (): Natives => ({
  some: wrap(optionalType),
  ok: wrap((value) => responseType(value, noType)),
  err: wrap((error) => responseType(noType, error)),
  'is-some': test('optional', 'an optional'),
  'is-none': test('optional', 'an optional'),
  'is-ok': test('response', 'a response'),
  'is-err': test('response', 'a response'),
  'unwrap!': unwrapOrReturn(valueSide),
  'unwrap-err!': unwrapOrReturn(errorSide),
  'unwrap-panic': (checker, call) => valueSide(...inspect(checker, call)),
  'unwrap-err-panic': (checker, call) => errorSide(...inspect(checker, call)),
  'try!'(checker, call) {
    const [type, at] = inspect(checker, call)
    const value = valueSide(type, at)
    checker.returnEarly(
      type.kind === 'optional' ? optionalType(noType) : responseType(noType, errorSide(type, at)),
      call.at,
    )
    return value
  },
  'default-to'(checker, call) {
    const [fallback, value] = exactly(call, 2)
    const [first, second] = [checker.typeOf(fallback), checker.typeOf(value)]
    checker.charges.compare(first, second)
    if (second.kind !== 'optional') return mismatch(value, 'an optional', second)
    return checker.join(first, second.item, fallback, 'The default and the value must have one type')
  },
  match(checker, call) {
    const [first, second] = arms(checker, call)
    checker.charges.compare(first, second)
    return checker.join(first, second, call.args.at(-1) ?? call.at, 'Both arms of `match` must have one type')
  },
})
