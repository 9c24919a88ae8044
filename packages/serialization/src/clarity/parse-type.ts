import { ClarityError } from './errors.js'
import type { FunctionSignature } from './format.js'
import { clarityName } from './names.js'
import { parsePrincipal } from './principals.js'
import { type Scanner, scan } from './scanner.js'
import {
  asciiType,
  boolType,
  bufferType,
  type ClarityType,
  intType,
  listType,
  noType,
  optionalType,
  principalType,
  responseType,
  traitType,
  tupleType,
  uintType,
  utf8Type,
} from './types.js'

const ATOMS: Readonly<Record<string, ClarityType>> = {
  int: intType,
  uint: uintType,
  bool: boolType,
  principal: principalType,
  UnknownType: noType,
}

function readLength(scanner: Scanner): number {
  if (!/^\d+$/.test(scanner.next)) throw scanner.expected('a length')
  return Number(scanner.take())
}

const readInner = (scanner: Scanner): ClarityType => scanner.inner(readType)()

const FORMS: Readonly<Record<string, (scanner: Scanner) => ClarityType>> = {
  buff: (scanner) => bufferType(readLength(scanner)),
  'string-ascii': (scanner) => asciiType(readLength(scanner)),
  'string-utf8': (scanner) => utf8Type(readLength(scanner)),
  optional: (scanner) => optionalType(readInner(scanner)),
  response: (scanner) => responseType(readInner(scanner), readInner(scanner)),
  tuple: (scanner) => tupleType(scanner.pairs(scanner.inner(readType))),
  list(scanner) {
    const length = readLength(scanner)
    return listType(readInner(scanner), length)
  },
}

function readType(scanner: Scanner): ClarityType {
  if (scanner.accept('(')) return scanner.form(FORMS)
  if (scanner.accept('{')) return tupleType(scanner.braces(scanner.inner(readType)))
  const [, contract, trait] = /^<([^.]+\.[^.]+)\.([^.]+)>$/.exec(scanner.next) ?? []
  const atom = Object.hasOwn(ATOMS, scanner.next) ? ATOMS[scanner.next] : undefined
  const type = contract && trait ? traitType(`${parsePrincipal(contract)}.${clarityName(trait)}`) : atom
  if (!type) throw scanner.expected('a type')
  scanner.take()
  return type
}

/**
 * Reads a type as Clarity source spells it. A trait goes by its full id: `<ADDRESS.contract.trait>`.
 *
 * @example
 * parseType('(list 10 { id: uint, memo: (optional (buff 34)) })')
 */
export function parseType(text: string): ClarityType {
  return scan(text, readType)
}

/** Reads a trait's functions as `define-trait` takes them: `((name (parameters…) returns) …)`. */
export function parseTrait(text: string): Map<string, FunctionSignature> {
  return scan(text, (scanner) => {
    scanner.expect('(')
    const entries = scanner.pairs(() => {
      scanner.expect('(')
      return { parameters: scanner.rest(() => readType(scanner)), returns: readType(scanner) }
    })
    scanner.expect(')')
    const functions = new Map<string, FunctionSignature>()
    for (const [name, signature] of entries) {
      if (functions.has(name)) throw new ClarityError('DUPLICATE_FIELD', `the trait has two functions named ${name}`)
      functions.set(name, signature)
    }
    return functions
  })
}
