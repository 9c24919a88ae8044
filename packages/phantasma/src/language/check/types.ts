import type { VMType } from '@quoin/serialization/phantasma/internal'
import { TOKEN_FLAGS } from '../live-chain.js'

export const PLAIN_KINDS = [
  'none',
  'any',
  'number',
  'bool',
  'string',
  'timestamp',
  'address',
  'hash',
  'bytes',
  'task',
  'method',
  'module',
  'type',
] as const

export interface Field {
  readonly name: string
  readonly type: Type
}

export interface StructType {
  readonly kind: 'struct'
  /** Empty for any struct. */
  readonly name: string
  readonly fields: readonly Field[]
  /** The fields of it and of the structs in it. */
  readonly weight: number
}

export type Type =
  | { readonly kind: (typeof PLAIN_KINDS)[number] }
  | { readonly kind: 'decimal'; readonly places: number }
  | { readonly kind: 'array' | 'storage_list'; readonly item: Type }
  | { readonly kind: 'storage_map'; readonly key: Type; readonly item: Type }
  | { readonly kind: 'enum'; readonly name: string; readonly entries: ReadonlyMap<string, number> }
  | StructType

export const [NONE, ANY, NUMBER, BOOL, STRING, TIMESTAMP, ADDRESS, HASH, BYTES] = PLAIN_KINDS.map(
  (kind): Type => ({ kind }),
) as [Type, Type, Type, Type, Type, Type, Type, Type, Type]

export function formatType(type: Type): string {
  if (type.kind === 'decimal') return `decimal<${type.places}>`
  if (type.kind === 'storage_map') return `storage_map<${formatType(type.key)}, ${formatType(type.item)}>`
  if ('item' in type) return `${type.kind}<${formatType(type.item)}>`
  return ('name' in type && type.name) || type.kind
}

/** Whether a value of one type is one of another as it is. */
export function fits(given: Type, wanted: Type): boolean {
  if (given.kind === 'none') return false
  if (wanted.kind === 'any' || given.kind === 'any') return true
  if (given.kind === 'array' && wanted.kind === 'array') return fits(given.item, wanted.item)
  if ('name' in given && 'name' in wanted && given.kind === wanted.kind && !(given.name && wanted.name)) return true
  return formatType(given) === formatType(wanted)
}

export const isStorage = (type: Type): boolean => type.kind === 'storage_map' || type.kind === 'storage_list'

function weightOf(type: Type): number {
  return 'item' in type ? 1 + weightOf(type.item) : type.kind === 'struct' ? type.weight : 1
}

export function structType(name: string, fields: readonly Field[]): StructType {
  return { kind: 'struct', name, fields, weight: fields.reduce((sum, { type }) => sum + weightOf(type), 1) }
}

const VM_TYPE: Record<Type['kind'], VMType> = {
  none: 'None',
  any: 'Bytes',
  bool: 'Bool',
  string: 'String',
  timestamp: 'Timestamp',
  address: 'Object',
  number: 'Number',
  decimal: 'Number',
  task: 'Number',
  method: 'Number',
  hash: 'Bytes',
  bytes: 'Bytes',
  module: 'Bytes',
  enum: 'Enum',
  type: 'Enum',
  struct: 'Struct',
  array: 'Struct',
  storage_map: 'None',
  storage_list: 'None',
}

export const vmTypeOf = (type: Type): VMType => VM_TYPE[type.kind]

/** The type that a .abi file's type is taken for. */
export function typeFromVm(type: VMType): Type {
  if (type === 'Struct') return ANY
  if (type === 'Enum') return { kind: 'enum', name: '', entries: new Map() }
  return {
    None: NONE,
    Bytes: BYTES,
    Number: NUMBER,
    String: STRING,
    Timestamp: TIMESTAMP,
    Bool: BOOL,
    Object: ADDRESS,
  }[type]
}

function enumType(name: string, entries: Readonly<Record<string, number>>): Type {
  return { kind: 'enum', name, entries: new Map(Object.entries(entries)) }
}

const fieldsOf = (types: Readonly<Record<string, Type>>): Field[] =>
  Object.entries(types).map(([name, type]) => ({ name, type }))

/** The enums and structs that every file has. */
export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map(
  [
    enumType('TokenFlags', TOKEN_FLAGS),
    enumType('TaskMode', { Always: 0, Time: 1, Blocks: 2 }),
    enumType('TokenSeries', { Unique: 0, Duplicated: 1 }),
    structType(
      'NFT',
      fieldsOf({
        chain: STRING,
        owner: ADDRESS,
        creator: ADDRESS,
        ROM: BYTES,
        RAM: BYTES,
        seriesID: NUMBER,
        mintID: NUMBER,
      }),
    ),
    structType('Infusion', fieldsOf({ Symbol: STRING, Value: NUMBER })),
  ].map((type) => [formatType(type), type]),
)
