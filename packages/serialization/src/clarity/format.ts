import { toHex } from '../hex.js'
import type { ClarityType } from './types.js'
import { type ClarityValue, entriesOf } from './values.js'

/** One function of a trait. */
export interface FunctionSignature {
  readonly parameters: readonly ClarityType[]
  readonly returns: ClarityType
}

/** A type as Clarity source spells it, and as a node prints it. */
export function formatType(type: ClarityType): string {
  switch (type.kind) {
    case 'noType':
      return 'UnknownType'
    case 'buffer':
      return `(buff ${type.length})`
    case 'ascii':
    case 'utf8':
      return `(string-${type.kind} ${type.length})`
    case 'list':
      return `(list ${type.length} ${formatType(type.item)})`
    case 'optional':
      return `(optional ${formatType(type.item)})`
    case 'response':
      return `(response ${formatType(type.ok)} ${formatType(type.err)})`
    case 'tuple':
      return `(tuple ${type.fields.map((field, index) => `(${type.names[index]} ${formatType(field)})`).join(' ')})`
    case 'trait':
      return `<${type.id}>`
    case 'contract':
      return `(principal ${type.id})`
    case 'union':
      return 'principal'
    default:
      return type.kind
  }
}

/** A trait's functions as `define-trait` takes them: `((name (parameters…) returns) …)`. */
export function formatTrait(functions: ReadonlyMap<string, FunctionSignature>): string {
  const lines = [...functions].map(
    ([name, { parameters, returns }]) => `(${name} (${parameters.map(formatType).join(' ')}) ${formatType(returns)})`,
  )
  return `(${lines.join(' ')})`
}

/** Where source text and a node's output differ. */
interface Style {
  readonly escaped: RegExp
  escape(character: string): string
  principal(id: string, trait: string | undefined): string
  list(items: string[]): string
  tuple(fields: [string, string][]): string
}

const ESCAPES: Readonly<Record<string, string>> = {
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '"': '\\"',
  "'": "\\'",
  '\\': '\\\\',
}

const SOURCE: Style = {
  escaped: /["\\]|[^ -~]/gu,
  escape: (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  principal: (id) => `'${id}`,
  list: (items) => `(${['list', ...items].join(' ')})`,
  tuple: (fields) => `{ ${fields.map(([name, field]) => `${name}: ${field}`).join(', ')} }`,
}

const NODE: Style = {
  escaped: /["'\\]|[^ -~]/gu,
  escape(character) {
    const bytes = toHex(new TextEncoder().encode(character))
    return bytes.length === 2 ? `\\x${bytes}` : `\\u{${bytes}}`
  },
  principal: (id, trait) => (trait ? `(${id} as <${trait}>)` : id),
  list: (items) => `(${items.join(' ')})`,
  tuple: (fields) => `(tuple ${fields.map(([name, field]) => `(${name} ${field})`).join(' ')})`,
}

function print(value: ClarityValue, style: Style): string {
  switch (value.kind) {
    case 'int':
    case 'bool':
      return String(value.value)
    case 'uint':
      return `u${value.value}`
    case 'principal':
    case 'callable':
      return style.principal(value.value, value.type.kind === 'trait' ? value.type.id : undefined)
    case 'buffer':
      return `0x${toHex(value.value)}`
    case 'ascii':
    case 'utf8': {
      const text = value.value.replace(style.escaped, (character) => ESCAPES[character] ?? style.escape(character))
      return `${value.kind === 'utf8' ? 'u' : ''}"${text}"`
    }
    case 'none':
      return 'none'
    case 'some':
    case 'ok':
    case 'err':
      return `(${value.kind} ${print(value.value, style)})`
    case 'list':
      return style.list(value.value.map((item) => print(item, style)))
    case 'tuple':
      return style.tuple(entriesOf(value).map(([name, field]) => [name, print(field, style)]))
  }
}

/** A value as a Clarity literal, in printable ASCII. `parseValue` reads it back. */
export const formatValue = (value: ClarityValue): string => print(value, SOURCE)

/** A value as a node prints it in logs and errors. It is not source: lists have no `list`, and `\u{…}` holds UTF-8 bytes. */
export const displayValue = (value: ClarityValue): string => print(value, NODE)

/** A value as an indexer's `repr` has it: a node's form, with lists and principals as in source. */
export const reprOf = (value: ClarityValue): string =>
  print(value, { ...NODE, principal: SOURCE.principal, list: SOURCE.list })
