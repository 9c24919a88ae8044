// Compares what the built packages export with the report beside each, or with --write stores it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { packages } from './packages.js'

const declarationsOf = (source: string): string => source.replace(/\/src\/(?!.*\/src\/)(.*)\.ts$/, '/dist/$1.d.ts')
const roots = packages.flatMap(({ entries }) => Object.values(entries).map(declarationsOf))
const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, types: [] })
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

function describe(exported: ts.Symbol): string {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
  const texts = (symbol.declarations ?? []).map((node) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    return ts.isVariableDeclaration(node) ? `const ${text}` : text.replace(/^(export |declare )+/, '')
  })
  return [...(symbol.name === exported.name ? [] : [`// as ${exported.name}`]), ...texts].join('\n')
}

function reportOf([specifier, source]: [string, string]): string {
  const file = program.getSourceFile(declarationsOf(source))
  if (!file) throw new Error(`${specifier} is not built`)
  const module = checker.getSymbolAtLocation(file)
  const exports = (module ? checker.getExportsOfModule(module) : []).sort((a, b) => (a.name < b.name ? -1 : 1))
  return [`### ${specifier}\n`, ...exports.map(describe)].join('\n')
}

for (const { name, folder, entries } of packages) {
  const path = join(folder, 'api-report.txt')
  const report = `${Object.entries(entries).map(reportOf).join('\n\n')}\n`
  if (process.argv.includes('--write')) writeFileSync(path, report)
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== report) {
    console.error(
      `The exports of @quoin/${name} changed. If that is meant, run "npm run api" and review the difference.`,
    )
    process.exitCode = 1
  }
}
