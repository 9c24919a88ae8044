import type { Part } from '../check/checked.js'
import { SCALARS } from '../resolve/types.js'
import { type BuiltIn, either, type Family, fixed, hasKinds, wide } from './entry.js'

const CREATIONS = {
  createContract: 'CreateContract',
  copyCreateContract: 'CopyCreateContract',
  createSubContract: 'CreateSubContract',
  copyCreateSubContract: 'CopyCreateSubContract',
} as const

/** Each takes a path if it makes a sub-contract, the code or a contract to copy, and the two lists of fields. */
export function creations(): Family {
  return Object.fromEntries(
    Object.entries(CREATIONS).flatMap(([name, op]) => {
      const takes = new Array<'ByteVec'>(name.includes('Sub') ? 4 : 3).fill('ByteVec')
      const withToken = either(
        fixed([...takes, 'U256'], 'ByteVec', `${op}WithToken`),
        fixed([...takes, 'U256', 'Address'], 'ByteVec', `${op}AndTransferToken`),
      )
      return [
        [name, fixed(takes, 'ByteVec', op)],
        [`${name}WithToken`, withToken],
      ]
    }),
  )
}

/** The sub-contract's id, but with its last byte, which is the group, taken from the parent's. */
const subContractIdInParentGroup: BuiltIn = {
  takes: '(contract, ByteVec)',
  apply({ args }) {
    const [parent, path, ...others] = args
    if (!parent || !path || others.length > 0 || !hasKinds(args, ['contract', 'ByteVec'])) return undefined
    const head: Part[] = ['SubContractIdOf', 'U256Const0', wide(31), 'ByteVecSlice']
    const group: Part[] = ['Swap', wide(31), wide(32), 'ByteVecSlice']
    return { result: SCALARS.ByteVec, parts: [parent, 'Dup', path, ...head, ...group, 'ByteVecConcat'] }
  },
}

export function contracts(): Family {
  return {
    selfAddress: fixed([], 'Address', 'SelfAddress'),
    selfContractId: fixed([], 'ByteVec', 'SelfContractId'),
    selfTokenId: fixed([], 'ByteVec', 'SelfContractId'),
    // The node does not check this one's arguments.
    selfContract: { takes: '()', apply: ({ args, self }) => ({ result: self, parts: [...args, 'SelfContractId'] }) },
    contractId: fixed(['contract'], 'ByteVec'),
    tokenId: fixed(['contract'], 'ByteVec'),
    contractAddress: fixed(['contract'], 'Address', 'ContractIdToAddress'),
    nullContractAddress: fixed([], 'Address', 'NullContractAddress'),
    contractExists: fixed(['ByteVec'], 'Bool', 'ContractExists'),
    contractInitialStateHash: fixed(['ByteVec'], 'ByteVec', 'ContractInitialStateHash'),
    contractCodeHash: fixed(['ByteVec'], 'ByteVec', 'ContractCodeHash'),
    subContractId: fixed(['ByteVec'], 'ByteVec', 'SubContractId'),
    subContractIdOf: fixed(['contract', 'ByteVec'], 'ByteVec', 'SubContractIdOf'),
    subContractIdInParentGroup,
    destroySelf: fixed(['Address'], 'void', 'DestroySelf'),
    migrate: fixed(['ByteVec'], 'void', 'MigrateSimple'),
    migrateWithFields: fixed(['ByteVec', 'ByteVec', 'ByteVec'], 'void', 'MigrateWithFields'),
  }
}

export function callers(): Family {
  return {
    callerAddress: fixed([], 'Address', 'CallerAddress'),
    callerContractId: fixed([], 'ByteVec', 'CallerContractId'),
    externalCallerAddress: fixed([], 'Address', 'ExternalCallerAddress'),
    externalCallerContractId: fixed([], 'ByteVec', 'ExternalCallerContractId'),
    callerInitialStateHash: fixed([], 'ByteVec', 'CallerInitialStateHash'),
    callerCodeHash: fixed([], 'ByteVec', 'CallerCodeHash'),
    isCalledFromTxScript: fixed([], 'Bool', 'IsCalledFromTxScript'),
  }
}
