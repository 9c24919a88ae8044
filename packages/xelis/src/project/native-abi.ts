import type { Json } from '@quoin/core/adapter'
import type { Program } from '../language/tree.js'
import { type Field, isFunction, partsOf, showType, type Type } from '../language/types/model.js'

const describe = (fields: readonly Field[]): Json => fields.map(({ name, type }) => ({ name, type: showType(type) }))

/** The ABI file that the reference compiler writes: the entries, and the structs and enums that they take. */
export function nativeAbi({ functions }: Program): Json {
  const types = new Map<string, Json>()
  const note = (type: Type): void => {
    if (isFunction(type) || type.kind === 'opaque' || ('name' in type && types.has(type.name))) return
    partsOf(type).forEach(note)
    if (type.kind === 'struct')
      types.set(type.name, { name: type.name, kind: type.kind, fields: describe(type.fields) })
    if (type.kind !== 'enum') return
    const variants = type.variants.map(({ name, fields }) => ({ name, fields: describe(fields) }))
    types.set(type.name, { name: type.name, kind: type.kind, variants })
  }
  const data = functions.flatMap(({ kind, name, parameters }, id) => {
    if (kind !== 'entry') return []
    const params = parameters.map(({ name: parameter, type }): Json => {
      note(type)
      const declared = type.kind === 'struct' || type.kind === 'enum'
      return declared
        ? { name: parameter, type: type.kind, internal_type: type.name }
        : { name: parameter, type: showType(type) }
    })
    // The reference says u64 whatever an entry returns.
    return [{ name, type: 'entry', entry_id: id, params, outputs: 'u64' }]
  })
  return { version: '1.1.1', internal_types: [...types.values()], data }
}
