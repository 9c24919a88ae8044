import { refuse, type Span } from '@quoin/core/engine'
import type { Frame, Run } from '../../vm/context.js'
import { checkBounds } from '../../vm/invoke.js'
import { Closure, type Value } from '../../vm/values.js'
import { unknownName } from '../scope.js'
import { isAssignable } from '../subtyping.js'
import type { Item } from '../syntax/tree.js'
import { type Attribute, functionOf, type Type } from '../types.js'
import type { Body } from './body.js'
import { type Code, convert } from './code.js'
import { value, valueAs } from './expressions.js'
import { implicitName } from './names.js'

/** Anything that takes arguments by position and name. */
export interface Callable {
  readonly name: string
  readonly parameters: readonly Pick<Attribute, 'name' | 'type' | 'initial'>[]
  readonly result: Type
  /** Evaluates what is called, which comes before the arguments. */
  readonly prepare: (frame: Frame) => Closure['call']
}

/** A value for the parameter or attribute at a position. They are evaluated in the order of their list. */
export interface Assigned {
  readonly position: number
  readonly run: Run
}

export function evaluateInto(values: Value[], assigned: readonly Assigned[], frame: Frame): Value[] {
  for (const { position, run } of assigned) values[position] = run(frame)
  return values
}

/** The defaults of the parameters that are not `given`. */
function defaults(
  parameters: Callable['parameters'],
  given: readonly { readonly position: number }[],
  span: Span,
): Assigned[] {
  return parameters.flatMap(({ name, initial }, position) => {
    if (given.some((other) => other.position === position)) return []
    return initial
      ? { position, run: (frame: Frame) => initial()(frame) }
      : refuse('wrong-arguments', `'${name}' needs a value`, span)
  })
}

function positionsOf({ name: callee, parameters }: Callable, args: readonly Item[]): number[] {
  const positions: number[] = []
  for (const [index, { name, span }] of args.entries()) {
    if (name === undefined && args[index - 1]?.name)
      refuse('wrong-arguments', 'An argument without a name cannot follow one with a name', span)
    const position = name === undefined ? index : parameters.findIndex((parameter) => parameter.name === name)
    if (position < 0)
      unknownName(
        { name: name ?? '', span },
        parameters.map((parameter) => parameter.name),
      )
    if (position >= parameters.length)
      refuse('wrong-arguments', `'${callee}' takes at most ${parameters.length} arguments`, span)
    if (positions.includes(position)) refuse('wrong-arguments', `'${name}' is given twice`, span)
    positions.push(position)
  }
  return positions
}

function partial(callable: Callable, assigned: readonly Assigned[], open: readonly number[], span: Span): Code {
  const { name, parameters, prepare } = callable
  const run: Run = (frame) => {
    const call = prepare(frame)
    const bound = evaluateInto([], assigned, frame)
    return new Closure(`${name}(*)`, (context, args) => {
      const values = [...bound]
      for (const [index, position] of open.entries()) values[position] = args[index]
      return call(context, values)
    })
  }
  return {
    type: functionOf(
      open.flatMap((position) => parameters[position]?.type ?? []),
      callable.result,
    ),
    span,
    run,
  }
}

/** A call, or with `*` among the arguments a function value. */
export function apply(body: Body, callable: Callable, written: readonly Item[], span: Span): Code {
  const { parameters, prepare } = callable
  const last = written.at(-1)
  const rest = last?.value.kind === 'wildcard' && last.name === undefined
  const args = rest ? written.slice(0, -1) : written
  const positions = positionsOf(callable, args)
  const open: number[] = []
  const given = args.flatMap(({ value: node }, index): Assigned[] => {
    const position = positions[index] ?? 0
    const type = parameters[position]?.type
    if (type && node.kind !== 'wildcard') return [{ position, run: valueAs(body, node, type).run }]
    open.push(position)
    return []
  })
  if (rest && open.length > 0)
    refuse('wrong-arguments', "A final '*' cannot follow another", last.span, "Write 'name = *'")
  const isPartial = rest || open.length > 0
  for (const [position, { initial }] of parameters.entries())
    if (isPartial && !positions.includes(position) && !initial) open.push(position)
  const assigned = [...given, ...defaults(parameters, [...given, ...open.map((position) => ({ position }))], span)]
  if (isPartial) return partial(callable, assigned, open, span)
  return {
    type: callable.result,
    span,
    run: (frame) => prepare(frame)(frame.context, evaluateInto([], assigned, frame)),
  }
}

/** An argument with the attribute that it goes to. */
export interface Matched {
  readonly position: number
  readonly attribute: Attribute
  readonly item: Item
  readonly code: Code
}

/** Gives each argument its attribute: the one that it names, the one that is named like it, or the only one of its type. */
export function matchAttributes(
  body: Body,
  attributes: readonly Attribute[],
  args: readonly Item[],
  eligible: (attribute: Attribute) => boolean = () => true,
  checked?: readonly Code[],
): Matched[] {
  const named = (name: string | undefined) => attributes.find((attribute) => attribute.name === name)
  const codes =
    checked ??
    args.map((item) =>
      value(
        body,
        item.value,
        (named(item.name ?? implicitName(body, item.value)) ?? (attributes.length === 1 ? attributes[0] : undefined))
          ?.type,
      ),
    )
  const chosen = args.map(({ name, span }) =>
    name === undefined
      ? undefined
      : (named(name) ??
        unknownName(
          { name, span },
          attributes.map((known) => known.name),
        )),
  )
  for (const [index, { name, value: node }] of args.entries()) {
    const attribute = name === undefined ? named(implicitName(body, node)) : undefined
    const type = codes[index]?.type
    if (
      attribute &&
      type &&
      (node.kind === 'name' || (isAssignable(attribute.type, type) && !chosen.includes(attribute)))
    )
      chosen[index] = attribute
  }
  const free = attributes.filter((attribute) => eligible(attribute) && !chosen.includes(attribute))
  const matched: Matched[] = []
  for (const [index, item] of args.entries()) {
    const code = codes[index] ?? value(body, item.value)
    const explicit = chosen[index]
    const [attribute, other] = explicit ? [explicit] : free.filter(({ type }) => isAssignable(type, code.type))
    if (!attribute || other)
      refuse(
        'wrong-arguments',
        `${other ? 'More than one' : 'No'} attribute takes ${code.type.name} here`,
        item.span,
        "Write 'name = value'",
      )
    if (matched.some((earlier) => earlier.attribute === attribute))
      refuse('wrong-arguments', `'${attribute.name}' is given twice`, item.span)
    matched.push({ position: attributes.indexOf(attribute), attribute, item, code })
  }
  return matched
}

export function assign({ position, attribute, code }: Matched): Assigned {
  const { run } = convert(code, attribute.type)
  return { position, run: attribute.size ? (frame) => checkBounds(attribute, run(frame)) : run }
}

/** The values of all the attributes of a new struct or row. */
export function construct(
  attributes: readonly Attribute[],
  matched: readonly Matched[],
  span: Span,
): (frame: Frame) => Value[] {
  const assigned = [...matched.map(assign), ...defaults(attributes, matched, span)]
  return (frame) => evaluateInto([], assigned, frame)
}
