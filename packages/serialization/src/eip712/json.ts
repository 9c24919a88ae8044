import { toHex } from '../hex.js'
import { invalid, type Schema, structOf, withDomainType } from './schema.js'
import type { TypeDefinitions, TypedData } from './types.js'
import { partsOf, readAddress, readBool, readBytes, readInt, readString } from './values.js'

/** Text is parsed whole before its depth is known, so its length is what bounds the time of a refusal. */
const MAX_JSON_LENGTH = 4 * 1024 * 1024

/** A checked value, with integers and bytes as JSON holds them or as JavaScript does. */
function convert(json: boolean, schema: Schema, value: unknown, path: string, depth = 0): unknown {
  switch (schema.kind) {
    case 'bool':
      return readBool(value, path)
    case 'address':
      return readAddress(value, path)
    case 'string':
      return readString(value, path)
    case 'int': {
      const int = readInt(schema, value, path)
      return !json ? int : Number.isSafeInteger(Number(int)) ? Number(int) : String(int)
    }
    case 'bytes': {
      const bytes = readBytes(schema.length, value, path)
      return json ? `0x${toHex(bytes)}` : bytes
    }
    default: {
      const parts = partsOf(schema, value, path, depth).map((part) => convert(json, ...part, depth + 1))
      return schema.kind === 'array'
        ? parts
        : Object.fromEntries(schema.fields.map(({ name }, at) => [name, parts[at]]))
    }
  }
}

function convertAll(json: boolean, { domain = {}, types: given, primaryType, message }: TypedData): TypedData {
  const types = withDomainType(given, domain)
  return {
    types,
    primaryType,
    domain: Object(convert(json, structOf(types, 'EIP712Domain'), domain, 'domain')),
    message: primaryType === 'EIP712Domain' ? {} : convert(json, structOf(types, primaryType), message, 'message'),
  }
}

/** The JSON that `eth_signTypedData_v4` takes. It holds what is signed and nothing else. */
export function typedDataToJson<const Types extends TypeDefinitions, Primary extends string>(
  data: TypedData<Types, Primary>,
): string
export function typedDataToJson(data: TypedData): string {
  return JSON.stringify(convertAll(true, data))
}

/** Reads and checks that JSON, as text or parsed. Integers become `bigint`, and bytes `Uint8Array`. */
export function typedDataFromJson(json: string | object): TypedData {
  if (typeof json === 'string' && json.length > MAX_JSON_LENGTH)
    throw invalid('json', `it has ${json.length} characters, and the limit is ${MAX_JSON_LENGTH}`)
  let parsed: TypedData
  try {
    parsed = Object(typeof json === 'string' ? JSON.parse(json.replace(/^\ufeff/, '')) : json)
  } catch (error) {
    throw invalid('json', Object(error).message)
  }
  if (parsed.domain === null) throw invalid('domain', 'expected an object, got null')
  return convertAll(false, parsed)
}
