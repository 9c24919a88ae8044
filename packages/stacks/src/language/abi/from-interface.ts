import type { Abi, AbiField, AbiFunction, AbiType } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'
import {
  asciiType,
  boolType,
  bufferType,
  ClarityError,
  type ClarityType,
  intType,
  isClarityName,
  listType,
  MAX_TYPE_DEPTH,
  noType,
  optionalType,
  principalType,
  responseType,
  traitType,
  tupleType,
  uintType,
  utf8Type,
} from '@quoin/serialization/clarity/internal'
import { ABI_ACCESS, abiType } from './types.js'

/** A part of a JSON document, with the path that leads to it. */
class Part {
  readonly value: unknown
  readonly #path: string

  constructor(value: unknown, path: string) {
    this.value = value
    this.#path = path
  }

  refuse(problem: string): never {
    const path = this.#path || 'the document'
    throw new QuoinError('INVALID_ABI', `Not a Clarity contract interface: at ${path}, ${problem}`, { path })
  }

  get(key: string): Part {
    const { value } = this
    const isPresent = typeof value === 'object' && value !== null && Object.hasOwn(value, key)
    return new Part(isPresent ? Reflect.get(value, key) : undefined, this.#path ? `${this.#path}.${key}` : key)
  }

  items(): Part[] {
    if (!Array.isArray(this.value)) return this.refuse('expected an array')
    return this.value.map((item, index) => new Part(item, `${this.#path}[${index}]`))
  }

  name(): string {
    const part = this.get('name')
    return typeof part.value === 'string' && isClarityName(part.value)
      ? part.value
      : part.refuse('expected a Clarity name')
  }

  length(): number {
    const part = this.get('length')
    return typeof part.value === 'number' ? part.value : part.refuse('expected a number')
  }
}

function simpleType(name: unknown): ClarityType | undefined {
  const types = { none: noType, int128: intType, uint128: uintType, bool: boolType, principal: principalType }
  return name === 'trait_reference' ? traitType('') : Object.entries(types).find(([key]) => key === name)?.[1]
}

function readType(part: Part, depth: number): ClarityType {
  if (depth > MAX_TYPE_DEPTH) part.refuse(`a type may nest ${MAX_TYPE_DEPTH} deep at most`)
  const [kind = ''] = typeof part.value === 'object' ? Object.keys(part.value ?? {}) : []
  const body = part.get(kind)
  const inner = (child: Part) => readType(child, depth + 1)
  switch (kind) {
    case 'buffer':
      return bufferType(body.length())
    case 'string-ascii':
      return asciiType(body.length())
    case 'string-utf8':
      return utf8Type(body.length())
    case 'optional':
      return optionalType(inner(body))
    case 'response':
      return responseType(inner(body.get('ok')), inner(body.get('error')))
    case 'list':
      return listType(inner(body.get('type')), body.length())
    case 'tuple':
      return tupleType(body.items().map((field) => [field.name(), inner(field.get('type'))] as const))
    default:
      return simpleType(part.value) ?? part.refuse('expected a type')
  }
}

function typeAt(part: Part): AbiType {
  try {
    return abiType(readType(part, 1))
  } catch (error) {
    if (error instanceof ClarityError) part.refuse(error.message)
    throw error
  }
}

const fieldAt = (part: Part): AbiField => ({ name: part.name(), type: typeAt(part.get('type')) })

function functionAt(part: Part): AbiFunction {
  const access = part.get('access')
  const { value } = access
  if (value !== 'public' && value !== 'private' && value !== 'read_only') {
    return access.refuse('expected "public", "private" or "read_only"')
  }
  const inputs = part.get('args').items().map(fieldAt)
  return { name: part.name(), access: ABI_ACCESS[value], inputs, output: typeAt(part.get('outputs').get('type')) }
}

/** The members of one of the interface's lists, which have distinct names. */
function members(root: Part, key: string): Part[] {
  const names = new Set<string>()
  const parts = root.get(key).items()
  for (const part of parts) {
    if (names.has(part.name())) part.refuse('the name is used twice')
    names.add(part.name())
  }
  return parts
}

/**
 * The ABI model from the JSON that a node gives for a contract. That has no events, errors, values or comments.
 * Throws `INVALID_ABI`, naming the place.
 */
export function abiFromInterface(name: string, json: unknown): Abi {
  const root = new Part(json, '')
  return {
    chain: 'stacks',
    kind: 'contract',
    name,
    codeId: name,
    functions: members(root, 'functions').map(functionAt),
    events: [],
    errors: [],
    constants: [],
    state: [
      ...members(root, 'variables')
        .filter((variable) => variable.get('access').value === 'variable')
        .map(fieldAt),
      ...members(root, 'maps').map((map) => ({
        name: map.name(),
        key: typeAt(map.get('key')),
        type: typeAt(map.get('value')),
      })),
    ],
    assets: [
      ...members(root, 'fungible_tokens').map((token) => ({ name: token.name() })),
      ...members(root, 'non_fungible_tokens').map((token) => ({ name: token.name(), id: typeAt(token.get('type')) })),
    ],
    fields: [],
  }
}
