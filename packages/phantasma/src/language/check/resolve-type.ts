import { refuse } from '../problems.js'
import type { TypeSyntax } from '../syntax/tree.js'
import { type FileScope, unknown } from './scope.js'
import { isStorage, NONE, PLAIN_KINDS, type Type } from './types.js'

const MAX_PLACES = 32

function placesOf(file: FileScope, [places, extra]: TypeSyntax['args'], span: TypeSyntax['span']): number {
  let given = Number.NaN
  if (places && 'kind' in places && places.kind === 'macro') {
    const { value } = file.macros.get(places.text) ?? unknown('macro', places, file.macros.keys())
    if (value.kind === 'constant' && value.value.type === 'Number') given = Number(value.value.value)
  } else if (places && 'kind' in places && places.kind === 'number') given = Number(places.text)
  return !extra && given >= 1 && given <= MAX_PLACES
    ? given
    : refuse('invalid-type', `A decimal has 1 to ${MAX_PLACES} places: decimal<8>`, span)
}

/** Any type, as a global may have. */
export function resolveAnyType(file: FileScope, syntax: TypeSyntax): Type {
  const { text, args, span } = syntax
  if (text === 'decimal') return { kind: text, places: placesOf(file, args, span) }
  const [first, second, ...rest] = args.map((arg) =>
    'kind' in arg ? refuse('invalid-type', 'Expected a type', arg.span) : resolveType(file, arg),
  )
  if (text === 'storage_set')
    refuse('unsupported', 'storage_set is not supported: the chain has no sets', span, 'Use storage_map<T, bool>')
  if (text === 'storage_map') {
    return first && second && rest.length === 0
      ? { kind: text, key: first, item: second }
      : refuse('invalid-type', 'Expected storage_map<key, value>', span)
  }
  if (text === 'array' || text === 'storage_list') {
    return first && !second ? { kind: text, item: first } : refuse('invalid-type', `Expected ${text}<item>`, span)
  }
  if (first) refuse('invalid-type', `${text} takes no types`, span)
  const kind = PLAIN_KINDS.find((plain) => plain === text)
  if (text === 'None') return NONE
  return kind ? { kind } : (file.types.get(text) ?? unknown('type', syntax, [...PLAIN_KINDS, ...file.types.keys()]))
}

/** The type of a value. */
export function resolveType(file: FileScope, syntax: TypeSyntax, orNone = false): Type {
  const type = resolveAnyType(file, syntax)
  if (isStorage(type)) refuse('invalid-type', `Only a global can be a ${type.kind}`, syntax.span)
  return type.kind === 'none' && !orNone ? refuse('invalid-type', 'No value has the type none', syntax.span) : type
}
