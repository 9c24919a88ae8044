import type { Instruction, Method } from '@quoin/serialization/ralph/internal'
import { Code } from './code.js'

const known = new Map<number, Code>()

/**
 * The contract that holds one entry of a map. Its last immutable field is the id of the contract that owns the map,
 * and only that one may call its four methods: read an immutable field, read a mutable one, write one, remove.
 */
export function mapEntryCode(immutableCount: number, mutableCount: number): Code {
  const key = immutableCount * 256 + mutableCount
  const cached = known.get(key)
  if (cached) return cached
  const method = (argsLength: number, returnLength: number, action: Instruction): Method => ({
    isPublic: true,
    usePreapprovedAssets: false,
    useContractAssets: action.op === 'DestroySelf',
    usePayToContractOnly: false,
    argsLength,
    localsLength: argsLength,
    returnLength,
    instructions: [
      { op: 'CallerContractId' },
      { op: 'LoadImmField', index: (immutableCount - 1) & 0xff },
      { op: 'ByteVecEq' },
      { op: 'Assert' },
      ...Array.from({ length: argsLength }, (_, index): Instruction => ({ op: 'LoadLocal', index })),
      action,
    ],
  })
  const code = new Code({
    fieldLength: immutableCount + mutableCount,
    methods: [
      method(1, 1, { op: 'LoadImmFieldByIndex' }),
      method(1, 1, { op: 'LoadMutFieldByIndex' }),
      method(2, 0, { op: 'StoreMutFieldByIndex' }),
      method(1, 0, { op: 'DestroySelf' }),
    ],
  })
  known.set(key, code)
  return code
}
