import type { OutputFile } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import {
  IndentationText,
  Project,
  QuoteKind,
  type SourceFileStructure,
  StructureKind,
  ts,
  type WriterFunction,
} from 'ts-morph'
import { byText } from '../names.js'
import { headerOf } from '../output/header.js'
import { type Layout, print, WIDTH } from './layout.js'
import type { Binding, Declaration, Module } from './module.js'
import { docComment } from './text.js'

function codeOf(declaration: Declaration): Layout {
  switch (declaration.kind) {
    case 'interface':
      return [`export interface ${declaration.name} `, declaration.members]
    case 'type':
      return [`export type ${declaration.name} = `, declaration.type, ';']
    case 'const': {
      const { name, type, value, local } = declaration
      return [`${local ? '' : 'export '}const ${name}${type ? `: ${type}` : ''} = `, value, ';']
    }
  }
}

/**
 * Declarations go to ts-morph as text. As structures they would get a hanging indent on every line after the first,
 * which could also change the contract source that a template literal holds.
 */
function paragraphOf(declarations: Declaration | readonly Declaration[]): string[] {
  const lines = [declarations].flat().flatMap((one) => [...(one.docs ? docComment(one.docs) : []), print(codeOf(one))])
  return lines.length === 0 ? [] : [`\n${lines.join('\n')}`]
}

/** One clause for each module that is named: packages first, then files, each in name order. */
function clausesOf(bindings: readonly Binding[] = []) {
  const isFile = (from: string): number => Number(from.startsWith('.'))
  const modules = [...new Set(bindings.map(({ from }) => from))].sort((a, b) => isFile(a) - isFile(b) || byText(a, b))
  return modules.map((moduleSpecifier) => {
    const taken = bindings.filter(({ from }) => from === moduleSpecifier)
    taken.sort((a, b) => byText(a.name.toLowerCase(), b.name.toLowerCase()))
    const isTypeOnly = taken.every(({ typeOnly }) => typeOnly)
    const names = taken.map(({ name, typeOnly }) => (typeOnly && !isTypeOnly ? `type ${name}` : name))
    const fits = `import type { ${names.join(', ')} } from '${moduleSpecifier}';`.length <= WIDTH
    const wrapped: WriterFunction = (writer) => writer.write(`\n${names.join(',\n')},\n`)
    return { moduleSpecifier, isTypeOnly, names: fits ? names : wrapped }
  })
}

function structureOf({ path, imports, declarations = [], reexports }: Module): Pick<SourceFileStructure, 'statements'> {
  const statements: SourceFileStructure['statements'] = [headerOf(path)]
  for (const { names, ...clause } of clausesOf(imports)) {
    statements.push({ kind: StructureKind.ImportDeclaration, ...clause, namedImports: names })
  }
  if (declarations.length > 0) statements.push(declarations.flatMap(paragraphOf).join('\n'))
  for (const { names, ...clause } of clausesOf(reexports)) {
    statements.push({ kind: StructureKind.ExportDeclaration, ...clause, namedExports: names })
  }
  return { statements }
}

/** Prints modules, and has the compiler parse them, so that a fault of the generator never reaches a user's folder. */
export function emit(modules: readonly Module[]): OutputFile[] {
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    compilerOptions: { noLib: true, noResolve: true, target: ts.ScriptTarget.ES2022 },
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, quoteKind: QuoteKind.Single },
  })
  const files = modules.map((module) => ({
    path: module.path,
    content: project.createSourceFile(module.path, structureOf(module)).getFullText(),
  }))
  const [fault] = project.getProgram().compilerObject.getSyntacticDiagnostics()
  if (fault) {
    const problem = `${fault.file.fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, ' ')}`
    throw new QuoinError('INTERNAL', `Quoin generated code that does not parse (${problem})`, {})
  }
  return files
}
