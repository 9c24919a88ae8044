import {
  boolType,
  bufferType,
  type ClarityType,
  optionalType,
  principalType,
  responseType,
  tupleType,
  uintType,
} from '@quoin/serialization/clarity/internal'
import { atLeast, type Call, exactly, nameOf } from '../../forms.js'
import type { Atom } from '../../syntax.js'
import type { Checker } from '../checker.js'
import { expectAll, fixed, type Natives, type SpecialForm } from './native.js'

const MEMO_LENGTH = 34

const outcome = () => responseType(boolType, uintType)

/** The token's name, which comes before `count` other arguments. */
function tokenOf(call: Call, count: number): Atom {
  exactly(call, 1 + count)
  return nameOf(atLeast(call, 1)[0], 'a token')
}

function requireFungible({ contract }: Checker, name: Atom): void {
  contract.find(contract.fungibleTokens, name, 'fungible token')
}

function readFungible(parameters: readonly ClarityType[]): SpecialForm {
  return (checker, call) => {
    requireFungible(checker, tokenOf(call, parameters.length))
    checker.charges.pay('analysisTypeLookup', 1)
    expectAll(checker, call, parameters, 1)
    return uintType
  }
}

/** Unlike a read, a move looks the token up last. The order shows in what a failed deploy costs. */
function moveFungible(parties: readonly ClarityType[]): SpecialForm {
  return (checker, call) => {
    const name = tokenOf(call, 1 + parties.length)
    checker.charges.pay('analysisTypeLookup', 1)
    expectAll(checker, call, [uintType, ...parties], 1)
    requireFungible(checker, name)
    return outcome()
  }
}

function nonFungible(parties: readonly ClarityType[], returns: ClarityType): SpecialForm {
  return (checker, call) => {
    const { contract, charges } = checker
    const { type } = contract.find(contract.nonFungibleTokens, tokenOf(call, 1 + parties.length), 'non-fungible token')
    charges.pay('analysisTypeLookup', type.typeSize)
    expectAll(checker, call, [type, ...parties], 1)
    return returns
  }
}

function transferStx(parameters: readonly ClarityType[]): SpecialForm {
  return (checker, call) => {
    exactly(call, parameters.length)
    checker.charges.pay('analysisTypeLookup')
    expectAll(checker, call, parameters)
    return outcome()
  }
}

export const assets = (): Natives => ({
  'ft-get-supply': readFungible([]),
  'ft-get-balance': readFungible([principalType]),
  'ft-mint?': moveFungible([principalType]),
  'ft-burn?': moveFungible([principalType]),
  'ft-transfer?': moveFungible([principalType, principalType]),
  'nft-get-owner?': nonFungible([], optionalType(principalType)),
  'nft-mint?': nonFungible([principalType], outcome()),
  'nft-burn?': nonFungible([principalType], outcome()),
  'nft-transfer?': nonFungible([principalType, principalType], outcome()),
  'stx-get-balance': fixed([principalType], uintType),
  'stx-account': fixed([principalType], tupleType({ locked: uintType, unlocked: uintType, 'unlock-height': uintType })),
  'stx-burn?': fixed([uintType, principalType], outcome()),
  'stx-transfer?': transferStx([uintType, principalType, principalType]),
  'stx-transfer-memo?': transferStx([uintType, principalType, principalType, bufferType(MEMO_LENGTH)]),
})
