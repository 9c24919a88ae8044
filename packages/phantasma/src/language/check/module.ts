import { contractAddress } from '@quoin/serialization/phantasma/internal'
import { libraryNames } from '../libraries/index.js'
import { contractNameProblem, NFT_PROPERTIES, symbolProblem } from '../live-chain.js'
import { reportDifferences } from '../official/index.js'
import { refuse } from '../problems.js'
import type { ConstantSyntax, Member, MethodSyntax, ModuleSyntax, Name } from '../syntax/tree.js'
import { checkEvent } from './events.js'
import { checkAs } from './expressions.js'
import { addressLiteral } from './literals.js'
import { checkMethod, checkSignature, reachAmong } from './methods.js'
import type { Checked, Constant, Method, Module, Signature } from './program.js'
import { resolveAnyType, resolveType } from './resolve-type.js'
import { declare, type FileScope, type ModuleScope, unknown, warn } from './scope.js'
import { ANY, isStorage, NONE, NUMBER, STRING, type Type } from './types.js'
import { text } from './values.js'

export function createModuleScope(
  file: FileScope,
  kind: ModuleScope['kind'],
  name: string,
  parent?: ModuleScope,
  types: readonly Type[] = [],
): ModuleScope {
  const [rom = ANY, ram = ANY] = types
  return {
    file,
    kind,
    name,
    owner: parent?.name ?? name,
    implicits: new Map(parent ? Object.entries({ _seriesID: NUMBER, _mintID: NUMBER, _ROM: rom, _RAM: ram }) : []),
    constants: new Map(parent?.constants ?? file.constants),
    globals: new Map(),
    events: new Map(),
    methods: new Map(),
    imports: new Map(parent?.imports),
    nfts: new Map(),
    errors: new Set(),
    calls: new Set(),
    facts: { typed: new Map(), callees: new Map() },
  }
}

export function checkConstant(
  module: ModuleScope,
  { name, type: syntax, value: expression, docs }: ConstantSyntax,
): Constant {
  const type = resolveType(module.file, syntax)
  const method: Signature = {
    name: name.text,
    role: 'private',
    parameters: [],
    returns: NONE,
    multiple: false,
    docs,
    span: name.span,
  }
  const checked = checkAs({ module, method, uses: new Set(), variables: new Map(), inLoop: false }, expression, type)
  // An address or a hash is a literal that goes through its constructor.
  const value = checked.kind === 'interop' && checked.name.endsWith('()') ? checked.args[0] : checked
  if (value?.kind !== 'constant')
    refuse('not-constant', 'Expected a value that is known when compiling', expression.span)
  return { name: name.text, type, value: value.value, docs }
}

function checkImport({ file, imports, kind }: ModuleScope, name: Name): void {
  if (libraryNames().includes(name.text)) {
    if (name.text === 'Format' && kind !== 'description')
      refuse('misplaced', 'Only a description can import Format', name.span)
    imports.set(name.text, undefined)
  } else
    imports.set(
      name.text.split('.').at(-1) ?? '',
      file.settings.findInterface(name) ?? unknown('library or .abi file', name, libraryNames()),
    )
}

function declareMember(module: ModuleScope, member: Exclude<Member, MethodSyntax | ModuleSyntax>): void {
  const { name, docs } = member
  if (member.kind === 'import') checkImport(module, name)
  else if (member.kind === 'const') declare(module.constants, name, checkConstant(module, member))
  else if (member.kind === 'event') declare(module.events, name, checkEvent(module, member))
  else if (member.kind === 'register')
    refuse(
      'unsupported',
      'register variables are not supported: a call has registers of its own',
      name.span,
      'Use a global',
    )
  else if (module.kind !== 'contract' && module.kind !== 'token')
    refuse('misplaced', `A ${module.kind} has no storage`, name.span)
  else declare(module.globals, name, { name: name.text, type: resolveAnyType(module.file, member.type), docs })
}

function checkConstructor(module: ModuleScope, methods: readonly Method[]): void {
  const found = methods.find(({ role }) => role === 'constructor')
  if (!found) return
  const uses = reachAmong(methods)(found)
  for (const { name, type } of module.globals.values()) {
    if (isStorage(type) || uses.has(`assigns ${name}`) || uses.has(`global ${name}`)) continue
    module.file.problems.report(
      'error',
      'unassigned-global',
      `The global ${name} is not assigned in the constructor`,
      found.span,
    )
  }
}

const TOKEN_PROPERTIES: Readonly<Record<string, Type>> = {
  getName: STRING,
  getSymbol: STRING,
  getMaxSupply: NUMBER,
  getDecimals: NUMBER,
}

