import { keccak_256 } from '@noble/hashes/sha3.js'
import { fromHex } from '../hex.js'
import { type Schema, type Struct, signatureOf, structOf, typeHashOf, withDomainType } from './schema.js'
import type { Domain, TypeDefinitions, TypedData } from './types.js'
import { partsOf, readAddress, readBool, readBytes, readInt, readString } from './values.js'

const WORD = 32
const utf8 = /* @__PURE__ */ new TextEncoder()

function writeWord(out: Uint8Array, at: number, schema: Schema, value: unknown, path: string, depth: number): void {
  switch (schema.kind) {
    case 'bool':
      out[at + WORD - 1] = readBool(value, path) ? 1 : 0
      break
    case 'address':
      out.set(fromHex(readAddress(value, path)), at + 12)
      break
    case 'int':
      out.set(
        fromHex(
          BigInt.asUintN(256, readInt(schema, value, path))
            .toString(16)
            .padStart(2 * WORD, '0'),
        ),
        at,
      )
      break
    case 'string':
      out.set(keccak_256(utf8.encode(readString(value, path))), at)
      break
    case 'bytes': {
      const bytes = readBytes(schema.length, value, path)
      out.set(schema.length === undefined ? keccak_256(bytes) : bytes, at)
      break
    }
    default:
      out.set(keccak_256(encodeParts(schema, value, path, depth)), at)
  }
}

function encodeParts(
  schema: Struct | Extract<Schema, { kind: 'array' }>,
  value: unknown,
  path: string,
  depth = 0,
): Uint8Array {
  const parts = partsOf(schema, value, path, depth)
  const start = schema.kind === 'struct' ? WORD : 0
  const out = new Uint8Array(start + parts.length * WORD)
  if (schema.kind === 'struct') out.set(typeHashOf(schema))
  for (const [index, [part, item, place]] of parts.entries())
    writeWord(out, start + index * WORD, part, item, place, depth + 1)
  return out
}

type Message<Types extends TypeDefinitions, Primary extends string> = Omit<TypedData<Types, Primary>, 'domain'>

/** `Mail(Person from,…)Person(string name,…)` */
export function encodeType({
  types,
  primaryType,
}: {
  readonly types: TypeDefinitions
  readonly primaryType: string
}): string {
  return signatureOf(structOf(types, primaryType))
}

/** The type's hash, then a word for each field. */
export function encodeData<const Types extends TypeDefinitions, Primary extends string>(
  data: Message<Types, Primary>,
): Uint8Array {
  return encodeParts(structOf(data.types, data.primaryType), data.message, 'message')
}

export function hashStruct<const Types extends TypeDefinitions, Primary extends string>(
  data: Message<Types, Primary>,
): Uint8Array {
  return keccak_256(encodeData(data))
}

/** An application signs for one domain many times, so the last separator is kept with what it was made from. */
let lastDomain: { readonly struct: Struct; readonly values: readonly unknown[]; readonly hash: Uint8Array } | undefined

function separator(types: TypeDefinitions, domain: Domain): Uint8Array {
  const struct = structOf(types, 'EIP712Domain')
  const values = partsOf(struct, domain, 'domain', 0).map(([, value]) => value)
  const last = lastDomain
  if (last?.struct === struct && values.every((value, at) => typeof value !== 'object' && value === last.values[at]))
    return last.hash
  lastDomain = { struct, values, hash: keccak_256(encodeParts(struct, domain, 'domain')) }
  return lastDomain.hash
}

/** The domain separator. */
export function hashDomain({
  domain,
  types = {},
}: {
  readonly domain: Domain
  readonly types?: TypeDefinitions
}): Uint8Array {
  return separator(withDomainType(types, domain), domain).slice()
}

/** The digest that is signed. Throws `INVALID_TYPED_DATA` with the path of a type or value that is wrong. */
export function hashTypedData<const Types extends TypeDefinitions, Primary extends string>(
  data: TypedData<Types, Primary>,
): Uint8Array {
  const { domain = {}, primaryType, message } = data
  const types = withDomainType(data.types, domain)
  const bytes = new Uint8Array(2 + 2 * WORD)
  bytes.set([0x19, 0x01])
  bytes.set(separator(types, domain), 2)
  if (primaryType === 'EIP712Domain') return keccak_256(bytes.subarray(0, 2 + WORD))
  bytes.set(keccak_256(encodeParts(structOf(types, primaryType), message, 'message')), 2 + WORD)
  return keccak_256(bytes)
}
