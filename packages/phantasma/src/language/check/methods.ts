import { CONSTRUCTOR, methodNameProblem } from '../live-chain.js'
import { refuse } from '../problems.js'
import type { MethodSyntax } from '../syntax/tree.js'
import { write } from './assignment.js'
import { TOKEN_ID } from './expressions.js'
import type { Method, Signature, Step, Value } from './program.js'
import { resolveType } from './resolve-type.js'
import { declare, type ModuleScope, type Scope, unknown, warn } from './scope.js'
import { canFinish, checkBlock } from './statements.js'
import { BOOL, formatType, isStorage, NONE, NUMBER, vmTypeOf } from './types.js'
import { castTo, interop, number, op, restore, text } from './values.js'

const TRANSFER = ['address', 'address', 'string', 'number']
const SHARED_TRIGGERS = {
  onMint: TRANSFER,
  onBurn: TRANSFER,
  onSend: TRANSFER,
  onReceive: TRANSFER,
  onUpgrade: ['address'],
  onKill: ['address'],
  onMigrate: ['address', 'address'],
}
const TRIGGERS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  contract: { ...SHARED_TRIGGERS, onWitness: ['address'] },
  token: {
    ...SHARED_TRIGGERS,
    onInfuse: TRANSFER,
    onAttach: ['address'],
    onSeries: ['address'],
    onWrite: ['address', 'any'],
  },
}

function nameOf({ role, name: { text: name } }: MethodSyntax): string {
  if (role === 'constructor') return CONSTRUCTOR
  if (role === 'trigger') return name.startsWith('on') ? name : `on${name}`
  return role !== 'property' || /^is[^a-z]/.test(name) ? name : `get${name.charAt(0).toUpperCase()}${name.slice(1)}`
}

function expectedParameters(module: ModuleScope, { role, name, span }: Signature): readonly string[] | undefined {
  if (role === 'constructor') return ['address']
  if (role === 'task') return []
  if (role === 'code') return module.kind === 'description' ? ['address', 'any'] : undefined
  if (role !== 'trigger') return undefined
  const triggers = TRIGGERS[module.kind] ?? {}
  return triggers[name] ?? unknown(`trigger of a ${module.kind} named`, { text: name, span }, Object.keys(triggers))
}

export function checkSignature(module: ModuleScope, syntax: MethodSyntax): Signature {
  const {
    role,
    multiple,
    docs,
    name: { span },
  } = syntax
  if ((role === 'code') !== (module.kind === 'script' || module.kind === 'description')) {
    refuse(
      'misplaced',
      role === 'code' ? 'Only a script or a description has code()' : `A ${module.kind} has no methods, only code()`,
      span,
    )
  }
  const parameters = syntax.parameters.map(({ name, type }) => ({
    name: name.text,
    type: resolveType(module.file, type),
  }))
  const returns = role === 'task' ? BOOL : syntax.returns ? resolveType(module.file, syntax.returns, true) : NONE
  const signature = { name: nameOf(syntax), role, parameters, returns, multiple, docs, span }
  const expected = expectedParameters(module, signature)
  const differs = (kind: string, index: number): boolean => kind !== 'any' && kind !== parameters[index]?.type.kind
  if (expected && (expected.length !== parameters.length || expected.some(differs))) {
    refuse('wrong-arguments', `${syntax.name.text} must take (${expected.join(', ')})`, span)
  }
  const problem =
    methodNameProblem(signature.name, vmTypeOf(returns)) ??
    (role === 'constructor' && returns.kind !== 'none' ? 'it returns nothing' : undefined)
  return problem ? refuse('invalid-name', `The chain refuses ${signature.name}: ${problem}`, span) : signature
}

/** A constructor refuses an older chain, and starts its collections empty. */
function prologue(scope: Scope): Step[] {
  const { protocol } = scope.module.file.settings
  const condition = op('LT', interop('Runtime.Version', []), number(protocol))
  const collections = [...scope.module.globals.values()].filter(({ type }) => isStorage(type))
  return [
    {
      kind: 'if',
      condition,
      body: [{ kind: 'throw', value: text(`This contract needs protocol ${protocol} or later`) }],
      otherwise: [],
    },
    ...collections.map(({ name, type }) =>
      write(scope, type.kind === 'storage_map' ? 'Map.Clear' : 'List.Clear', [text(name)]),
    ),
  ]
}

export function checkMethod(module: ModuleScope, method: Signature, syntax: MethodSyntax): Method {
  const scope: Scope = { module, method, uses: new Set(), variables: new Map(), inLoop: false }
  if (module.kind === 'nft') scope.variables.set(TOKEN_ID, { local: { name: TOKEN_ID }, type: NUMBER })
  syntax.parameters.forEach(({ name }, index) => {
    declare(scope.variables, name, { local: { name: name.text }, type: method.parameters[index]?.type ?? NONE })
  })
  // A caller may pass an address as bytes or text, and a number as text.
  const conversions = [...scope.variables.values()].flatMap(({ local, type }): Step[] => {
    const given: Value = { kind: 'local', local }
    const numeric = type.kind === 'number' || type.kind === 'decimal'
    const value = numeric ? castTo('Number', given) : type.kind === 'array' ? given : restore(type, given)
    return value === given ? [] : [{ kind: 'assign', local, value }]
  })
  const errors = module.file.problems.errors
  const body = [
    ...conversions,
    ...(method.role === 'constructor' ? prologue(scope) : []),
    ...checkBlock(scope, syntax.body),
  ]
  if (method.returns.kind !== 'none' && !method.multiple && errors === module.file.problems.errors && canFinish(body)) {
    const message = `${method.name} can end without returning ${formatType(method.returns)}`
    if (!scope.uses.has('return')) refuse('missing-return', message, method.span)
    warn(scope, 'missing-return', message, method.span)
    // Its caller would otherwise take whatever is on the stack.
    body.push({ kind: 'throw', value: text(`${method.name} ended without a result`) })
  }
  return { ...method, locals: [...scope.variables.values()].map(({ local }) => local), body, uses: scope.uses }
}

/** Gives all that a method uses, itself or through those of `methods` that it calls. */
export function reachAmong(methods: readonly Method[]): (method: Method) => ReadonlySet<string> {
  const byUse = new Map(methods.map((method) => [`this.${method.name}`, method]))
  const known = new Map<Method, ReadonlySet<string>>()
  return (method) => {
    const cached = known.get(method)
    if (cached) return cached
    const uses = new Set(method.uses)
    for (const use of uses) for (const more of byUse.get(use)?.uses ?? []) uses.add(more)
    known.set(method, uses)
    return uses
  }
}