/** The chain reads a token's properties before it exists. It needs `getSymbol`, which is added where missing. */
function completeToken(module: ModuleScope, methods: readonly Method[], { span }: Name): Method[] {
  for (const method of methods) {
    const type = /^get/.test(method.name) ? TOKEN_PROPERTIES[method.name] : undefined
    if (type && type.kind !== method.returns.kind)
      refuse('type-mismatch', `${method.name} must return ${type.kind}`, method.span)
    const global = [...method.uses].find((use) => use.startsWith('global '))
    if (global && (type || (method.role === 'property' && method.name.startsWith('is')))) {
      refuse('misplaced', `${method.name} is read before the token exists, so it cannot use the ${global}`, method.span)
    }
  }
  const has = (name: string): boolean => methods.some((method) => method.name === name)
  if (!has('getName')) refuse('missing-property', `The token ${module.name} has no property name`, span)
  if (!has('onMint'))
    warn({ module }, 'missing-trigger', 'The chain refuses to create a token without the trigger onMint', span)
  if (has('getSymbol')) return []
  const body = [{ kind: 'push', value: text(module.name) }] as const
  return [
    {
      name: 'getSymbol',
      role: 'property',
      parameters: [],
      returns: STRING,
      multiple: false,
      docs: undefined,
      span,
      locals: [],
      body,
      uses: new Set(),
    },
  ]
}

function registerMacros(
  { file, name, kind }: ModuleScope,
  methods: readonly Method[],
  members: readonly MethodSyntax[],
): void {
  const define = (suffix: string, macro: Parameters<typeof file.macros.set>[1]): unknown =>
    file.macros.set(`${name}_${suffix}`.toUpperCase(), macro)
  define('address', addressLiteral(contractAddress(name)))
  if (kind === 'token') define('symbol', { type: STRING, value: text(name) })
  for (const {
    role,
    span,
    returns,
    body: [first],
  } of methods) {
    const property = members.find((member) => member.name.span === span)?.name.text
    if (role === 'property' && property && first?.kind === 'push' && first.value.kind === 'constant')
      define(property, { type: returns, value: first.value })
  }
}

/** Checks a module. `finish` compiles the NFTs in it, whose bytes its own code holds. */
export function checkModule(
  file: FileScope,
  syntax: ModuleSyntax,
  finish: (checked: Checked) => Module,
  parent?: ModuleScope,
): Checked {
  const { kind, name, docs, members } = syntax
  const { problems } = file
  const problem =
    kind === 'contract' ? contractNameProblem(name.text) : kind === 'token' ? symbolProblem(name.text) : undefined
  if (problem) problems.report('error', 'invalid-name', `The chain refuses ${name.text}: ${problem}`, name.span)
  if (kind === 'nft' && (parent?.kind !== 'token' || syntax.types.length !== 2))
    refuse('misplaced', 'Expected nft name<rom, ram> inside a token', name.span)
  const module = createModuleScope(
    file,
    kind,
    name.text,
    parent,
    syntax.types.map((type) => resolveType(file, type)),
  )

  const declared: [Signature, MethodSyntax][] = []
  const taken = new Map<string, unknown>()
  for (const member of members) {
    problems.attempt(() => {
      if ('members' in member)
        return declare(module.nfts, member.name, finish(checkModule(file, member, finish, module)))
      if (member.kind !== 'method') return declareMember(module, member)
      const signature = checkSignature(module, member)
      // The chain finds a method without regard to case.
      declare(taken, { ...member.name, text: signature.name.toLowerCase() }, member)
      module.methods.set(member.name.text, signature).set(signature.name, signature)
      return declared.push([signature, member])
    })
  }
  const errors = problems.errors
  const methods = declared.flatMap(
    ([signature, member]) => problems.attempt(() => checkMethod(module, signature, member)) ?? [],
  )
  if (errors === problems.errors) {
    checkConstructor(module, methods)
    reportDifferences(
      module,
      methods,
      declared.map(([, member]) => member.body),
    )
    if (kind === 'token') methods.push(...completeToken(module, methods, name))
    if (methods.length === 0 && (kind === 'script' || kind === 'description'))
      refuse('missing-code', `${name.text} has no code()`, name.span)
    const lacking = kind === 'nft' ? NFT_PROPERTIES.filter((each) => !module.methods.has(each)) : []
    if (lacking.length > 0)
      warn({ module }, 'missing-property', `The chain refuses a series without ${lacking.join(', ')}`, name.span)
  }
  if (!parent)
    registerMacros(
      module,
      methods,
      declared.map(([, member]) => member),
    )
  return {
    kind,
    name: name.text,
    docs,
    span: name.span,
    methods,
    globals: [...module.globals.values()],
    events: [...module.events.values()],
    constants: [...module.constants.values()],
    errors: [...module.errors],
    calls: [...module.calls],
    nfts: [...module.nfts.values()],
  }
}
