import { NONE as NO_OBJECT } from '@quoin/serialization/phantasma/internal'
import { REGISTERS } from '../../client/opcodes.js'
import { linesOf } from '../assembly/assembler.js'
import { refuse, refuseRegisters } from '../problems.js'
import type { Block, Statement } from '../syntax/tree.js'
import { placeOf, refuseCallsIn, write } from './assignment.js'
import { checkAs, checkExpression } from './expressions.js'
import { checkBinary } from './operators.js'
import type { Local, Step, Typed, Value } from './program.js'
import { resolveType } from './resolve-type.js'
import { declare, type Scope, unknown, warn } from './scope.js'
import { ADDRESS, ANY, BOOL, fits, formatType, STRING, type Type } from './types.js'
import { castTo, coerce, constant, literalText, number, restore, settled } from './values.js'

const MAX_CASES = 500

type Of<Kind> = Statement & { kind: Kind }

/** What a variable holds before it is assigned. Unlike the VM's None, it compares and stores as its type does. */
function initialValue(type: Type): Value {
  if (type.kind === 'array' || type.kind === 'struct') return { kind: 'struct', entries: [] }
  if (type.kind === 'number' || type.kind === 'decimal') return number(0)
  if (type.kind === 'string') return constant({ type: 'String', value: '' })
  return constant(type.kind === 'bool' ? { type: 'Bool', value: false } : NO_OBJECT)
}

/** The official compiler checks no local's first value, and public contracts count on that. */
function initialise(scope: Scope, given: Typed, type: Type): Value {
  if (fits(given.type, type) || given.type.kind === 'decimal' || given.type.kind === 'none') return coerce(given, type)
  if (type.kind === 'number' && given.type.kind === 'timestamp') return castTo('Number', given.value)
  if (type.kind === 'timestamp' && given.type.kind === 'number') return restore(type, given.value)
  warn(scope, 'unchecked-local', `This ${formatType(given.type)} is not converted to ${formatType(type)}`, given.span)
  return settled(given)
}

function checkLocal(scope: Scope, statement: Of<'local'>): Step[] {
  if (scope.variables.size >= REGISTERS) refuseRegisters(statement.span)
  const local: Local = { name: statement.name.text }
  let type = statement.type && resolveType(scope.module.file, statement.type)
  try {
    const given = statement.value && checkExpression(scope, statement.value, type)
    type ??= given?.type ?? refuse('invalid-type', `${local.name} needs a type or a value`, statement.span)
    return [{ kind: 'declare', local, value: given ? initialise(scope, given, type) : initialValue(type) }]
  } finally {
    // Also after a refusal, so that its uses are not reported too.
    declare(scope.variables, statement.name, { local, type: type ?? ANY })
  }
}

function checkReturn(scope: Scope, { value, span }: Of<'return'>): Step[] {
  const { returns, multiple, name } = scope.method
  if (!value) {
    if (returns.kind !== 'none' && !multiple)
      refuse('type-mismatch', `${name} must return ${formatType(returns)}`, span)
    return [{ kind: 'return' }]
  }
  if (returns.kind === 'none') refuse('type-mismatch', `${name} returns nothing`, value.span)
  scope.uses.add('return')
  const push: Step = { kind: 'push', value: checkAs(scope, value, returns) }
  return multiple ? [push] : [push, { kind: 'return' }]
}

function checkEmit(scope: Scope, { name, args, span }: Of<'emit'>): Step[] {
  const event = scope.module.events.get(name.text) ?? unknown('event', name, scope.module.events.keys())
  const [address, data, extra] = args
  if (!address || !data || extra) refuse('wrong-arguments', 'An event takes an address and its data', span)
  return [
    write(scope, 'Runtime.Notify', [
      number(event.value),
      checkAs(scope, address, ADDRESS),
      checkAs(scope, data, event.type),
    ]),
  ]
}

function checkSwitch(scope: Scope, { value, cases, otherwise }: Of<'switch'>): Step[] {
  const subject = checkExpression(scope, value)
  const local: Local = { name: 'subject' }
  const held: Typed = { type: subject.type, value: { kind: 'local', local }, span: subject.span }
  // A case does not fall through. A `break` that ends one is the case's own, unless a loop takes it.
  const body = (block: Block): Step[] =>
    checkBlock(scope, block.at(-1)?.kind === 'break' && !scope.inLoop ? block.slice(0, -1) : block)
  if (cases.length > MAX_CASES) refuse('too-large', `A switch has at most ${MAX_CASES} cases`, value.span)
  const arms = cases.map(({ label, body: block }) => {
    const { value: condition } = checkBinary(scope, '==', held, checkExpression(scope, label), label.span)
    return { kind: 'if', condition, body: body(block), span: label.span } as const
  })
  const chain = arms.reduceRight((rest: Step[], arm) => [{ ...arm, otherwise: rest }], body(otherwise))
  return [{ kind: 'block', body: [{ kind: 'declare', local, value: settled(subject) }, ...chain] }]
}

