// Compares what the built packages export with the report beside each, or with --write stores it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import ts from 'typescript'
import { packages } from './packages.js'

const declarationsOf = (source: string): string => source.replace(/\/src\/(?!.*\/src\/)(.*)\.ts$/, '/dist/$1.d.ts')
const roots = packages.flatMap(({ entries }) => Object.values(entries).map(declarationsOf))
const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, types: [] })
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

function describe(exported: ts.Symbol): string {
  const symbol = resolved(exported)
  const texts = (symbol.declarations ?? []).map((node) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    return ts.isVariableDeclaration(node) ? `const ${text}` : text.replace(/^(export |declare )+/, '')
  })
  return [...(symbol.name === exported.name ? [] : [`// as ${exported.name}`]), ...texts].join('\n')
}

const resolved = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

/** The declarations of a package that its exports name, at any depth: a change to one changes what they promise. */
function namedBy(exports: readonly ts.Symbol[], folder: string): ts.Symbol[] {
  const reached = new Set(exports.map(resolved))
  const own = reached.size
  const isTopLevel = (node: ts.Node): boolean =>
    !ts.isSourceFile(node) &&
    ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : node.parent) &&
    !relative(folder, node.getSourceFile().fileName).startsWith('..')
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined
    if (symbol && resolved(symbol).declarations?.some(isTopLevel)) reached.add(resolved(symbol))
    node.forEachChild(visit)
  }
  for (const symbol of reached) symbol.declarations?.filter(isTopLevel).forEach(visit)
  return [...reached].slice(own)
}

const byName = (a: ts.Symbol, b: ts.Symbol): number => Number(a.name > b.name) - Number(a.name < b.name)

function reportOf([specifier, source]: [string, string], folder: string): string {
  const file = program.getSourceFile(declarationsOf(source))
  if (!file) throw new Error(`${specifier} is not built`)
  const module = checker.getSymbolAtLocation(file)
  const exports = (module ? checker.getExportsOfModule(module) : []).sort(byName)
  const named = namedBy(exports, folder).sort(byName).map(describe)
  return [
    `### ${specifier}\n`,
    ...exports.map(describe),
    ...(named.length > 0 ? ['\n// Named by those', ...named] : []),
  ].join('\n')
}

for (const { name, folder, entries } of packages) {
  const path = join(folder, 'api-report.txt')
  const report = `${Object.entries(entries)
    .map((entry) => reportOf(entry, folder))
    .join('\n\n')}\n`
  if (process.argv.includes('--write')) writeFileSync(path, report)
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== report) {
    console.error(
      `The exports of @quoin/${name} changed. If that is meant, run "npm run api" and review the difference.`,
    )
    process.exitCode = 1
  }
}
