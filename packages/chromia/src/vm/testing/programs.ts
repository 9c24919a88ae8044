import { Journal, memoryFiles } from '@quoin/core/engine'
import type { App } from '../../language/app.js'
import { compile } from '../../language/compile.js'
import type { ChainSettings } from '../context.js'
import { Machine } from '../machine.js'
import { toText } from '../text.js'

export const check = (source: string, others: Record<string, string> = {}) =>
  compile({ files: memoryFiles({ 'main.rell': source, ...others }), root: '.', modules: [''] })

export function appOf(source: string, others?: Record<string, string>): App {
  const { app, diagnostics } = check(source, others)
  if (!app) throw new Error(diagnostics.map(({ message, frame }) => `${message}\n${frame}`).join('\n'))
  return app
}

export function machineOf(app: App, settings: Partial<ChainSettings> = {}, journal = new Journal()): Machine {
  return new Machine(
    app,
    { rid: new Uint8Array(32), rawConfig: null, merkleVersion: 2, moduleArgs: new Map(), ...settings },
    journal,
  )
}

/** What `main()` returns, as text, or the reason and message of its halt. */
export function run(source: string, others?: Record<string, string>, settings?: Partial<ChainSettings>): string {
  const app = appOf(source, others)
  const main = app.modules.flatMap(({ definitions }) => definitions).find(({ name }) => name === 'main')
  if (main?.kind !== 'function') throw new Error('The program has no function main')
  const outcome = machineOf(app, settings).runTest(main, () => {})
  return outcome.status === 'success'
    ? toText(main.result(), outcome.value)
    : `${outcome.halt.reason}: ${outcome.halt.message}`
}
