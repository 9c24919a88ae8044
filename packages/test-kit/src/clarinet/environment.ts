import { randomUUID } from 'node:crypto'
import { writeAtomically } from '@quoin/chains/node'
import { unsupported } from '@quoin/serialization'
import type * as Vitest from 'vitest'
import { clarityMatchers } from './matchers.js'
import { OPTIONS_VARIABLE, type WorkerOptions } from './options.js'
import { initSimnet } from './sdk.js'
import { loadStacksJs } from './values.js'

type Hooks = Pick<typeof Vitest, 'afterAll' | 'afterEach' | 'beforeEach' | 'expect'>

interface Task {
  readonly name: string
  readonly suite?: Task | undefined
}

const pathOf = ({ name, suite }: Task): string[] => (suite?.name ? [...pathOf(suite), name] : [name])

/** Gives one test file what vitest-environment-clarinet and the SDK's setup file do. `vitest` is the project's own. */
export async function setUpClarinet({ afterAll, afterEach, beforeEach, expect }: Hooks): Promise<void> {
  const passed = process.env[OPTIONS_VARIABLE]
  if (passed === undefined) throw unsupported('This setup file without its plugin', 'add clarinet() to plugins')
  const options: WorkerOptions = JSON.parse(passed)
  const { manifestPath, initBeforeEach, coverage, costs, reportFolder } = options
  const simnet = await initSimnet(manifestPath, false, { trackCosts: costs, trackCoverage: coverage })
  Object.assign(globalThis, { simnet, testEnvironment: 'clarinet', options: { clarinet: options } })
  // The SDK does this on import, and suites that stringify Clarity values rely on it.
  Object.assign(BigInt.prototype, {
    toJSON(this: bigint) {
      return this.toString()
    },
  })
  expect.extend(clarityMatchers(loadStacksJs(process.cwd())))

  beforeEach(async ({ task }) => {
    if (initBeforeEach) await simnet.initSession(process.cwd(), manifestPath)
    simnet.setCurrentTestName([task.file?.name ?? '', ...pathOf(task)].join('__'))
  })
  afterEach(({ task }) => {
    const trace = task.result?.state === 'fail' ? simnet.getLastContractCallTrace() : undefined
    if (trace) console.log(trace)
  })
  if (coverage || costs)
    afterAll(() => writeAtomically(`${reportFolder}/${randomUUID()}.json`, JSON.stringify(simnet.takeReport())))
}
