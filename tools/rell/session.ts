// What one of the reference's tests has set up, and how Quoin runs a program in it.
import { Cell, Journal, memoryFiles } from '@quoin/core/engine'
import { gtvFromJson, gtvToJson } from '@quoin/serialization/gtv'
import type { Routine } from '../../packages/chromia/src/language/app.js'
import { compile } from '../../packages/chromia/src/language/compile.js'
import { initialize } from '../../packages/chromia/src/vm/blocks.js'
import { Context, type Environment } from '../../packages/chromia/src/vm/context.js'
import { Database } from '../../packages/chromia/src/vm/database.js'
import { fromGtv, toGtv } from '../../packages/chromia/src/vm/gtv.js'
import { haltOf, invoke } from '../../packages/chromia/src/vm/invoke.js'
import { toText } from '../../packages/chromia/src/vm/text.js'
import type { Gtv, Value } from '../../packages/chromia/src/vm/values.js'
import { hiddenLibrary, strictText } from './strict-text.js'
import { dump, type Insert, Tables } from './tables.js'

/** The properties of the reference's tester that a test may set, under their names there. */
const defaultSettings = () => ({
  defs: [] as readonly string[],
  inserts: [] as readonly Insert[],
  strictToString: true,
  gtv: false,
  gtvResult: undefined as boolean | undefined,
  gtvResultRaw: false,
  testLib: false,
  complexWhatEnabled: true,
})

export class Session {
  readonly settings = defaultSettings()
  readonly files: Record<string, string> = {}
  readonly tables = new Tables()
  modules: readonly string[] = ['']
  moduleArgs: readonly (readonly [string, string])[] = []
  version: string | undefined
  /** What has been printed and not yet compared. */
  output: string[] = []
  /** Whether a case depends on more than its own text. */
  get hasSetUp(): boolean {
    const { defs, inserts, strictToString, gtv, gtvResult, testLib } = this.settings
    const given = [defs.length, inserts.length, Object.keys(this.files).length, gtv, gtvResult, testLib, this.version]
    return !strictToString || given.some(Boolean)
  }

  #compile(code: string) {
    const { defs, gtv, testLib } = this.settings
    return compile({
      files: memoryFiles({ ...this.files, 'main.rell': [...defs, code].join('\n') }),
      root: '.',
      modules: this.modules,
      version: this.version,
      reference: { library: hiddenLibrary, anyTypes: !gtv, testLibrary: testLib },
    })
  }

  check(code: string): string {
    const { app, diagnostics } = this.#compile(code)
    return app ? 'OK' : `ct_err:${diagnostics[0]?.message}`
  }

  /** Compiles a program, and gives what `action` says of it once the chain has started, or how it failed. */
  #start(code: string, action: (context: Context) => string): string {
    const { app } = this.#compile(code)
    if (!app) return this.check(code)
    const journal = new Journal()
    const moduleArgs = new Map(this.moduleArgs.map(([name, json]) => [name, gtvFromJson(json.replaceAll("'", '"'))]))
    const environment: Environment = {
      app,
      settings: { rid: new Uint8Array(32), rawConfig: null, merkleVersion: 2, moduleArgs },
      database: new Database(app.entities, journal),
      globals: new Map(),
      lastTransaction: new Cell(journal, 0n),
    }
    const context = new Context(environment, undefined, (text) => this.output.push(text))
    this.tables.load(environment, this.settings.inserts)
    try {
      initialize(context)
      this.tables.keep(environment)
      const result = action(context)
      this.tables.keep(environment)
      return result
    } catch (error) {
      return `rt_err:${haltOf(error, context).message}`
    }
  }

  #show(routine: Routine, value: Value): string {
    const { gtv, gtvResult = gtv, gtvResultRaw, strictToString } = this.settings
    if (routine.kind === 'operation') return 'OK'
    if (!gtvResult || routine.kind === 'function')
      return (strictToString ? strictText : toText)(routine.result(), value)
    const json = gtvToJson(toGtv(routine.result(), value, true))
    return gtvResultRaw ? json : json.replaceAll('"', "'")
  }

  /** Calls a query, an operation or a function of the root module. */
  run(code: string, name: string, args: readonly Gtv[] = []): string {
    return this.#start(code, (context) => {
      const { app } = context.environment
      const routine =
        app.queries.get(name) ??
        app.operations.get(name) ??
        app.modules.flatMap(({ definitions }) => definitions).find((found) => found.name === name)
      if (!routine || !('parameters' in routine)) return `no routine ${name}`
      const decoding = { context, pretty: routine.kind !== 'operation' }
      const values = routine.parameters().map(({ type }, index) => fromGtv(type, args[index] ?? null, decoding))
      context.writable = routine.kind !== 'query'
      return this.#show(routine, invoke(context, routine, values))
    })
  }

  data(): string {
    return this.#start('', ({ environment }) => dump(environment).join('\n'))
  }
}