function checkLoop(outer: Scope, { start, condition, step, body, testsFirst, span }: Of<'loop'>): Step[] {
  const scope = { ...outer, variables: new Map(outer.variables) }
  const first = start ? checkStatement(scope, start) : []
  const loop: Step = {
    kind: 'loop',
    condition: checkAs(scope, condition, BOOL),
    body: checkBlock({ ...scope, inLoop: true }, body),
    step: step ? checkStatement(scope, step) : [],
    testsFirst,
    span,
  }
  return [{ kind: 'block', body: [...first, loop] }]
}

function checkJump({ inLoop, method, uses }: Scope, { kind, span }: Of<'break' | 'continue'>): Step[] {
  if (inLoop) return [{ kind }]
  if (method.role !== 'task') refuse('misplaced', `${kind} is outside a loop`, span)
  // A task says with these whether it is to run again.
  uses.add('return')
  return [{ kind: 'push', value: constant({ type: 'Bool', value: kind === 'continue' }) }, { kind: 'return' }]
}

function checkAsm({ module, variables, uses }: Scope, { span }: Of<'asm'>): Step[] {
  for (const line of linesOf(span)) {
    const names = [...line.text.matchAll(/"[^"]*"|\$(\w+)/g)].map(([, name = '']) => name)
    const global = names.find((name) => module.globals.has(name) && !variables.has(name))
    if (global) refuse('unsupported', `The global ${global} is not supported in asm`, line.span, 'Copy it to a local')
  }
  uses.add('asm').add('return')
  return [{ kind: 'asm', span, locals: new Map([...variables].map(([name, { local }]) => [name, local])) }]
}

export function throwStep({ module }: Scope, value: Value): Step {
  const message = literalText({ value })
  if (message) module.errors.add(message)
  return { kind: 'throw', value }
}

function lower(scope: Scope, statement: Statement): Step[] {
  switch (statement.kind) {
    case 'local':
      return checkLocal(scope, statement)
    case 'assign': {
      const { target, value, compound } = statement
      const readsTarget = compound || ('target' in target && target.target.kind !== 'name')
      if (readsTarget) refuseCallsIn(target)
      const place = placeOf(scope, target)
      return place.store(checkAs(scope, value, place.type))
    }
    case 'evaluate':
      return [{ kind: 'evaluate', value: checkExpression(scope, statement.value).value }]
    case 'throw':
      return [throwStep(scope, checkAs(scope, statement.value, STRING))]
    case 'return':
      return checkReturn(scope, statement)
    case 'emit':
      return checkEmit(scope, statement)
    case 'if': {
      const condition = scope.module.file.problems.attempt(() => checkAs(scope, statement.condition, BOOL)) ?? number(0)
      return [
        {
          kind: 'if',
          condition,
          body: checkBlock(scope, statement.body),
          otherwise: checkBlock(scope, statement.otherwise),
        },
      ]
    }
    case 'switch':
      return checkSwitch(scope, statement)
    case 'loop':
      return checkLoop(scope, statement)
    case 'asm':
      return checkAsm(scope, statement)
    default:
      return checkJump(scope, statement)
  }
}

function checkStatement(scope: Scope, statement: Statement): Step[] {
  const [first, ...rest] = scope.module.file.problems.attempt(() => lower(scope, statement)) ?? []
  return first ? [statement.kind === 'loop' ? first : { ...first, span: statement.span }, ...rest] : []
}

export function checkBlock(outer: Scope, block: Block): Step[] {
  const scope = { ...outer, variables: new Map(outer.variables) }
  const leaves = (statement: Statement): boolean =>
    statement.kind === 'return'
      ? !(scope.method.multiple && statement.value)
      : ['throw', 'break', 'continue'].includes(statement.kind)
  const dead = block.some(leaves) ? block[block.findIndex(leaves) + 1] : undefined
  if (dead) scope.module.file.problems.report('error', 'unreachable', 'This can never run', dead.span)
  return block.flatMap((statement) => checkStatement(scope, statement))
}

/** Whether some steps can reach their end. */
export function canFinish(steps: readonly Step[]): boolean {
  return steps.every((step) => {
    if (step.kind === 'if') return canFinish(step.body) || canFinish(step.otherwise)
    return step.kind === 'block'
      ? canFinish(step.body)
      : step.kind !== 'return' && step.kind !== 'throw' && step.kind !== 'asm'
  })
}
