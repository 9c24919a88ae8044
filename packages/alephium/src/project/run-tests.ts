import { codeFrame, type Diagnostic, type Files, type TestResult } from '@quoin/core/engine'
import type { Range, Report } from '../language/index.js'
import { compileLayout, diagnosticsOf } from './from-sources.js'
import { layoutOf } from './layout.js'
import { nameFrom } from './source-map.js'
import { type TestFailure, type TestRun, TestRunner } from './test-runner.js'

function explain(report: Report, root: string, { message, range, calls }: TestFailure): string {
  const place = (of: Range): string => {
    const { source, start } = report.span(of)
    const { file, line, column } = source.locate(start)
    return `${nameFrom(root, file)}:${line}:${column}`
  }
  const stack = [...calls.map((call) => `  at ${call.name} (${place(call.range)})`), `  at ${place(range)}`]
  return [message, codeFrame(report.span(calls[0]?.range ?? range)), ...stack].join('\n')
}

function resultOf(report: Report, root: string, { contract, test, failure, output }: TestRun): TestResult {
  const { source, start } = report.span(test.range)
  return {
    // An inherited test runs once in each heir.
    name: test.name.startsWith(`${contract}:`) ? test.name : `${test.name} (in ${contract})`,
    file: source.path,
    line: source.lineAt(start),
    ...(failure && { failure: explain(report, root, failure) }),
    ...(output.length > 0 && { output: output.map(({ text }) => text) }),
  }
}

/** Runs every case of every `test` block of a project. Nothing is run while the project has errors. */
export function runTests(
  files: Files,
  paths: readonly string[],
): { readonly results: readonly TestResult[]; readonly diagnostics: readonly Diagnostic[] } {
  const layout = layoutOf(files, paths)
  const { compilations, diagnostics: missing } = compileLayout(files, layout, { ...layout.options, skipTests: false })
  const diagnostics = [...missing, ...compilations.flatMap(diagnosticsOf)]
  const [main] = compilations
  if (!main || diagnostics.some(({ severity }) => severity === 'error')) return { results: [], diagnostics }
  const results = [...new TestRunner(main.contracts).run()].map((run) => resultOf(main.report, layout.root, run))
  return { results, diagnostics }
}
