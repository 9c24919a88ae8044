import { refuse, type Span } from '@quoin/core/engine'
import type { Frame } from '../../vm/context.js'
import { equal } from '../../vm/values.js'
import { requireUnique } from '../errors.js'
import type { Expression, NodeOf, When } from '../syntax/tree.js'
import { BOOLEAN, NOTHING, present, type Type } from '../types.js'
import { type Body, type Facts, merge } from './body.js'
import { type Code, convert, mismatch, unify, widened } from './code.js'
import { value, valueAs } from './expressions.js'
import { findLocal } from './names.js'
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

/** The text of a condition whose value is plain from the source, by which repeated and missing cases are found. */
function constantOf(node: Expression, subject: Type): string | undefined {
  if (node.kind === 'literal') return node.value === null ? 'null' : `=${node.value}`
  const type = present(subject)
  return type.kind === 'enum' && (node.kind === 'name' || node.kind === 'member') && type.values.includes(node.name)
    ? `=${node.name}`
    : undefined
}

function casesOf(type: Type): string[] | undefined {
  if (type.kind === 'nullable') return casesOf(type.value)?.concat('null')
  return (type.kind === 'boolean' ? ['true', 'false'] : type.kind === 'enum' ? type.values : undefined)?.map(
    (name) => `=${name}`,
  )
}

function caseTest(body: Body, subject: Code, node: Expression): Code {
  const type = present(subject.type)
  // The values of an enum need no qualifier here.
  const position =
    type.kind === 'enum' && node.kind === 'name' && !findLocal(body, node.name) ? type.values.indexOf(node.name) : -1
  const code: Code = position < 0 ? value(body, node, type) : { type, span: node.span, run: () => BigInt(position) }
  const [left, right] = comparable(subject, code) ?? mismatch(code, subject.type.name)
  const facts =
    code.type.kind === 'null'
      ? { whenFalse: subject.implies }
      : code.type.kind === 'nullable'
        ? {}
        : { whenTrue: subject.implies }
  return { type: BOOLEAN, span: node.span, ...facts, run: (frame) => equal(left.run(frame), right.run(frame)) }
}

export function whenChoice<Node, Arm>(body: Body, node: When<Node>, check: (node: Node) => Arm): Choice<Arm> {
  const key = node.subject && value(body, node.subject)
  if (key?.type.kind === 'null') mismatch(key, 'a value')
  const slot = body.slot()
  const subject = key && { ...key, run: (frame: Frame) => frame.slots[slot] }
  const constants = key
    ? node.cases.flatMap(({ conditions }) =>
        conditions.map((part) => ({ name: constantOf(part, widened(key).type), span: part.span })),
      )
    : []
  requireUnique(constants, 'case')
  const covered = (type: Type) =>
    casesOf(type)?.every((name) => constants.some((constant) => constant.name === name)) ?? false
  const otherwise = node.cases.find(({ conditions }) => conditions.length === 0)
  if (otherwise && otherwise !== node.cases.at(-1)) refuse('syntax', "'else' must be the last case", otherwise.span)
  if (otherwise && key && covered(widened(key).type))
    refuse('unreachable', "The other cases leave nothing for 'else'", otherwise.span)
  let after: Facts
  const cases = node.cases.map(({ conditions, result }) => {
    const tests = conditions.map((part) => (subject ? caseTest(body, subject, part) : valueAs(body, part, BOOLEAN)))
    const assumed = tests[0]?.whenTrue?.filter((fact) => tests.every(({ whenTrue }) => whenTrue?.includes(fact)))
    const [arm, facts] = body.branch(assumed, () => check(result))
    after = merge(after, facts)
    body.learn(tests.flatMap(({ whenFalse }) => whenFalse ?? []))
    return { tests, arm }
  })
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
