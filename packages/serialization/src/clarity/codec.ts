import { ByteReader } from '../bytes.js'
import { unsupported } from '../errors.js'
import {
  type Decoding,
  MAX_ARGUMENT_DEPTH,
  type Read,
  readAny,
  readInner,
  readItems,
  readLength,
  readName,
  readWith,
} from './decode.js'
import { encodeValue } from './encode.js'
import type { Epoch } from './epoch.js'
import { ClarityError } from './errors.js'
import { typedValues } from './factories.js'
import { formatType } from './format.js'
import * as prefix from './prefixes.js'
import { admitsType } from './subtyping.js'
import { type ClarityType, MAX_TYPE_DEPTH, type TupleType } from './types.js'
import { type ClarityValue, errValue, NONE, okValue, someValue, typedList, typedTuple } from './values.js'

/** Consensus bytes of one type, in both directions. */
export interface Codec {
  /** Throws `TYPE_MISMATCH` for a value that the type does not admit. */
  encode(value: ClarityValue): Uint8Array
  /** Lists and tuples come back with the declared type, as from the chain's storage. Throws `INVALID_BYTES`. */
  decode(bytes: Uint8Array): ClarityValue
}

function mismatch(type: ClarityType, found: string): ClarityError {
  return new ClarityError('TYPE_MISMATCH', `expected ${formatType(type)}, found ${found}`)
}

/** A contract travels as a principal, whichever trait it stands for. */
function fits(type: ClarityType, value: ClarityValue): boolean {
  if (type.kind === 'trait') return value.kind === 'principal' && value.value.includes('.')
  return type.kind !== 'noType' && admitsType(type, value.type)
}

/** Reads a value that no container of `type` starts with, only to say what it is. */
function refuse(decoding: Decoding, type: ClarityType): never {
  decoding.reader.offset--
  throw mismatch(type, formatType(readAny(decoding).type))
}

/** Steps over `name` if it comes next, which spares decoding it. */
function skipName(reader: ByteReader, name: string): boolean {
  const { source, offset } = reader
  if (source[offset] !== name.length) return false
  for (let index = 0; index < name.length; index++)
    if (source[offset + 1 + index] !== name.charCodeAt(index)) return false
  reader.offset += 1 + name.length
  return true
}

function compileTuple(type: TupleType, epoch: Epoch | undefined): Read {
  const { names } = type
  const reads = type.fields.map((field) => compile(field, epoch))
  const dropsExtras = epoch !== undefined && epoch >= 2.4
  return (decoding) => {
    const { reader } = decoding
    if (reader.u8() !== prefix.TUPLE) refuse(decoding, type)
    const count = readLength(reader)
    const fields = new Array<ClarityValue>(names.length)
    let [kept, distinct] = [0, 0]
    for (let position = 0; position < count; position++) {
      const usual = names[position]
      const name = usual !== undefined && skipName(reader, usual) ? usual : readName(reader)
      const slot = name === usual ? position : names.indexOf(name)
      if (slot < 0 && !dropsExtras) throw mismatch(type, `a field named ${name}`)
      const field = readInner(decoding, name, (slot >= 0 && reads[slot]) || readAny)
      if (slot < 0) continue
      kept++
      if (!fields[slot]) distinct++
      fields[slot] = field
    }
    if (kept === names.length && distinct === kept) return typedTuple(type, fields)
    // The chain only counts the fields, and so builds a tuple that lacks one that its type declares.
    if (kept === names.length && epoch !== undefined)
      throw unsupported('Decoding a tuple that repeats one field in place of another')
    const missing = names.find((_, slot) => !fields[slot])
    throw mismatch(type, missing ? `no field named ${missing}` : 'a repeated field')
  }
}

function compile(type: ClarityType, epoch: Epoch | undefined): Read {
  switch (type.kind) {
    case 'tuple':
      return compileTuple(type, epoch)
    case 'list': {
      const readItem = compile(type.item, epoch)
      return (decoding) => {
        if (decoding.reader.u8() !== prefix.LIST) refuse(decoding, type)
        const length = readLength(decoding.reader)
        if (length > type.length) throw mismatch(type, `${length} items`)
        return typedList(type, readItems(decoding, length, readItem))
      }
    }
    case 'optional': {
      const readItem = compile(type.item, epoch)
      return (decoding) => {
        const first = decoding.reader.u8()
        if (first === prefix.SOME) return someValue(readInner(decoding, 'some', readItem))
        return first === prefix.NONE ? NONE : refuse(decoding, type)
      }
    }
    case 'response': {
      const [readOk, readErr] = [compile(type.ok, epoch), compile(type.err, epoch)]
      return (decoding) => {
        const first = decoding.reader.u8()
        if (first === prefix.OK) return okValue(readInner(decoding, 'ok', readOk))
        return first === prefix.ERR ? errValue(readInner(decoding, 'err', readErr)) : refuse(decoding, type)
      }
    }
    default:
      return (decoding) => {
        const value = readAny(decoding)
        if (value.type === type || fits(type, value)) return value
        throw mismatch(type, formatType(value.type))
      }
  }
}

/**
 * Compiles `type` into a codec; keep the result and reuse it. A tuple must have exactly the declared fields.
 * With an `epoch`, decoding follows `from-consensus-buff?` instead: it goes 16 deep before 2.4, and from then on
 * it drops the fields that the type does not declare.
 */
export function codecFor(type: ClarityType, options: { readonly epoch?: Epoch } = {}): Codec {
  const { epoch } = options
  const read = compile(type, epoch)
  const maxDepth = epoch !== undefined && epoch < 2.4 ? MAX_ARGUMENT_DEPTH : MAX_TYPE_DEPTH
  return {
    encode(value) {
      if (!fits(type, value)) throw mismatch(type, formatType(value.type))
      return encodeValue(value)
    },
    decode(bytes) {
      const reader = new ByteReader(bytes)
      const value = readWith(reader, typedValues, read, maxDepth)
      reader.end()
      return value
    },
  }
}
