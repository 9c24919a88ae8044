import { refuse } from '@quoin/core/engine'
import { toGtv } from '../../vm/gtv.js'
import { invoke } from '../../vm/invoke.js'
import { type Closure, GtvValue, type Value } from '../../vm/values.js'
import type { Routine } from '../app.js'
import { builtinsNamed, membersOf } from '../builtins.js'
import { mirrorOf } from '../resolve-type.js'
import { typeMeant } from '../scope.js'
import type { NodeOf } from '../syntax/tree.js'
import { present, simple, type Type, UNIT } from '../types.js'
import { apply, assign, type Callable, construct, evaluateInto, matchAttributes } from './arguments.js'
import type { Body } from './body.js'
import { type Code, mismatch, runOf } from './code.js'
import { collectionConstructor, describeModule, intrinsic, meta } from './intrinsics.js'
import { callLibrary } from './library-calls.js'
import { fieldOf, member, unknownMember, unlessNull } from './members.js'
import {
  asValue,
  attributeOwner,
  dollar,
  memberReference,
  type Reference,
  readLocal,
  reference,
  staticOwner,
} from './names.js'

type Call = NodeOf<'call'>

function callableOf(body: Body, routine: Routine, node: Call): Callable {
  const { name } = routine
  const parameters = routine.parameters()
  if (body.kind === 'constant') refuse('not-allowed', 'A constant can call only pure library functions', node.span)
  if (routine.kind !== 'operation') {
    const call: Closure['call'] = (context, args) => invoke(context, routine, args)
    return { name, parameters, result: routine.result(), prepare: () => call }
  }
  if (!body.inTest) refuse('not-allowed', 'Only a test module can call an operation', node.span)
  // Calling an operation does not run it: it gives a value that a test can put in a transaction.
  const call: Closure['call'] = (_, args) => [
    routine.mount,
    parameters.map(({ type }, index) => new GtvValue(toGtv(type, args[index]))),
  ]
  return { name, parameters, result: simple('rell.test.op'), prepare: () => call }
}

function callValue(body: Body, callee: Code, node: Call): Code {
  const { type } = callee
  if (type.kind !== 'function') mismatch(callee, 'a function')
  const closure = runOf<Closure>(callee)
  const parameters = type.parameters.map((parameter, index) => ({ name: `argument ${index + 1}`, type: parameter }))
  return apply(
    body,
    { name: type.name, parameters, result: type.result, prepare: (frame) => closure(frame).call },
    node.args,
    node.span,
  )
}

/** The methods whose types no signature can state. */
function structuralMethod(body: Body, base: Code, name: string, { args, span }: Call): Code | undefined {
  const { type } = base
  if (type.kind === 'struct' && name === 'copy') {
    if (args.some((arg) => arg.name === undefined))
      refuse('wrong-arguments', "'copy' takes its arguments by name", span)
    const assigned = matchAttributes(body, type.attributes(), args).map(assign)
    return { type, span, run: (frame) => evaluateInto([...runOf<Value[]>(base)(frame)], assigned, frame) }
  }
  if (args.length > 0) return undefined
  if (type.kind === 'struct' && type.mirror && name === (type.mirror.mutable ? 'to_immutable' : 'to_mutable')) {
    return {
      type: mirrorOf(type.mirror.of, !type.mirror.mutable),
      span,
      run: (frame) => [...runOf<Value[]>(base)(frame)],
    }
  }
  if ((type.kind !== 'entity' && type.kind !== 'object') || (name !== 'to_struct' && name !== 'to_mutable_struct'))
    return undefined
  const rowid = runOf<bigint>(base)
  return {
    type: mirrorOf(type, name !== 'to_struct'),
    span,
    run: (frame) => frame.context.environment.database.table(type).row(rowid(frame)),
  }
}

function callMethod(body: Body, base: Code, callee: NodeOf<'member'>, node: Call, hint: Type | undefined): Code {
  const { name } = callee
  if (callee.safe)
    return unlessNull(body, base, (found) => callMethod(body, found, { ...callee, safe: false }, node, hint))
  const field = fieldOf(base.type, name)
  const overloads = membersOf(base.type, '#', name)
  if (field && (overloads.length === 0 || present(field.type).kind === 'function'))
    return callValue(body, member(body, base, callee), node)
  const structural = structuralMethod(body, base, name, node)
  if (structural) return structural
  if (overloads.length === 0 || base.type.kind === 'nullable') unknownMember(base, callee)
  const code = callLibrary(body, overloads, base.type, base, node, hint)
  return name === 'to_gtv' || name === 'to_gtv_pretty'
    ? { ...code, encodes: { type: base.type, pretty: name !== 'to_gtv' } }
    : code
}

function callType(body: Body, type: Type, node: Call, hint: Type | undefined): Code {
  if (type.kind === 'rell.meta') return meta(body, node)
  if (type.kind === 'list' || type.kind === 'set' || type.kind === 'map')
    return collectionConstructor(body, type.kind, node, type, hint)
  if (type.kind === 'struct') {
    const matched = matchAttributes(body, type.attributes(), node.args)
    const run = construct(type.attributes(), matched, node.span)
    if (body.kind === 'constant' && matched.length < type.attributes().length)
      refuse('not-allowed', "A constant cannot use an attribute's default", node.span)
    return { type, span: node.span, run }
  }
  const overloads = builtinsNamed(type.kind)
  if (overloads.length === 0)
    refuse(
      'not-callable',
      `${type.name} has no constructor`,
      node.span,
      type.kind === 'entity' ? "Use 'create'" : undefined,
    )
  return callLibrary(body, overloads, type, undefined, node, hint)
}

function callReference(body: Body, callee: Reference, node: Call, hint: Type | undefined): Code {
  switch (callee.kind) {
    case 'function':
    case 'query':
    case 'operation':
      return apply(body, callableOf(body, callee, node), node.args, node.span)
    case 'builtin':
      return intrinsic(body, callee.name, node) ?? callLibrary(body, callee.overloads, UNIT, undefined, node, hint)
    case 'static':
      return callLibrary(body, membersOf(callee.owner, '.', callee.name.name), callee.owner, undefined, node, hint)
    case 'generic':
      return collectionConstructor(body, callee.name, node, undefined, hint)
    case 'type':
    case 'builtin-type':
      return callType(body, typeMeant(callee) ?? UNIT, node, hint)
    default:
      return callValue(body, asValue(body, callee, node.callee.span), node)
  }
}

export function call(body: Body, node: Call, hint: Type | undefined): Code {
  const { callee } = node
  if (callee.kind === 'attribute') {
    const owner = attributeOwner(body, callee) ?? body.ats.at(-1)?.variables[0]?.local
    const base = owner ? readLocal(body, owner, callee.span) : dollar(body, callee)
    return callMethod(body, base, { ...callee, kind: 'member', base: callee, safe: false }, node, hint)
  }
  if (callee.kind !== 'member') return callReference(body, reference(body, callee, 'call'), node, hint)
  const base = reference(body, callee.base, 'owner')
  if (staticOwner(base)?.kind === 'rell.meta' && callee.name === 'current_module' && node.args.length === 0)
    return describeModule(body.site.module, node)
  if (base.kind === 'namespace' || staticOwner(base))
    return callReference(body, memberReference(body, base, callee, 'call'), node, hint)
  return callMethod(body, asValue(body, base, callee.base.span), callee, node, hint)
}
