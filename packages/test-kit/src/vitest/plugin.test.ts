import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'

const TEST = `import { createDevnet } from '@quoin/test-kit'
import { expect, test } from 'vitest'
test('counts', async () => {
  const { counter } = await (await createDevnet('stacks')).deployProject('chain')
  await expect(counter.write.bump()).not.toRevert()
})`

it('merges coverage across test files, and fails a run whose costs grew', () => {
  // Inside the repository, so that the built packages resolve.
  mkdirSync('.tmp', { recursive: true })
  const cwd = mkdtempSync(resolve('.tmp/plugin-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  const write = (name, text) => writeFileSync(join(cwd, name), text)
  const env = { PATH: process.env.PATH, NO_COLOR: '1' }
  const run = (...args) =>
    spawnSync(process.execPath, [resolve('node_modules/vitest/vitest.mjs'), 'run', '--testTimeout=0', ...args], {
      cwd,
      env,
      encoding: 'utf8',
    })
  write(
    'vitest.config.js',
    `import { quoin } from '@quoin/test-kit/plugin'
    export default { plugins: [quoin({ coverage: true, costs: true, costSnapshot: 'costs.json' })] }`,
  )
  write('a.test.js', TEST)
  write('b.test.js', TEST)
  mkdirSync(join(cwd, 'chain'))
  write('chain/counter.clar', '(define-public (bump)\n  (ok u1))')

  expect(run()).toMatchObject({ status: 0, stdout: expect.stringMatching(/counter\.bump +2 /) })
  expect(readFileSync(join(cwd, 'coverage/contracts.lcov'), 'utf8')).toMatch(/^SF:chain\/counter\.clar$.*^DA:2,2$/ms)

  write('chain/counter.clar', '(define-public (bump)\n  (ok (+ u1 u1)))')
  expect(run('a.test')).toMatchObject({ status: 1, stderr: expect.stringContaining('Costs are above those in') })
})
