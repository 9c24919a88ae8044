// Type-checks each TypeScript block of the docs as a module in an example project, and checks links and anchors.
// Usage: check-docs.ts [page.md…]. The packages and the examples' clients must be built.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import ts from 'typescript'
import { chainPackages, packages } from './packages.js'
import { repository } from './run.js'

const docs = readdirSync(join(repository, 'docs'), { recursive: true, encoding: 'utf8' }).map((path) =>
  join(repository, 'docs', path),
)
const readmes = [repository, ...packages.map(({ folder }) => folder)].map((folder) => join(folder, 'README.md'))
const given = process.argv.slice(2).map((path) => resolve(path))
const pages = given.length > 0 ? given : [...readmes, ...docs.filter((path) => path.endsWith('.md'))]

/** The anchors that GitHub gives a page's headings. */
function anchorsIn(path: string): string[] {
  const headings = readFileSync(path, 'utf8')
    .replace(/```.*?```/gs, '')
    .matchAll(/^#+ (.*)$/gm)
  return Array.from(headings, ([, title = '']) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

const problems: string[] = []
const blocks = new Map<string, { readonly page: string; readonly line: number; readonly code: string }>()
for (const path of pages) {
  const page = relative(repository, path)
  const text = readFileSync(path, 'utf8')
  const chain = chainPackages.find(({ name }) => page.includes(name))?.name ?? 'stacks'
  for (const { 1: code = '', index } of text.matchAll(/^```ts\n(.*?)^```/gms)) {
    const line = text.slice(0, index).split('\n').length + 1
    blocks.set(join(repository, 'apps/examples', chain, `doc-${blocks.size}.ts`), { page, line, code })
  }
  for (const [, target = ''] of text.replace(/```.*?```|`[^`\n]*`/gs, '').matchAll(/\]\((?!https?:)([^)]+)/g)) {
    const [file, anchor] = target.split('#')
    const linked = file ? resolve(dirname(path), file) : path
    const found = existsSync(linked) && (anchor === undefined || anchorsIn(linked).includes(anchor))
    if (!found) problems.push(`${page}: the link to ${target} leads nowhere`)
  }
}

const options: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  skipLibCheck: true,
  types: ['node'],
}
const host = ts.createCompilerHost(options)
const { readFile } = host
host.readFile = (path) => blocks.get(path)?.code ?? readFile(path)
for (const { file, start = 0, messageText } of ts.getPreEmitDiagnostics(
  ts.createProgram([...blocks.keys()], options, host),
)) {
  const block = blocks.get(file?.fileName ?? '')
  const line = (block?.line ?? 1) + (file?.getLineAndCharacterOfPosition(start).line ?? 0)
  problems.push(`${block?.page ?? file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
}

console.log(problems.join('\n') || `${blocks.size} blocks in ${pages.length} pages type-check.`)
if (problems.length > 0) process.exitCode = 1
