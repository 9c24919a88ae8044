import { counted, fail } from './problems.js'
import type { FunctionDefinition, TraitId } from './program.js'
import { type Atom, type Expression, headOf, type List } from './syntax.js'

/** A top-level form taken apart. Its types and values are still unread expressions. */
export type Declaration = { readonly form: List } & (
  | {
      readonly kind: 'function'
      readonly access: FunctionDefinition['access']
      readonly name: Atom
      readonly parameters: readonly Expression[]
      readonly body: Expression
    }
  | { readonly kind: 'constant'; readonly name: Atom; readonly value: Expression }
  | { readonly kind: 'variable'; readonly name: Atom; readonly type: Expression; readonly value: Expression }
  | { readonly kind: 'map'; readonly name: Atom; readonly key: Expression; readonly entry: Expression }
  | { readonly kind: 'fungible-token'; readonly name: Atom; readonly value: Expression | undefined }
  | { readonly kind: 'non-fungible-token'; readonly name: Atom; readonly type: Expression }
  | { readonly kind: 'trait'; readonly name: Atom; readonly functions: List }
  | { readonly kind: 'use-trait'; readonly name: Atom; readonly trait: TraitId }
  | { readonly kind: 'impl-trait'; readonly trait: TraitId }
)

interface Shape {
  /** How the form is written, for a message. */
  readonly usage: string
  readonly most: number
  read(form: List, first?: Expression, second?: Expression, third?: Expression): Declaration | false | undefined
}

function functionShape(access: FunctionDefinition['access']): Shape {
  return {
    usage: '(name (parameter type) …) body',
    most: 2,
    read(form, signature, body) {
      const [name, ...parameters] = signature?.kind === 'list' ? signature.items : []
      return name?.kind === 'atom' && body && { kind: 'function', form, access, name, parameters, body }
    },
  }
}

const SHAPES: Readonly<Record<string, Shape>> = {
  'define-public': functionShape('public'),
  'define-read-only': functionShape('read-only'),
  'define-private': functionShape('private'),
  'define-constant': {
    usage: 'name value',
    most: 2,
    read: (form, name, value) => name?.kind === 'atom' && value && { kind: 'constant', form, name, value },
  },
  'define-data-var': {
    usage: 'name type value',
    most: 3,
    read: (form, name, type, value) =>
      name?.kind === 'atom' && type && value && { kind: 'variable', form, name, type, value },
  },
  'define-map': {
    usage: 'name key-type value-type',
    most: 3,
    read: (form, name, key, entry) => name?.kind === 'atom' && key && entry && { kind: 'map', form, name, key, entry },
  },
  'define-fungible-token': {
    usage: 'name [supply]',
    most: 2,
    read: (form, name, value) => name?.kind === 'atom' && { kind: 'fungible-token', form, name, value },
  },
  'define-non-fungible-token': {
    usage: 'name id-type',
    most: 2,
    read: (form, name, type) => name?.kind === 'atom' && type && { kind: 'non-fungible-token', form, name, type },
  },
  'define-trait': {
    usage: 'name ((function (parameter-type …) response-type) …)',
    most: 2,
    read: (form, name, functions) =>
      name?.kind === 'atom' && functions?.kind === 'list' && { kind: 'trait', form, name, functions },
  },
  'use-trait': {
    usage: 'alias .contract.trait',
    most: 2,
    read: (form, name, trait) =>
      name?.kind === 'atom' && trait?.kind === 'trait-name' && { kind: 'use-trait', form, name, trait },
  },
  'impl-trait': {
    usage: '.contract.trait',
    most: 1,
    read: (form, trait) => trait?.kind === 'trait-name' && { kind: 'impl-trait', form, trait },
  },
}

/** Whether `name` starts a declaration. */
export function isDefineForm(name: string): boolean {
  return Object.hasOwn(SHAPES, name)
}

/** Takes a top-level form apart, or returns `undefined` for a plain expression. */
export function readDeclaration(form: Expression): Declaration | undefined {
  const head = headOf(form)
  const shape = head !== undefined && isDefineForm(head) ? SHAPES[head] : undefined
  if (!shape || form.kind !== 'list') return undefined
  const [, first, second, third] = form.items
  const declaration = shape.read(form, first, second, third)
  const extra = form.items[shape.most + 1]
  const usage = `Write \`(${head} ${shape.usage})\``
  if (extra) {
    const hint = declaration && declaration.kind === 'function' ? 'Put several expressions in `(begin …)`' : usage
    fail(
      'argument-count',
      extra,
      `\`${head}\` takes ${counted(shape.most, 'argument')}, not ${form.items.length - 1}`,
      hint,
    )
  }
  return declaration || fail('malformed-form', form, `This \`${head}\` is malformed`, usage)
}

/** The name that a declaration introduces, even if the rest of it is malformed. */
export function declaredName(form: Expression): string | undefined {
  const subject = form.kind === 'list' && isDefineForm(headOf(form) ?? '') ? form.items[1] : undefined
  return subject?.kind === 'atom' ? subject.name : subject && headOf(subject)
}
