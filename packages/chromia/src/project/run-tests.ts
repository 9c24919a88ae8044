import { type Diagnostic, type Files, Journal, type TestResult } from '@quoin/core/engine'
import type { App, Module, Routine } from '../language/app.js'
import { compile } from '../language/compile.js'
import { withoutRepeats } from '../language/errors.js'
import { Machine } from '../vm/machine.js'
import { blockSigner } from '../vm/test-chain.js'
import { type Configuration, configurationOf, rawConfigOf, withModuleArgs } from './code.js'
import { openProject, optionsOf } from './load.js'
import type { BlockchainSettings, Manifest } from './manifest.js'

export interface TestRun {
  readonly results: readonly TestResult[]
  readonly diagnostics: readonly Diagnostic[]
}

function testsOf({ test, disabled, definitions }: Module): Routine[] {
  return (test && !disabled ? definitions : []).filter((definition): definition is Routine => {
    if (definition.kind !== 'function' || definition.modifiers.has('@disabled') || definition.parameters().length > 0)
      return false
    return definition.modifiers.has('@test') || /(^|\.)test(_\w*)?$/.test(definition.qualified)
  })
}

/** Each test has a new chain. */
function runTest(app: App, configuration: Configuration, routine: Routine, prefix: string): TestResult {
  const output: string[] = []
  const machine = new Machine(app, { ...configuration, rid: new Uint8Array(32) }, new Journal())
  const outcome = machine.runTest(routine, (text) => output.push(text))
  const { file, line } = routine.span.source.locate(routine.span.start)
  const result = { name: prefix + routine.name, file, line, output }
  if (outcome.status === 'success') return result
  const { message, span } = outcome.halt
  return {
    ...result,
    failure: span ? `${message}\n  at ${span.source.path}:${span.source.lineAt(span.start)}` : message,
  }
}

/** Runs the test modules that `chromia.yml` lists: each blockchain's with that blockchain, then the project's own. */
export function runSuites(files: Files, manifest: Manifest): TestRun {
  const signers = ['signers', [blockSigner()[0]]] as const
  const own: BlockchainSettings = {
    name: '',
    module: '',
    moduleArgs: new Map(),
    config: new Map(),
    test: manifest.test,
    rellVersion: manifest.rellVersion,
  }
  const suites = [...manifest.blockchains, own]
    .filter(({ test }) => test.modules.length > 0)
    .map((settings) => {
      const { name, module, test } = settings
      const { app, diagnostics } = compile({
        ...optionsOf(files, manifest),
        modules: settings === own ? [] : [module],
        tests: test.modules,
      })
      const config = new Map([signers, ...settings.config])
      const configuration = configurationOf(
        withModuleArgs(rawConfigOf({ ...settings, strictArguments: false, config }), test.moduleArgs),
      )
      const listed =
        app?.modules.filter((found) =>
          test.modules.some((root) => root === '' || `${found.name}.`.startsWith(`${root}.`)),
        ) ?? []
      return {
        diagnostics,
        results: app
          ? listed.flatMap(testsOf).map((routine) => runTest(app, configuration, routine, name && `${name}/`))
          : [],
      }
    })
  return {
    results: suites.flatMap(({ results }) => results),
    diagnostics: withoutRepeats(suites.flatMap(({ diagnostics }) => diagnostics)),
  }
}

export function runTests(files: Files, paths: readonly string[]): TestRun {
  const manifest = openProject(files, paths)
  return 'severity' in manifest ? { results: [], diagnostics: [manifest] } : runSuites(files, manifest)
}
