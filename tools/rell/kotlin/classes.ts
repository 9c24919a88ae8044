// Reads Kotlin's classes and objects, and makes their instances.
import { block, expression, statement, type } from './expressions.js'
import { method } from './functions.js'
import { type Code, type Overload, Scope } from './runtime.js'
import { Cursor, tokenize, Unread } from './tokens.js'

export interface KotlinClass {
  readonly name: string
  readonly abstract: boolean
  readonly parent: string | undefined
  readonly tests: string[]
  /** Each puts a function or a nested class in an instance. */
  readonly definitions: Code[]
  /** The initial values of properties, and `init` blocks. */
  readonly initializers: Code[]
}

/** Classes by name. */
export type Classes = Map<string, KotlinClass>

const MODIFIERS = /^(private|protected|public|internal|open|abstract|override|final|inline|const|inner|companion|data)$/

/** Moves to the next definition that is indented no further than this one. */
function skip(cursor: Cursor, indent: number): void {
  const isStart = ({ text, indent: own = Number.POSITIVE_INFINITY } = cursor.peek()) =>
    own < indent || (own === indent && !/^[)}]$/.test(text))
  do cursor.position++
  while (!isStart())
}

const unread: Overload = () => {
  throw new Unread('a function with other syntax')
}

/** A property that cannot be read is left out, and so stops only the tests that use it. */
const unlessUnread =
  (initialize: Code): Code =>
  (scope) => {
    try {
      initialize(scope)
    } catch (error) {
      if (!(error instanceof Unread)) throw error
    }
  }

function member(cursor: Cursor, owner: KotlinClass, classes: Classes): void {
  const { indent = 0 } = cursor.peek()
  const marks: string[] = []
  while (cursor.accept('@') || MODIFIERS.test(cursor.peek().text)) {
    marks.push(cursor.next().text)
    if (cursor.accept('(')) while (cursor.next().text !== ')');
  }
  const [keyword, name] = [cursor.peek().text, cursor.peek(1).text]
  if (keyword === 'fun' && marks.includes('Test') && !marks.includes('Disabled')) owner.tests.push(name)
  const read = cursor.attempt(() => {
    if (keyword === 'val' || keyword === 'var') return owner.initializers.push(unlessUnread(statement(cursor)))
    cursor.next()
    if (keyword === 'init') return owner.initializers.push(block(cursor))
    if (keyword === 'fun') return owner.definitions.push(method(cursor, cursor.next().text))
    if (keyword !== 'class' && keyword !== 'object') throw new Unread(keyword)
    if (marks.includes('companion')) return members(cursor, owner, classes)
    const nested = classOf(cursor, marks.includes('abstract'), classes)
    const make = (outer: Scope) => instantiate(nested, classes, new Scope(outer))
    return owner.definitions.push((outer) =>
      outer.variables.set(name, keyword === 'object' ? make(outer) : () => make(outer)),
    )
  })
  if (read !== undefined) return
  if (keyword === 'fun') owner.definitions.push((scope) => scope.define(name, unread))
  skip(cursor, indent)
}

function members(cursor: Cursor, owner: KotlinClass, classes: Classes): KotlinClass {
  if (cursor.accept('{')) while (!cursor.accept('}') && cursor.peek().kind !== 'end') member(cursor, owner, classes)
  return owner
}

const emptyClass = (name: string): KotlinClass => ({
  name,
  abstract: true,
  parent: undefined,
  tests: [],
  definitions: [],
  initializers: [],
})

function classOf(cursor: Cursor, abstract: boolean, classes: Classes): KotlinClass {
  const name = cursor.next().text
  const parent = cursor.accept(':') ? type(cursor) : undefined
  const own = { ...emptyClass(name), abstract, parent }
  // The named arguments of the parent's constructor are settings of the tester.
  if (cursor.accept('('))
    own.initializers.push(...cursor.list(')', () => (cursor.at('=', 1) ? statement(cursor) : expression(cursor))))
  if (cursor.at('(')) throw new Unread('a constructor')
  classes.set(name, own)
  return members(cursor, own, classes)
}

/** Adds the classes of a file. */
export function readClasses(text: string, classes: Classes): void {
  const cursor = new Cursor(tokenize(text))
  while (cursor.peek().kind !== 'end') member(cursor, emptyClass(''), classes)
}

/** A class after those that it inherits from. */
export function lineage(own: KotlinClass, classes: Classes): KotlinClass[] {
  const parent = classes.get(own.parent ?? '')
  return [...(parent ? lineage(parent, classes) : []), own]
}

/** Puts the members of a class in a scope. `prepare` stands for the constructor of a parent that is not read. */
export function instantiate(own: KotlinClass, classes: Classes, scope: Scope, prepare?: () => void): Scope {
  const all = lineage(own, classes)
  for (const define of all.flatMap(({ definitions }) => definitions)) define(scope)
  prepare?.()
  for (const initialize of all.flatMap(({ initializers }) => initializers)) initialize(scope)
  return scope
}
