import { keccak_256 } from '@noble/hashes/sha3.js'
import { QuoinError, quote } from '../errors.js'
import type { Domain, TypeDefinitions, TypedField } from './types.js'

/** Of arrays and structs, in a type or a value. */
export const MAX_DEPTH = 64
const MAX_STRUCTS = 1024

export type Schema =
  | { readonly kind: 'bool' | 'address' | 'string' }
  | { readonly kind: 'int'; readonly signed: boolean; readonly bits: number }
  | { readonly kind: 'bytes'; readonly length: number | undefined }
  | { readonly kind: 'array'; readonly item: Schema; readonly length: number | undefined }
  | Struct

export interface Struct {
  readonly kind: 'struct'
  readonly name: string
  readonly fields: { readonly name: string; readonly type: string; readonly schema: Schema }[]
  typeHash?: Uint8Array
}

export function invalid(path: string, problem: string): QuoinError<'INVALID_TYPED_DATA', { readonly path: string }> {
  return new QuoinError('INVALID_TYPED_DATA', `${path}: ${problem}`, { path })
}

function atomic(type: string): Schema | undefined {
  if (type === 'bool' || type === 'address' || type === 'string') return { kind: type }
  if (type === 'bytes') return { kind: type, length: undefined }
  const [, family, digits] = /^(bytes|u?int)([1-9]\d*)$/.exec(type) ?? []
  const size = Number(digits)
  if (family === 'bytes') return size <= 32 ? { kind: family, length: size } : undefined
  return size <= 256 && size % 8 === 0 ? { kind: 'int', signed: family === 'int', bits: size } : undefined
}

function parseType(type: string, structs: ReadonlyMap<string, Struct>, path: string): Schema {
  const [base = '', ...dimensions] = type.split('[')
  let schema = atomic(base) ?? structs.get(base)
  if (!schema) throw invalid(path, `unknown type ${quote(base)}${/^u?int$/.test(base) ? `; write ${base}256` : ''}`)
  if (dimensions.length > MAX_DEPTH) throw invalid(path, `arrays nest more than ${MAX_DEPTH} deep`)
  for (const dimension of dimensions) {
    if (!/^(0|[1-9]\d*)?\]$/.test(dimension)) throw invalid(path, `${quote(type)} is not an array type`)
    schema = { kind: 'array', item: schema, length: dimension === ']' ? undefined : Number.parseInt(dimension, 10) }
  }
  return schema
}

/** These would let two different definitions have one encoded type. Applications do use `:` and `.` in names. */
const isName = (name: unknown): boolean => typeof name === 'string' && /^[^\s()[\],\p{Cc}]+$/u.test(name)

function compile(types: TypeDefinitions): ReadonlyMap<string, Struct> {
  const structs = new Map(
    Object.keys(types).map((name): [string, Struct] => [name, { kind: 'struct', name, fields: [] }]),
  )
  if (structs.size > MAX_STRUCTS) throw invalid('types', `there are more than ${MAX_STRUCTS} structs`)
  for (const [name, struct] of structs) {
    if (!isName(name) || atomic(name)) throw invalid('types', `${quote(name)} cannot name a struct`)
    const fields = types[name]
    if (!Array.isArray(fields)) throw invalid(`types.${name}`, 'expected a list of { name, type }')
    const seen = new Set<string>()
    fields.forEach((field: TypedField | undefined, index) => {
      const path = `types.${name}[${index}]`
      if (typeof field?.type !== 'string' || !isName(field.name)) throw invalid(path, 'expected a valid name and type')
      if (seen.has(field.name)) throw invalid(path, `${quote(field.name)} is there twice`)
      seen.add(field.name)
      struct.fields.push({ name: field.name, type: field.type, schema: parseType(field.type, structs, path) })
    })
  }
  return structs
}

/** Keyed by content, since a caller may change the object between calls. */
const compiled = new Map<string, ReadonlyMap<string, Struct>>()

export function structOf(types: TypeDefinitions, name: string): Struct {
  if (typeof types !== 'object' || types === null) throw invalid('types', 'expected struct definitions by name')
  const key = JSON.stringify(types, ['name', 'type', ...Object.keys(types)])
  let structs = compiled.get(key)
  if (!structs) {
    structs = compile(types)
    if (compiled.size >= 256) compiled.clear()
    compiled.set(key, structs)
  }
  if (typeof name !== 'string') throw invalid('primaryType', "expected a struct's name")
  const struct = structs.get(name)
  if (!struct) throw invalid('primaryType', `there is no struct ${quote(name)}`)
  return struct
}

/** A struct's signature, then those of the structs that it reaches, by name. */
export function signatureOf(primary: Struct): string {
  const reached = new Set([primary])
  for (const { fields } of reached) {
    for (let { schema } of fields) {
      while (schema.kind === 'array') schema = schema.item
      if (schema.kind === 'struct') reached.add(schema)
    }
  }
  const others = [...reached].slice(1).sort((a, b) => (a.name < b.name ? -1 : 1))
  return [primary, ...others]
    .map(({ name, fields }) => `${name}(${fields.map((field) => `${field.type} ${field.name}`).join(',')})`)
    .join('')
}

export function typeHashOf(struct: Struct): Uint8Array {
  struct.typeHash ??= keccak_256(new TextEncoder().encode(signatureOf(struct)))
  return struct.typeHash
}

const DOMAIN_FIELDS: readonly TypedField[] = [
  { name: 'name', type: 'string' },
  { name: 'version', type: 'string' },
  { name: 'chainId', type: 'uint256' },
  { name: 'verifyingContract', type: 'address' },
  { name: 'salt', type: 'bytes32' },
]

/** The definitions with `EIP712Domain`: as given, or else of the standard fields that the domain has. */
export function withDomainType(types: TypeDefinitions, domain: Domain): TypeDefinitions {
  if (typeof domain !== 'object' || domain === null) throw invalid('domain', 'expected an object')
  if (types?.EIP712Domain) return types
  const stray = Object.keys(domain).find((key) => !DOMAIN_FIELDS.some(({ name }) => name === key))
  if (stray !== undefined)
    throw invalid('domain', `${quote(stray)} is no standard field, and EIP712Domain is not defined`)
  return { EIP712Domain: DOMAIN_FIELDS.filter(({ name }) => Reflect.get(domain, name) != null), ...types }
}
