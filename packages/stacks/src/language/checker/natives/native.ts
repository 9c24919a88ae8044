import { admitsType, type ClarityType } from '@quoin/serialization/clarity/internal'
import { type Call, exactly } from '../../forms.js'
import type { Located } from '../../syntax.js'
import type { Checker } from '../checker.js'
import { mismatch } from '../mismatch.js'

/** An argument that already has its type. */
export interface Typed {
  readonly type: ClarityType
  readonly at: Located
}

/** A function whose result follows from the types of its arguments. Only these can be mapped, filtered or folded. */
export interface Signature {
  apply(checker: Checker, call: Call<Typed>): ClarityType
}

/** A form that checks its own arguments: some are names, or are checked against a type, or have a scope. */
export type SpecialForm = (checker: Checker, call: Call) => ClarityType

export type Native = Signature | SpecialForm

/** A family of built-ins, by name. */
export type Natives = Readonly<Record<string, Native>>

/** A signature with one type for each parameter. */
export function fixed(parameters: readonly ClarityType[], returns: ClarityType): Signature {
  return {
    apply(checker, call) {
      exactly(call, parameters.length)
      parameters.forEach((parameter, index) => {
        const argument = call.args[index]
        if (argument) checker.admit(parameter, argument.type, argument.at)
      })
      return returns
    },
  }
}

/** Tries each of `choices` in turn, paying for each try. `described` completes "Expected …". */
export function admitOneOf(
  checker: Checker,
  choices: readonly ClarityType[],
  described: string,
  { type, at }: Typed,
): void {
  for (const choice of choices) {
    checker.charges.compare(choice, type)
    if (admitsType(choice, type)) return
  }
  mismatch(at, described, type)
}

/** A signature with one parameter, which has one of several types. */
export function oneOf(choices: readonly ClarityType[], described: string, returns: ClarityType): Signature {
  return {
    apply(checker, call) {
      admitOneOf(checker, choices, described, exactly(call, 1)[0])
      return returns
    },
  }
}

/** Checks each argument against its parameter, from the one at `first`. */
export function expectAll(checker: Checker, { args }: Call, parameters: readonly ClarityType[], first = 0): void {
  parameters.forEach((parameter, index) => {
    const argument = args[first + index]
    if (argument) checker.expect(argument, parameter)
  })
}

/** Like `fixed`, but a special form: it costs less from Clarity 2 on, and cannot be mapped. */
export function expecting(parameters: readonly ClarityType[], returns: ClarityType): SpecialForm {
  return (checker, call) => {
    exactly(call, parameters.length)
    expectAll(checker, call, parameters)
    return returns
  }
}
