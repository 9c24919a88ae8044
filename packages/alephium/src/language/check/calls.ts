import { constantInstruction, type Instruction } from '@quoin/serialization/ralph/internal'
import { builtInHint, findBuiltIn, isCreation } from '../builtins/table.js'
import { didYouMean, reject } from '../report.js'
import type { LinkedFunction, Unit } from '../resolve/link.js'
import { selectorOf, stdIdField } from '../resolve/program.js'
import {
  mutabilityOf,
  SCALARS,
  sameTypes,
  showTypes,
  sizeOf,
  type Type,
  totalSize,
  tupleOf,
  VOID,
} from '../resolve/types.js'
import type { Call, Expression, Name } from '../syntax/tree.js'
import { type Node, type Part, sequence, typesOf } from './checked.js'
import { type Context, unitNamed } from './context.js'
import { checkAll, checkExpression, checkTyped, isBare } from './expressions.js'
import { checkMapCall } from './maps.js'

const MISMATCH = 'type-mismatch'
const ENCODE_FIELDS = 'encodeFields!'

/** A call that is being checked. */
interface Site {
  readonly context: Context
  readonly call: Call
  readonly approvals: readonly Part[]
  readonly asStatement: boolean
}

const count = (value: number): Instruction => constantInstruction({ type: 'U256', value: BigInt(value) })

function checkApprovals(context: Context, { approvals }: Call): Part[] {
  return approvals.flatMap(({ from, amounts }): Part[] => [
    checkTyped(context, from, SCALARS.Address, 'The one who approves'),
    ...amounts.slice(1).map(() => 'Dup' as const),
    ...amounts.flatMap((written): Part[] => {
      const token = checkExpression(context, written.token)
      const amount = checkExpression(context, written.amount)
      if (token.type.kind !== 'ByteVec' || amount.type.kind !== 'U256') {
        reject(MISMATCH, `An approval is ByteVec: U256, not ${token.type.name}: ${amount.type.name}`, written.token)
      }
      return written.token.kind === 'alph' ? [amount, 'ApproveAlph'] : [token, amount, 'ApproveToken']
    }),
  ])
}

/** Braces must stand exactly where the callee takes approved assets. Creating a contract works either way. */
function checkBraces({ context, call }: Site, needed: boolean): void {
  const name = call.name.text
  if (needed === call.approvals.length > 0 || isCreation(name)) return
  if (needed) {
    const hint = `Approve them in braces: \`${name}{payer -> ALPH: amount}(…)\``
    context.late('approval', `\`${name}\` uses approved assets, but is given none`, call, hint)
  } else {
    const hint = 'Remove the braces, or give it `@using(preapprovedAssets = true)`'
    context.late('approval', `\`${name}\` does not use approved assets`, call, hint)
  }
}

function wrongArguments(call: Call, takes: string, args: readonly Node[]): never {
  return reject(MISMATCH, `\`${call.name.text}\` takes ${takes}, not ${showTypes(typesOf(args))}`, call)
}

function checkArguments(call: Call, args: readonly Node[], inputs: readonly Type[]): void {
  if (!sameTypes(typesOf(args), inputs)) wrongArguments(call, showTypes(inputs), args)
}

/** How many values a call leaves that nobody takes. */
function dropped({ context, call, asStatement }: Site, owner: string, result: Type): number {
  if (!asStatement) return 0
  if (result.kind !== 'void' && result.kind !== 'never' && !(context.repeated && context.branches > 0)) {
    context.shared.warnings.add('unused-result', owner, call.name)
  }
  return sizeOf(result)
}

function finish(site: Site, owner: string, result: Type, parts: readonly Part[]): Node {
  const pops = new Array<Part>(dropped(site, owner, result)).fill('Pop')
  return sequence(site.call, site.asStatement ? VOID : result, [...parts, ...pops])
}

function functionOf(unit: Unit, name: Name): LinkedFunction {
  const found = unit.functions.get(name.text)
  if (found) return found
  const isBuiltIn = findBuiltIn(`${name.text}!`, false) !== undefined
  const hint = isBuiltIn
    ? `A built-in ends in \`!\`: \`${name.text}!\``
    : (builtInHint(name.text, false) ?? didYouMean(name.text, () => unit.functions.keys()))
  return reject('unknown-function', `\`${unit.name}\` has no function \`${name.text}\``, name, hint)
}

function builtInCall(site: Site): Node {
  const { context, call } = site
  const { name } = call
  const { unit } = context.shared
  const builtIn = findBuiltIn(name.text, unit.kind === 'asset-script')
  if (!builtIn) {
    const where = unit.kind === 'asset-script' ? ' in an asset script' : ''
    reject('unknown-function', `There is no built-in \`${name.text}\`${where}`, name, builtInHint(name.text, true))
  }
  if (builtIn.only === 'test' && !context.test) reject('test-only', `\`${name.text}\` works only in a test`, call)
  const args = checkAll(context, call.args)
  if (builtIn.only === 'function' && context.test) {
    reject('test-only', `\`${name.text}\` does not work in a test`, call, 'Use `testCheck!`')
  }
  const self: Type = { kind: 'contract', name: context.first.self, range: name }
  const use = builtIn.apply({ args, written: call.args, self }) ?? wrongArguments(call, builtIn.takes, args)
  const code = builtIn.failsWithCode ? call.args.at(-1) : undefined
  if (code?.kind === 'member' || code?.kind === 'variable') context.shared.errorCodes.add(code.name.text)
  if (!use.ignoresBraces) checkBraces(site, builtIn.approved === true)
  return finish(site, unit.name, use.result, use.ignoresBraces ? use.parts : [...site.approvals, ...use.parts])
}

