// The official compiler reads the globals that a method names when it starts, and stores those that it assigns when it
// ends. Quoin reads and stores at each use. The two differ when other code runs in between.
import type { Method } from '../check/program.js'
import type { ModuleScope } from '../check/scope.js'
import { isStorage } from '../check/types.js'
import { literalText } from '../check/values.js'
import { CONSTRUCTOR } from '../live-chain.js'
import type { Block, Expression } from '../syntax/tree.js'
import { branchesOf, type Difference, expressionsOf, nodesOf } from './difference.js'

type Call = Expression & { readonly kind: 'call' }
type Use = { readonly kind: 'read' | 'write'; readonly name: string; readonly span: Expression['span'] }
/** All that the contract's method of that name uses. */
export type Reach = (method: string) => ReadonlySet<string>
type Access = Use | Call

const TRANSFER = ['onSend', 'onReceive']
const TRIGGERS: Readonly<Record<string, readonly string[]>> = {
  transfer: TRANSFER,
  transferAll: TRANSFER,
  mint: ['onMint'],
  burn: ['onBurn'],
  infuse: ['onInfuse', ...TRANSFER],
  write: ['onWrite'],
  createSeries: ['onSeries'],
}

const rootOf = (node: Expression): Expression =>
  node.kind === 'member' || node.kind === 'index' ? rootOf(node.target) : node

function useOf(module: ModuleScope, kind: Use['kind'], node: Expression): Use[] {
  const typed = module.facts.typed.get(node)
  if (node.kind !== 'name' || !module.globals.has(node.text) || !typed) return []
  return typed.value.kind === 'local' || isStorage(typed.type) ? [] : [{ kind, name: node.text, span: node.span }]
}

/** In the order in which they may run. A loop is there twice, since its end comes before its start. */
function accessesOf(module: ModuleScope, block: Block, inLoop = false): Access[] {
  return block.flatMap((statement) => {
    const replaced = statement.kind === 'assign' && !statement.compound ? statement.target : undefined
    const own = expressionsOf(statement)
      .flatMap((expression) => nodesOf(expression))
      .flatMap((node): Access[] =>
        node.kind === 'call' ? [node] : node === replaced ? [] : useOf(module, 'read', node),
      )
    if (statement.kind === 'assign') return [...own, ...useOf(module, 'write', rootOf(statement.target))]
    if (statement.kind !== 'loop') return [...own, ...accessesOf(module, branchesOf(statement).flat(), inLoop)]
    const { start, body, step } = statement
    const round = [...own, ...accessesOf(module, step ? [...body, step] : body, true)]
    return [...accessesOf(module, start ? [start] : [], inLoop), ...round, ...(inLoop ? [] : round)]
  })
}

/** The contract's own methods that a call runs. */
function calleesOf(callee: string, { target, name, args: [first] }: Call): readonly string[] {
  if (/^(Token|NFT)\./.test(callee)) return TRIGGERS[name.text] ?? []
  if (callee === 'Call.method' && first?.kind === 'name') return [first.text]
  return target.kind === 'name' && target.text === 'this' ? [name.text] : []
}

/** What a call reaches, in the terms of a method's `uses`. */
function usesOf(module: ModuleScope, reach: Reach, call: Call): ReadonlySet<string> {
  const { typed, callees } = module.facts
  const callee = callees.get(call) ?? ''
  if (typed.get(call)?.value.kind === 'switch') return new Set(['contract'])
  if (!/^(Storage\.|Call\.interop)/.test(callee)) {
    const [first = new Set<string>(), ...others] = calleesOf(callee, call).map(reach)
    return others.length === 0 ? first : new Set([first, ...others].flatMap((uses) => [...uses]))
  }
  const texts = call.args.flatMap((arg) => typed.get(arg) ?? []).map(literalText)
  const isRead = callee === 'Storage.read' || texts[0] === 'Data.Get'
  return new Set(texts.flatMap((field) => (isRead ? [`global ${field}`] : [`global ${field}`, `assigns ${field}`])))
}

function acrossCalls(accesses: readonly Access[], uses: (call: Call) => ReadonlySet<string>): Difference[] {
  /** Until when the method holds its own copy of each global: to its last read, or to its end if it stores it. */
  const held = new Map<string, number>()
  for (const [at, access] of accesses.entries()) {
    if (access.kind === 'call') continue
    held.set(access.name, Math.max(held.get(access.name) ?? 0, access.kind === 'write' ? accesses.length : at))
  }
  const written = new Set<string>()
  const found = new Map<Call, Difference>()
  for (const [at, access] of accesses.entries()) {
    if (access.kind === 'write') written.add(access.name)
    if (access.kind !== 'call' || held.size === 0) continue
    const reached = uses(access)
    // Another contract may call this one back, or read its storage.
    const stale = [...written].find((name) => reached.has('contract') || reached.has(`global ${name}`))
    const [lost] = [...held].find(([name, until]) => until > at && reached.has(`assigns ${name}`)) ?? []
    const does = stale
      ? `stores ${stale} only when this method ends, so the code that this call runs sees its old value`
      : lost && `reads ${lost} when this method starts, and so loses the change that this call makes to it`
    if (does)
      found.set(access, { does, hint: 'Assign it in a private method, and read it in another', span: access.span })
  }
  return [...found.values()]
}

/** A constructor reads no global, and any other method reads all that it names, stored or not. */
function beforeStored(module: ModuleScope, method: Method, accesses: readonly Access[]): Difference[] {
  const firstUses = new Map(
    accesses.toReversed().flatMap((use) => (use.kind === 'call' ? [] : [[use.name, use] as const])),
  )
  const hasConstructor = module.methods.has(CONSTRUCTOR)
  return [...firstUses.values()].flatMap(({ kind, name, span }): Difference[] => {
    if (method.role === 'constructor')
      return kind === 'read'
        ? [{ does: `gives ${name} no value before it is assigned`, hint: 'Assign it first', span }]
        : []
    const hasNoDefault = ['struct', 'array', 'hash'].includes(module.globals.get(name)?.type.kind ?? '')
    const does = `reads ${name} when this method starts, which fails while it was never stored`
    return hasNoDefault && !hasConstructor && kind === 'write'
      ? [{ does, hint: 'Assign it in a constructor', span }]
      : []
  })
}

export function globalDifferences(module: ModuleScope, reach: Reach, method: Method, body: Block): Difference[] {
  const accesses = accessesOf(module, body)
  return [...beforeStored(module, method, accesses), ...acrossCalls(accesses, (call) => usesOf(module, reach, call))]
}
