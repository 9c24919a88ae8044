import { isRecord } from '@quoin/core/adapter'
import type {
  ConstantResult,
  EnumResult,
  EventResult,
  FieldsResult,
  FunctionResult,
  MapsResult,
  StructResult,
  ValueJson,
} from './results.js'
import { invalidArtifact } from './signatures.js'

/** A value of an artifact's JSON, which knows its path for the sake of errors. */
export class JsonValue {
  readonly value: unknown
  readonly path: string

  constructor(value: unknown, path = '') {
    this.value = value
    this.path = path
  }

  get absent(): boolean {
    return this.value === undefined || this.value === null
  }

  fail(expected: string): never {
    throw invalidArtifact(`${this.path ? `\`${this.path}\`` : 'The file'} must be ${expected}`)
  }

  at(key: string): JsonValue {
    if (!isRecord(this.value)) this.fail('an object')
    return new JsonValue(this.value[key], this.path ? `${this.path}.${key}` : key)
  }

  text(pattern = /^/, expected = 'a string'): string {
    return typeof this.value === 'string' && pattern.test(this.value) ? this.value : this.fail(expected)
  }

  name(): string {
    return this.text(/^[A-Za-z_]\w*$/, 'a Ralph name')
  }

  hex(): string {
    const text = this.text(/^[0-9a-f]*$/i, 'hex')
    return text.length % 2 === 0 ? text.toLowerCase() : this.fail('pairs of hex digits')
  }

  flag(): boolean {
    return typeof this.value === 'boolean' ? this.value : this.fail('true or false')
  }

  list<T>(read: (item: JsonValue) => T, length?: number): T[] {
    if (!Array.isArray(this.value)) this.fail('a list')
    if (length !== undefined && this.value.length !== length) this.fail(`a list of ${length}`)
    return this.value.map((item, index) => read(new JsonValue(item, `${this.path}[${index}]`)))
  }

  /** A list that older compilers did not write. */
  listIfAny<T>(read: (item: JsonValue) => T): T[] {
    return this.absent ? [] : this.list(read)
  }
}

function columns(entry: JsonValue, namesKey: string, typesKey: string): MapsResult {
  const names = entry.at(namesKey).list((item) => item.name())
  return { names, types: entry.at(typesKey).list((item) => item.text(), names.length) }
}

const flags = (entry: JsonValue, length: number): boolean[] => entry.list((item) => item.flag(), length)

export const readMaps = (entry: JsonValue): MapsResult => columns(entry, 'names', 'types')

export function readFields(entry: JsonValue): FieldsResult {
  const { names, types } = readMaps(entry)
  return { names, types, isMutable: flags(entry.at('isMutable'), names.length) }
}

export function readEvent(entry: JsonValue): EventResult {
  const { names, types } = columns(entry, 'fieldNames', 'fieldTypes')
  return { name: entry.at('name').name(), fieldNames: names, fieldTypes: types }
}

export function readStruct(entry: JsonValue): StructResult {
  const struct = readEvent(entry)
  return { ...struct, isMutable: flags(entry.at('isMutable'), struct.fieldNames.length) }
}

export function readFunction(entry: JsonValue): FunctionResult {
  const { names, types } = columns(entry, 'paramNames', 'paramTypes')
  return {
    name: entry.at('name').name(),
    paramNames: names,
    paramTypes: types,
    paramIsMutable: flags(entry.at('paramIsMutable'), names.length),
    returnTypes: entry.at('returnTypes').list((item) => item.text()),
  }
}

function readValue(entry: JsonValue): ValueJson {
  const type = entry.at('type').value
  const value = entry.at('value')
  if (type === 'Bool') return { type, value: value.flag() }
  if (type === 'U256' || type === 'I256') return { type, value: value.text(/^-?\d{1,78}$/, 'an integer in a string') }
  if (type === 'ByteVec') return { type, value: value.hex() }
  if (type === 'Address') return { type, value: value.text(/^\w+(:\d)?$/, 'an address') }
  return entry.at('type').fail('Bool, I256, U256, ByteVec or Address')
}

export function readConstant(entry: JsonValue): ConstantResult {
  return { name: entry.at('name').name(), value: readValue(entry.at('value')) }
}

export function readEnum(entry: JsonValue): EnumResult {
  return { name: entry.at('name').name(), fields: entry.at('fields').list(readConstant) }
}
