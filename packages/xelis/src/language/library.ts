import { Source } from '@quoin/core/engine'
import { LIBRARY_TYPES, nativeRows } from '../release/natives.js'
import { Cursor } from './syntax/cursor.js'
import { readType, readTypeDeclaration, type TypeNames } from './syntax/type-syntax.js'
import type { Type } from './types/model.js'

/** Something that can be called by name. */
export interface Signature {
  readonly name: string
  /** The type that it belongs to. */
  readonly owner: Type | undefined
  /** Whether it is called on a value of that type. */
  readonly method: boolean
  readonly parameters: readonly Type[]
  readonly returns: Type | undefined
  readonly target:
    | { readonly kind: 'native'; readonly id: number; readonly key: string }
    | { readonly kind: 'chunk'; readonly id: number }
}

let types: TypeNames | undefined
let idsByName: Map<string, number[]> | undefined
const signatures = new Map<string, readonly Signature[]>()

/** The structs and enums that every contract starts with. */
export function libraryTypes(): TypeNames {
  if (!types) {
    const declared = new Map<string, Type>()
    for (const cursor = new Cursor(new Source('', LIBRARY_TYPES)); cursor.current.kind !== 'end'; ) {
      const type = readTypeDeclaration(cursor, declared)
      declared.set(type.name, type)
    }
    types = declared
  }
  return types
}

function index(): ReadonlyMap<string, readonly number[]> {
  if (!idsByName) {
    idsByName = new Map()
    for (const [id, [key]] of nativeRows().entries()) {
      const name = key.replace(/.*[.:]/, '')
      idsByName.set(name, [...(idsByName.get(name) ?? []), id])
    }
  }
  return idsByName
}

function signatureOf(name: string, id: number): Signature {
  const [key = '', , parameters = [], returns] = nativeRows()[id] ?? []
  const names = new Map<string, Type>(libraryTypes())
    .set('A', { kind: 'generic', index: 0 })
    .set('B', { kind: 'generic', index: 1 })
    .set('Self', { kind: 'self' })
    .set('Reply', { kind: 'reply' })
  const parse = (text: string): Type => readType(new Cursor(new Source('', text)), names)
  const owner = key.replace(/(\.|::)?\w+$/, '')
  return {
    name,
    owner: owner ? parse(owner) : undefined,
    method: key.includes('.'),
    parameters: parameters.map(parse),
    returns: returns ? parse(returns) : undefined,
    target: { kind: 'native', id, key },
  }
}

export const nativeNames = (): Iterable<string> => index().keys()

/** The built-ins of one name. Their types are read when a contract first names them. */
export function nativesNamed(name: string): readonly Signature[] {
  const ids = index().get(name)
  if (!ids) return []
  const found = signatures.get(name) ?? ids.map((id) => signatureOf(name, id))
  signatures.set(name, found)
  return found
}
