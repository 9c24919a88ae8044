import { counted, fail } from './problems.js'
import type { Atom, Expression, List, Located } from './syntax.js'

/** A function applied to arguments. */
export interface Call<Argument = Expression> {
  readonly head: Atom
  readonly args: readonly Argument[]
  readonly at: Located
}

type Repeated<Item, Count extends number, Items extends Item[] = []> = number extends Count
  ? Item[]
  : Items['length'] extends Count
    ? Items
    : Repeated<Item, Count, [...Items, Item]>

/** Takes `(name argument …)` apart. */
export function readCall(at: Located, items: readonly Expression[]): Call {
  const head = items[0]
  if (head?.kind === 'atom') return { head, args: items.slice(1), at }
  const hint = head ? 'Parentheses always mean a call: remove a pair, or write `(list …)`' : 'An empty list is `(list)`'
  return fail('malformed-form', head ?? at, 'A call must start with the name of a function', hint)
}

export function wrongCount({ head, args, at }: Call<unknown>, expected: string): never {
  return fail('argument-count', at, `\`${head.name}\` takes ${expected}, not ${args.length}`)
}

// These two casts state the length that was just checked.

export function exactly<Argument, Count extends number>(call: Call<Argument>, count: Count) {
  if (call.args.length !== count) wrongCount(call, counted(count, 'argument'))
  return call.args as Repeated<Argument, Count>
}

export function atLeast<Argument, Count extends number>(call: Call<Argument>, count: Count) {
  if (call.args.length < count) wrongCount(call, `at least ${counted(count, 'argument')}`)
  return call.args as unknown as Repeated<Argument, Count> extends infer Items extends unknown[]
    ? [...Items, ...Argument[]]
    : never
}

/** `what` completes "Expected the name of …". */
export function nameOf(expression: Expression, what: string): Atom {
  return expression.kind === 'atom' ? expression : fail('malformed-form', expression, `Expected the name of ${what}`)
}

/** `what` completes "Expected …". */
export function listOf(expression: Expression, what: string): List {
  return expression.kind === 'list' ? expression : fail('malformed-form', expression, `Expected ${what}`)
}

/** The two halves of a binding, a field or a parameter. `shape` shows how it is written. */
export function pairOf(expression: Expression, shape: string): readonly [Expression, Expression] {
  const items = expression.kind === 'list' && expression.items.length === 2 ? expression.items : []
  const [first, second] = items
  return first && second ? [first, second] : fail('malformed-form', expression, `Expected \`${shape}\``)
}
