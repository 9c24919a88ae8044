import { boolValue, type ClarityValue, errValue, okValue, someValue } from '@quoin/serialization/clarity/internal'
import { EarlyReturn, halt, nameAlreadyUsed, show } from '../halts.js'
import { optionalOf, responseOf, wrapperOf } from '../operands.js'
import type { Code, Locals, Run } from '../run.js'
import type { Natives, Site } from '../site.js'
import { binary, unary } from './shapes.js'

function success(value: ClarityValue): ClarityValue | undefined {
  const wrapper = wrapperOf(value)
  return wrapper.kind === 'some' || wrapper.kind === 'ok' ? wrapper.value : undefined
}

function failure(value: ClarityValue): ClarityValue | undefined {
  const response = responseOf(value)
  return response.kind === 'err' ? response.value : undefined
}

function leave(value: ClarityValue): never {
  throw new EarlyReturn(value)
}

const panic = (name: string, value: ClarityValue) => halt('UnwrapFailure', `${name} was given ${show(value)}`)

/** The arm of a `match` whose name stands at `index`, followed by its body. */
function bindingArm(
  site: Site,
  index: number,
  arm: number,
): (run: Run, locals: Locals, bound: ClarityValue) => ClarityValue {
  const name = site.nameAt(index)
  if (site.compiler.isTaken(name)) return () => nameAlreadyUsed(name)
  return site.compiler.withBindings((bind) => {
    const slot = bind(name)
    const body = site.arm(arm, site.owned(index + 1))
    return (run: Run, locals: Locals, bound: ClarityValue) => {
      run.meter.hold(bound.type.size)
      locals[slot] = bound
      const result = body(run, locals)
      run.meter.held -= bound.type.size
      return result
    }
  })
}

function compileMatch(site: Site): Code {
  const input = site.owned(0)
  const units = site.prices.match.runtime()
  const onSuccess = bindingArm(site, 1, 0)
  const [narrow, onFailure] =
    site.count === 4 ? [optionalOf, site.arm(1, site.owned(3))] : [responseOf, bindingArm(site, 3, 1)]
  return (run, locals) => {
    const value = input(run, locals)
    run.meter.spend(units)
    const wrapper = narrow(value)
    if (wrapper.kind === 'some' || wrapper.kind === 'ok') return onSuccess(run, locals, wrapper.value)
    return onFailure(run, locals, wrapper.value ?? wrapper)
  }
}

export const OPTIONS: Natives = {
  some: unary('someCons', someValue),
  ok: unary('okCons', okValue),
  err: unary('errCons', errValue),
  'is-some': unary('isSome', (value) => boolValue(optionalOf(value).kind === 'some')),
  'is-none': unary('isNone', (value) => boolValue(optionalOf(value).kind === 'none')),
  'is-ok': unary('isOkay', (value) => boolValue(responseOf(value).kind === 'ok')),
  'is-err': unary('isErr', (value) => boolValue(responseOf(value).kind === 'err')),
  'default-to': binary('defaultTo', (fallback, value) => optionalOf(value).value ?? fallback),
  'try!': unary('tryRet', (value) => success(value) ?? leave(value)),
  // Unlike `asserts!`, these two evaluate and pay for the value to return even when they do not need it.
  'unwrap!': binary('unwrapRet', (value, thrown) => success(value) ?? leave(thrown)),
  'unwrap-err!': binary('unwrapErrOrRet', (value, thrown) => failure(value) ?? leave(thrown)),
  'unwrap-panic': unary('unwrap', (value) => success(value) ?? panic('unwrap-panic', value)),
  'unwrap-err-panic': unary('unwrapErr', (value) => failure(value) ?? panic('unwrap-err-panic', value)),
  match: { arity: { min: 4, max: 5 }, compile: compileMatch },
}
