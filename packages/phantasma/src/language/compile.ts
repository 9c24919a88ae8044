import { assertNoErrors, type Diagnostic, Source } from '@quoin/core/engine'
import { assembleLines, linesOf } from './assembly/assembler.js'
import { checkMethod, checkSignature } from './check/methods.js'
import { checkConstant, checkModule, createModuleScope } from './check/module.js'
import type { Checked, Method, Module } from './check/program.js'
import { resolveType } from './check/resolve-type.js'
import { declare, type FileScope, type Settings } from './check/scope.js'
import { BUILT_IN_TYPES, structType, type Type } from './check/types.js'
import { emitModule } from './emit/module.js'
import { PRELUDE, PRELUDE_PREFIX } from './libraries/prelude.js'
import { PROTOCOL } from './live-chain.js'
import { Problems, refuse } from './problems.js'
import { parse } from './syntax/parser.js'
import type { Declaration } from './syntax/tree.js'

/** The fields of a struct, with those of the structs in it. */
const MAX_STRUCT_FIELDS = 1000

function createFileScope(settings: Partial<Settings>): FileScope {
  const {
    protocol = PROTOCOL,
    nativeCheck = 'error',
    officialCheck = 'warn',
    findInterface = () => undefined,
  } = settings
  const [types, constants, modules, macros] = [new Map(BUILT_IN_TYPES), new Map(), new Map(), new Map()]
  return {
    settings: { protocol, nativeCheck, officialCheck, findInterface },
    problems: new Problems(),
    types,
    constants,
    modules,
    macros,
  }
}

let preludeMethods: readonly Method[] | undefined

function checkPrelude(): Method[] {
  const file = createFileScope({})
  const module = createModuleScope(file, 'contract', 'prelude')
  const members = parse(new Source('prelude', PRELUDE), file.problems).flatMap((each) =>
    'members' in each ? each.members : [],
  )
  const declared = members.flatMap((member) => {
    if (member.kind !== 'method') {
      module.imports.set(member.name.text, undefined)
      return []
    }
    const signature = { ...checkSignature(module, member), name: PRELUDE_PREFIX + member.name.text }
    module.methods.set(member.name.text, signature)
    return [[signature, member] as const]
  })
  const methods = declared.map(([signature, member]) => checkMethod(module, signature, member))
  assertNoErrors(file.problems.diagnostics)
  return methods
}

function prelude(): readonly Method[] {
  preludeMethods ??= checkPrelude()
  return preludeMethods
}

function typeOf(file: FileScope, declaration: Extract<Declaration, { kind: 'struct' | 'enum' }>): Type {
  const { text: name, span } = declaration.name
  if (declaration.kind === 'struct') {
    const fields = new Map<string, Type>()
    for (const field of declaration.fields) declare(fields, field.name, resolveType(file, field.type))
    const type = structType(
      name,
      [...fields].map(([field, inner]) => ({ name: field, type: inner })),
    )
    return type.weight > MAX_STRUCT_FIELDS
      ? refuse('too-large', `A struct has at most ${MAX_STRUCT_FIELDS} fields in all`, span)
      : type
  }
  const entries = new Map<string, number>()
  for (const { name: entry, value } of declaration.entries) {
    const number = value ? (/^\d+$/.test(value.text) ? Number(value.text) : Number.NaN) : entries.size
    if (!(number < 2 ** 32))
      refuse('invalid-literal', "An enum's value is a whole number of 32 bits", (value ?? entry).span)
    declare(entries, entry, number)
  }
  return { kind: 'enum', name, entries }
}

export interface Compilation {
  /** Empty if there is an error. */
  readonly modules: readonly Module[]
  /** The file's own enums and structs. */
  readonly types: readonly Type[]
  readonly diagnostics: readonly Diagnostic[]
}

/** Compiles the modules of one file, each of which may use what is declared above it. */
export function compile(source: Source, settings: Partial<Settings> = {}): Compilation {
  const file = createFileScope(settings)
  const { problems } = file
  // After an error, a module is still known to those below it, without code.
  const finish = (checked: Checked): Module =>
    emitModule(problems.errors > 0 ? { ...checked, methods: [] } : checked, prelude)
  for (const declaration of parse(source, problems)) {
    problems.attempt(() => {
      const { name } = declaration
      if ('members' in declaration) declare(file.modules, name, finish(checkModule(file, declaration, finish)))
      else if ('value' in declaration)
        declare(file.constants, name, checkConstant(createModuleScope(file, 'script', ''), declaration))
      else declare(file.types, name, typeOf(file, declaration))
    })
  }
  const types = [...file.types].filter(([name]) => !BUILT_IN_TYPES.has(name)).map(([, type]) => type)
  return { modules: problems.errors > 0 ? [] : [...file.modules.values()], types, diagnostics: problems.diagnostics }
}

/** The script for some assembly. Throws `COMPILE_FAILED`, with the line. */
export function assemble(text: string, path = 'script.asm'): Uint8Array {
  const problems = new Problems()
  const lines = linesOf({ source: new Source(path, text), start: 0, end: text.length })
  const script = problems.attempt(() => assembleLines(lines).script)
  assertNoErrors(problems.diagnostics)
  return script ?? new Uint8Array()
}
