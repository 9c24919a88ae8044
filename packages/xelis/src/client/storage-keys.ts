import type { StateQuery } from '@quoin/core/adapter'
import { type SilexValue, type ValueJson, valueFromJson } from '@quoin/serialization/silex/internal'
import { fromSilex, toSilex } from './convert.js'

/**
 * How a contract builds a storage key, as `AbiState.native` holds it. A number is the place of a part of the state's
 * key, which is a tuple if it has several.
 */
export type KeyTemplate =
  | number
  | { readonly constant: ValueJson }
  /** The parts written one after another, as `to_string` and `to_hex` write them. */
  | { readonly text: readonly (string | number)[] }
  | { readonly items: readonly KeyTemplate[] }

export function storageKey({ state, key }: StateQuery): SilexValue {
  const type = state.key ?? { kind: 'unit' }
  const [types, values] = type.kind === 'tuple' ? [type.items, Object(key)] : [[type], [key]]
  const build = (template: KeyTemplate): SilexValue => {
    if (typeof template === 'number') return toSilex(types[template] ?? type, values[template])
    if ('constant' in template) return valueFromJson(template.constant)
    if ('items' in template) return { kind: 'object', value: template.items.map(build) }
    return {
      kind: 'string',
      value: template.text.map((part) => (typeof part === 'number' ? values[part] : part)).join(''),
    }
  }
  // This package's compiler wrote it.
  return build(state.native as KeyTemplate)
}

/** What `readState` gives for what is stored under a state's key. */
export function stateEntry({ state }: StateQuery, stored: SilexValue | undefined): { readonly value: unknown } | null {
  return stored ? { value: fromSilex(state.type, stored) } : null
}
