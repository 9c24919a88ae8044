import { Source } from '@quoin/core/engine'
import { type Compilation, compile, type Finding, pickOptions, type Report } from '../language/index.js'
import { describeContract, describeGlobals, describeScript } from './describe.js'
import type { ContractResult, ProjectResult, ScriptResult } from './results.js'
import { TestRunner } from './test-runner.js'

/** What one of the node's compile routes answers. `error` is the detail of its status 500. */
export type RouteAnswer<Result> =
  { readonly ok: true; readonly result: Result } | { readonly ok: false; readonly error: string }

const START = { at: 0, end: 0 }

/** The node's layout of an error, which @alephium/cli parses to find the file and line. */
function frame(
  report: Report,
  title: string,
  { range, message, hint }: Omit<Finding, 'rule'>,
  notes: readonly string[] = [],
): string {
  const { source, start, end } = report.span(range)
  const { line, column } = source.locate(start)
  const text = source.line(line) ?? ''
  const gutter = `${' '.repeat(`${line}`.length)} |`
  const indent = gutter + ' '.repeat(column - 1)
  const footer = hint ? [`Help: ${hint}`, ...notes] : notes
  return [
    `-- error (${line}:${column}): ${title}`,
    `${line} |${text}`,
    indent + '^'.repeat(Math.max(1, Math.min(end - start, text.length - column + 1))),
    indent + message,
    ...(footer.length > 0 ? ['-'.repeat(message.length + column - 1), ...footer].map((row) => gutter + row) : []),
    '',
  ].join('\n')
}

function refusal(report: Report, finding: Finding): RouteAnswer<never> {
  return { ok: false, error: frame(report, finding.rule === 'syntax' ? 'Syntax error' : 'Compilation error', finding) }
}

function answer<Result>(
  code: string,
  options: unknown,
  only: 'contracts' | 'first-script' | undefined,
  describe: (compilation: Compilation) => Result | string,
): RouteAnswer<Result> {
  const compilation = compile([new Source('code', code)], { options: pickOptions(options), only })
  const { report } = compilation
  const result = report.failures === 0 ? report.guard(() => describe(compilation)) : undefined
  if (result !== undefined && typeof result !== 'string') return { ok: true, result }
  return refusal(report, report.errors[0] ?? { rule: 'empty-definition', message: String(result), range: START })
}

function firstTestError({ contracts, report }: Compilation): string | undefined {
  for (const { test, failure, output } of new TestRunner(contracts).run()) {
    if (!failure) continue
    const messages = output.map(({ contract, text }) => `> Contract @ ${contract} - ${text}`)
    const finding = { range: failure.range, message: `Test failed: ${test.name}, detail: ${failure.message}` }
    return frame(report, 'Testing error', finding, messages.length > 0 ? ['Debug messages:', ...messages] : [])
  }
  return undefined
}

/** `POST /contracts/compile-project`. It also runs the tests, and gives the first that fails. */
export function compileProjectRoute(code: string, compilerOptions?: unknown): RouteAnswer<ProjectResult> {
  return answer(code, compilerOptions, undefined, (compilation) => {
    const { program, contracts, scripts, warnings } = compilation
    const globals = program && describeGlobals(program.globals)
    if (program?.units.size === 0 && !globals?.structs && !globals?.constants && !globals?.enums)
      return 'The code defines nothing'
    const testError = firstTestError(compilation)
    return {
      contracts: contracts.map((one) => describeContract(one).result),
      scripts: scripts.map((one) => describeScript(one).result),
      ...globals,
      ...(warnings.length > 0 && { warnings: warnings.map(({ nodeText }) => nodeText) }),
      ...(testError !== undefined && { testError }),
    }
  })
}

/** `POST /contracts/compile-contract`, which gives the first definition of the code. */
export function compileContractRoute(code: string, compilerOptions?: unknown): RouteAnswer<ContractResult> {
  return answer(code, compilerOptions, 'contracts', ({ program, contracts: [first] }) => {
    const [unit] = program?.units.values() ?? []
    return first && first.checked.unit === unit
      ? describeContract(first).result
      : 'The code must start with a `Contract`'
  })
}

/** `POST /contracts/compile-script`, which gives the first definition of the code. */
export function compileScriptRoute(code: string, compilerOptions?: unknown): RouteAnswer<ScriptResult> {
  return answer(code, compilerOptions, 'first-script', ({ scripts: [first] }) =>
    first ? describeScript(first).result : 'The code must start with a `TxScript`',
  )
}
