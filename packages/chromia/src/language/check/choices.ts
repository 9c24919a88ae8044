import { refuse, type Span } from '@quoin/core/engine'
import type { Frame } from '../../vm/context.js'
import { toText } from '../../vm/text.js'
import { equal } from '../../vm/values.js'
import { requireUnique } from '../errors.js'
import type { Expression, NodeOf, When } from '../syntax/tree.js'
import { BOOLEAN, NOTHING, present, type Type } from '../types.js'
import { type Body, type Facts, merge } from './body.js'
import { type Code, convert, mismatch, unify, widened } from './code.js'
import { value, valueAs } from './expressions.js'
import { enumValue, findLocal } from './names.js'
import { comparable } from './operators.js'

/** The checked arms of an `if` or `when`. */
export interface Choice<Arm> {
  readonly arms: readonly Arm[]
  /** The position of the arm to take. It is past the last if none applies. */
  readonly choose: (frame: Frame) => number
  readonly exhaustive: boolean
}

function traced(body: Body, span: Span, arms: number, choose: Choice<unknown>['choose']): Choice<unknown>['choose'] {
  body.choice(span, arms)
  return (frame) => {
    const arm = choose(frame)
    frame.context.tracing?.listener.branch?.(span, arm)
    return arm
  }
}

export function ifChoice<Node, Arm>(
  body: Body,
  node: { condition: Expression; yes: Node; no: Node | undefined; span: Span },
  check: (node: Node) => Arm,
): Choice<Arm> {
  const { run, whenTrue, whenFalse } = valueAs(body, node.condition, BOOLEAN)
  const [yes, afterYes] = body.branch(whenTrue, () => check(node.yes))
  const [no, afterNo] = body.branch(whenFalse, () => (node.no === undefined ? [] : [check(node.no)]))
  body.facts = merge(afterYes, afterNo)
  return {
    arms: [yes, ...no],
    exhaustive: no.length > 0,
    choose: traced(body, node.span, 2, (frame) => (run(frame) ? 0 : 1)),
  }
}

/** A condition of `when`. `name` is the text of a value that is plain from the source. */
type Test = Code & { readonly name?: string | undefined }

function casesOf(type: Type): readonly string[] | undefined {
  if (type.kind === 'nullable') return casesOf(type.value)?.concat('null')
  return type.kind === 'boolean' ? ['true', 'false'] : type.kind === 'enum' ? type.values : undefined
}

function caseTest(body: Body, subject: Code, node: Expression): Test {
  const type = present(subject.type)
  // The values of an enum need no qualifier here.
  const position =
    type.kind === 'enum' && node.kind === 'name' && !findLocal(body, node.name) ? type.values.indexOf(node.name) : -1
  const code: Code = position < 0 ? value(body, node, type) : enumValue(type, position, node.span)
  const [left, right] = comparable(subject, code) ?? mismatch(code, subject.type.name)
  const facts =
    code.type.kind === 'null'
      ? { whenFalse: subject.implies }
      : code.type.kind === 'nullable'
        ? {}
        : { whenTrue: subject.implies }
  const { constant } = code
  const name =
    constant === undefined
      ? undefined
      : typeof constant === 'string'
        ? JSON.stringify(constant)
        : toText(code.type, constant)
  return { type: BOOLEAN, span: node.span, name, ...facts, run: (frame) => equal(left.run(frame), right.run(frame)) }
}

export function whenChoice<Node, Arm>(body: Body, node: When<Node>, check: (node: Node) => Arm): Choice<Arm> {
  const key = node.subject && value(body, node.subject)
  if (key?.type.kind === 'null') mismatch(key, 'a value')
  const slot = body.slot()
  const subject = key && { ...key, run: (frame: Frame) => frame.slots[slot] }
  const otherwise = node.cases.find(({ conditions }) => conditions.length === 0)
  if (otherwise && otherwise !== node.cases.at(-1)) refuse('syntax', "'else' must be the last case", otherwise.span)
  let after: Facts
  const cases = node.cases.map(({ conditions, result }) => {
    const [tests, failed] = body.branch(undefined, () =>
      conditions.map((part): Test => {
        const test = subject ? caseTest(body, subject, part) : valueAs(body, part, BOOLEAN)
        if (conditions.length > 1) body.learn(test.whenFalse)
        return test
      }),
    )
    if (conditions.length === 1) body.facts = failed
    const assumed = tests[0]?.whenTrue?.filter((fact) => tests.every(({ whenTrue }) => whenTrue?.includes(fact)))
    const [arm, facts] = body.branch(assumed, () => check(result))
    after = merge(after, facts)
    body.facts = failed
    body.learn(tests.at(-1)?.whenFalse)
    return { tests, arm }
  })
  const constants = cases.flatMap(({ tests }) => tests.map(({ name, span }) => ({ name, span })))
  requireUnique(constants, 'case')
  const covered = (type: Type) => casesOf(type)?.every((each) => constants.some(({ name }) => name === each)) ?? false
  if (otherwise && key && covered(widened(key).type))
    refuse('unreachable', "The other cases leave nothing for 'else'", otherwise.span)
  const exhaustive = otherwise !== undefined || (key !== undefined && covered(key.type))
  body.facts = exhaustive ? after : merge(after, body.facts)
  const choose = (frame: Frame): number => {
    frame.slots[slot] = key?.run(frame)
    const arm = cases.findIndex(({ tests }) => tests.length === 0 || tests.some((test) => test.run(frame)))
    return arm < 0 ? cases.length : arm
  }
  return {
    arms: cases.map(({ arm }) => arm),
    exhaustive,
    choose: traced(body, node.span, cases.length + Number(!exhaustive), choose),
  }
}

function chosenValue({ arms, choose, exhaustive }: Choice<Code>, span: Span): Code {
  if (!exhaustive) refuse('missing-case', "The cases do not cover every value: add 'else'", span)
  const type = unify(arms, NOTHING)
  const codes = arms.map((arm) => convert(arm, type))
  return { type, span, run: (frame) => codes[choose(frame)]?.run(frame) }
}

export function ifExpression(body: Body, node: NodeOf<'if'>, hint: Type | undefined): Code {
  return chosenValue(
    ifChoice(body, node, (arm: Expression) => value(body, arm, hint)),
    node.span,
  )
}

export function whenExpression(body: Body, node: NodeOf<'when'>, hint: Type | undefined): Code {
  return chosenValue(
    whenChoice(body, node, (arm) => value(body, arm, hint)),
    node.span,
  )
}
