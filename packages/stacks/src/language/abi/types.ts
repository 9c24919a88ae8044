import type { AbiType } from '@quoin/core/adapter'
import { type ClarityType, noType } from '@quoin/serialization/clarity/internal'

/** A Clarity type in the ABI model. A trait keeps only its own name, so that the ABI is the same for any deployer. */
export function abiType(type: ClarityType): AbiType {
  switch (type.kind) {
    case 'noType':
      return { kind: 'never' }
    case 'bool':
      return { kind: 'bool' }
    case 'int':
    case 'uint':
      return { kind: 'int', signed: type.kind === 'int', bits: 128 }
    case 'principal':
    case 'contract':
    case 'union':
      return { kind: 'address' }
    case 'trait':
      return { kind: 'address', contract: type.id.slice(type.id.lastIndexOf('.') + 1) }
    case 'buffer':
      return { kind: 'bytes', maxLength: type.length }
    case 'ascii':
    case 'utf8':
      return { kind: 'string', encoding: type.kind, maxLength: type.length }
    case 'optional':
      return { kind: 'optional', value: abiType(type.item) }
    case 'response':
      return { kind: 'result', ok: abiType(type.ok), error: abiType(type.err) }
    case 'list':
      return { kind: 'list', item: abiType(type.item), maxLength: type.length }
    case 'tuple':
      return {
        kind: 'struct',
        fields: type.names.map((name, index) => ({ name, type: abiType(type.fields[index] ?? noType) })),
      }
  }
}

/** The model's name for each kind of function. */
export const ABI_ACCESS = { public: 'write', 'read-only': 'read', read_only: 'read', private: 'private' } as const
