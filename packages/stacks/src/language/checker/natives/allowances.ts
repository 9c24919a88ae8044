import {
  asciiType,
  boolType,
  type ClarityType,
  noType,
  principalType,
  responseType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { atLeast, exactly, listOf, readCall } from '../../forms.js'
import { NATIVES } from '../../names.js'
import { fail } from '../../problems.js'
import { unknownName } from '../../spellings.js'
import type { Expression } from '../../syntax.js'
import type { Checker } from '../checker.js'
import { mismatch } from '../mismatch.js'
import { uncheckedResponse } from './control.js'
import { expectAll, expecting, type Natives, type SpecialForm } from './native.js'

const MAX_ALLOWANCES = 128
const MAX_NFT_IDS = 128
const MAX_ASSET_NAME = 128
const EVERYTHING = 'with-all-assets-unsafe'

const withNft: SpecialForm = (checker, call) => {
  const [, , ids] = exactly(call, 3)
  expectAll(checker, call, [principalType, asciiType(MAX_ASSET_NAME)])
  const type = checker.typeOf(ids)
  if (type.kind !== 'list') return mismatch(ids, 'a list of ids', type)
  if (type.length > MAX_NFT_IDS)
    fail('limit-exceeded', ids, `\`with-nft\` takes at most ${MAX_NFT_IDS} ids, not ${type.length}`)
  return boolType
}

const misplaced: SpecialForm = (_, { head }) =>
  fail(
    'invalid-allowance',
    head,
    `\`${head.name}\` belongs in the allowances of \`restrict-assets?\` or \`as-contract?\``,
  )

export function allowances(): Natives {
  const forms = new Map<string, SpecialForm>([
    ['with-stx', expecting([uintType], boolType)],
    ['with-ft', expecting([principalType, asciiType(MAX_ASSET_NAME), uintType], boolType)],
    ['with-nft', withNft],
    ['with-stacking', expecting([uintType], boolType)],
    ['with-staking', expecting([uintType], boolType)],
    ['with-pox', expecting([], boolType)],
    [EVERYTHING, expecting([], boolType)],
  ])

  function checkAllowance(checker: Checker, allowance: Expression): string {
    const call = readCall(allowance, listOf(allowance, 'an allowance, such as `(with-stx u100)`').items)
    const { head } = call
    const form = forms.get(head.name)
    if (NATIVES.has(head.name) && !checker.native(head.name)) throw unknownName(head, 'function', checker.version, [])
    if (!form) fail('invalid-allowance', head, `\`${head.name}\` is not an allowance`)
    form(checker, call)
    return head.name
  }

  /** `owner` is absent for `as-contract?`, which alone may lift the guard. */
  function guarded(checker: Checker, owner: Expression | undefined, list: Expression, body: readonly Expression[]) {
    const { items } = listOf(list, 'a list of allowances')
    if (items.length > MAX_ALLOWANCES) {
      fail('limit-exceeded', list, `There may be at most ${MAX_ALLOWANCES} allowances, not ${items.length}`)
    }
    checker.charges.pay('analysisListItemsCheck', items.length + body.length)
    if (owner) checker.expect(owner, principalType)
    for (const allowance of items) {
      if (checkAllowance(checker, allowance) === EVERYTHING && (owner || items.length > 1)) {
        fail('invalid-allowance', allowance, `\`${EVERYTHING}\` must be the only allowance, and of \`as-contract?\``)
      }
    }
    let result: ClarityType = noType
    for (const statement of body) {
      result = checker.typeOf(statement)
      if (result.kind === 'response') throw uncheckedResponse(statement)
    }
    return responseType(result, uintType)
  }

  return {
    ...Object.fromEntries([...forms.keys()].map((name) => [name, misplaced])),
    'restrict-assets?'(checker, call) {
      const [owner, list, ...body] = atLeast(call, 3)
      return guarded(checker, owner, list, body)
    },
    'as-contract?'(checker, call) {
      const [list, ...body] = atLeast(call, 2)
      return guarded(checker, undefined, list, body)
    },
  }
}
