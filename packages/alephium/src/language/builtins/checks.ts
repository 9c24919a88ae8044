import type { DevOp, Instruction } from '@quoin/serialization/ralph/internal'
import { type Node, type Part, typesOf } from '../check/checked.js'
import { sameType, VOID } from '../resolve/types.js'
import { type Arguments, type BuiltIn, either, type Family, fixed, hasKinds, wide } from './entry.js'

/** The error code of a failed `testCheck!`. The node draws one at random to find the line; Quoin has the call stack. */
export const TEST_CHECK_CODE = 0x7fff_ffff

export function assertions(): Family {
  const assert = { ...fixed(['Bool', 'U256'], 'void', 'AssertWithErrorCode'), failsWithCode: true }
  const panic = either(
    fixed([], 'never', 'ConstFalse', 'Assert'),
    fixed(['U256'], 'never', 'ConstFalse', 'Swap', 'AssertWithErrorCode'),
  )
  return {
    assert: { ...assert, only: 'function' },
    checkCaller: assert,
    panic: { ...panic, failsWithCode: true },
  }
}

const dev = (action: DevOp): Instruction => ({ op: 'DevInstr', action })

function check(takes: string, code: (call: Arguments, marker: Instruction) => readonly Part[] | undefined): BuiltIn {
  return {
    takes,
    only: 'test',
    apply(call) {
      const parts = code(call, wide(TEST_CHECK_CODE))
      return parts && { result: VOID, parts }
    },
  }
}

/** The two sides of an argument that is written `left == right`. */
function sidesOf({ args: [node], written: [condition, ...others] }: Arguments): readonly Part[] | undefined {
  const isEquality = condition?.kind === 'binary' && condition.operator === '==' && others.length === 0
  return isEquality && node?.kind === 'sequence' ? node.parts.slice(0, 2) : undefined
}

const isPair = (args: readonly Node[]): args is readonly [Node, Node] => args.length === 2

export function testing(): Family {
  const random = (gives: 'U256' | 'I256' | 'Address', action: DevOp): BuiltIn => ({
    ...fixed([], gives, dev(action)),
    only: 'test',
  })
  return {
    testCheck: check('(Bool)', (call, marker) => {
      const sides = sidesOf(call)
      if (sides) return [...sides, marker, dev('TestEqual')]
      return hasKinds(call.args, ['Bool']) ? [...call.args, marker, 'AssertWithErrorCode'] : undefined
    }),
    testEqual: check('two values of one type', ({ args }, marker) =>
      isPair(args) && args[0].type.kind !== 'void' && sameType(args[0].type, args[1].type)
        ? [...args, marker, dev('TestEqual')]
        : undefined,
    ),
    testFail: check('one expression', ({ args }, marker) =>
      args.length === 1 ? [marker, dev('TestCheckStart'), ...args, dev('TestCheckEnd')] : undefined,
    ),
    testError: check('an expression and a U256', ({ args }, marker) =>
      isPair(args) && (typesOf(args).at(-1)?.kind ?? 'U256') === 'U256'
        ? [args[1], marker, dev('TestErrorStart'), args[0], dev('TestCheckEnd')]
        : undefined,
    ),
    randomU256: random('U256', 'RandomU256'),
    randomI256: random('I256', 'RandomI256'),
    randomContractAddress: random('Address', 'RandomContractAddress'),
    randomAssetAddress: random('Address', 'RandomAssetAddress'),
  }
}