function localCall(site: Site): Node {
  const { context, call, approvals } = site
  const { unit } = context.shared
  const callee = functionOf(unit, call.name)
  const args = checkAll(context, call.args)
  const { inputs, result } = context.signature(callee)
  checkArguments(call, args, inputs)
  // An asset script is only ever compiled with its inline calls expanded, and an expansion has no use for braces.
  if (!callee.syntax.inline || (unit.kind !== 'asset-script' && !context.test)) {
    checkBraces(site, callee.syntax.usage.preapprovedAssets)
  }
  const { at, end } = call
  const bare = call.args.map(isBare)
  const type = site.asStatement ? VOID : result
  const { scope } = context
  return {
    kind: 'call',
    at,
    end,
    type,
    callee,
    approvals,
    args,
    bare,
    dropped: dropped(site, unit.name, result),
    scope,
  }
}

function externalCall(site: Site, written: Expression): Node {
  const { context, call, asStatement } = site
  const object = checkExpression(context, written)
  const { type } = object
  if (type.kind !== 'contract') {
    const hint = type.kind === 'ByteVec' ? 'Make a contract of an id with `Name(id)`' : undefined
    reject(MISMATCH, `\`${call.name.text}\` is called on ${type.name}, which is not a contract`, written, hint)
  }
  const target = unitNamed(context.shared.program, type.name, type.range)
  if (call.name.text === ENCODE_FIELDS) {
    reject(
      'unknown-function',
      `\`${ENCODE_FIELDS}\` is called on a type`,
      call.name,
      `Write \`${type.name}.${ENCODE_FIELDS}\``,
    )
  }
  const callee = functionOf(target, call.name)
  context.shared.partners.add(target.name)
  if (!context.repeated || (asStatement && context.branches === 0)) {
    context.effects.externalCalls.add(`${target.name}.${call.name.text}`)
    context.effects.callsInterface ||= target.kind === 'interface'
  }
  const args = checkAll(context, call.args)
  const signature = context.signature(callee)
  checkArguments(call, args, signature.inputs)
  checkBraces(site, callee.syntax.usage.preapprovedAssets)
  if (!callee.syntax.isPublic) {
    // The node points at the contract's type, which may stand far from the call.
    const hint = () => `Make it \`pub\`, or remove the call at ${context.shared.report.lineOf(call.name)}`
    context.late('private-function', `\`${target.name}.${call.name.text}\` is private`, type.range, hint)
  }
  const jump: Instruction =
    target.kind === 'interface' && callee.bySelector
      ? { op: 'CallExternalBySelector', selector: selectorOf(context.shared.program.globals, callee.syntax) }
      : { op: 'CallExternal', index: callee.index & 0xff }
  const lengths = [count(totalSize(signature.inputs)), count(sizeOf(signature.result))]
  return finish(site, target.name, signature.result, [...site.approvals, ...args, ...lengths, object, jump])
}

/** `Contract.encodeFields!(…)`, which gives the encoded immutable and mutable fields. */
function staticCall(site: Site, owner: Name): Node {
  const { context, call } = site
  const { program, unit } = context.shared
  const target = unitNamed(program, owner.text, owner)
  if (call.name.text !== ENCODE_FIELDS || (target.kind !== 'contract' && target.kind !== 'abstract')) {
    functionOf(target, call.name)
    const hint = `Call it on a contract: \`${owner.text}(id).${call.name.text}(…)\``
    reject('unknown-function', `\`${call.name.text}\` cannot be called on a type`, call.name, hint)
  }
  const args = checkAll(context, call.args)
  const fields = target.fields.map(({ type, mutable }) => ({ type: program.globals.type(type), mutable }))
  const inputs = fields.map(({ type }) => type)
  checkArguments(call, args, inputs)
  checkBraces(site, false)
  context.shared.partners.add(target.name)
  const mutability = fields.flatMap(({ type, mutable }) => mutabilityOf(type, mutable))
  const mutable = mutability.filter(Boolean).length
  const hidden: Part[] = target.stdId === undefined ? [] : [{ op: 'BytesConst', value: stdIdField(target.stdId) }]
  const encode = (length: number): Part[] => [{ op: 'U256Const', value: BigInt(length) }, 'Encode']
  const type = tupleOf([SCALARS.ByteVec, SCALARS.ByteVec], call)
  const encoding: Node = {
    kind: 'fields',
    at: call.at,
    end: call.end,
    type,
    args,
    mutability,
    afterImmutable: [...hidden, ...encode(mutability.length - mutable + hidden.length)],
    afterMutable: encode(mutable),
    afterThawed: target === unit ? [...hidden, ...encode(mutability.length + hidden.length)] : undefined,
  }
  return finish(site, target.name, type, [encoding])
}

export function checkCall(context: Context, call: Call, asStatement: boolean): Node {
  const onMap = checkMapCall(context, call, asStatement)
  if (onMap) return onMap
  const site = { context, call, approvals: checkApprovals(context, call), asStatement }
  if (call.object) return externalCall(site, call.object)
  if (call.owner) return staticCall(site, call.owner)
  context.effects.calls.add(call.name.text)
  return call.name.text.endsWith('!') ? builtInCall(site) : localCall(site)
}
