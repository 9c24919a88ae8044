import { expect, test } from 'vitest'
import { resolveConfig } from 'vitest/node'
import { clarinet } from './index.js'
import { OPTIONS_VARIABLE, optionsFromArguments } from './options.js'

test("takes over a config that still names Clarinet's environment and setup file", async () => {
  const test = {
    environment: 'clarinet',
    setupFiles: ['node_modules/@stacks/clarinet-sdk/vitest-helpers/src/vitest.setup.ts', 'own.ts'],
    environmentOptions: { clarinet: { initBeforeEach: false, costs: false } },
  }
  const { viteConfig } = await resolveConfig(
    { config: false },
    { plugins: [clarinet({ manifestPath: 'other.toml' })], test },
  )
  expect(viteConfig.test).toMatchObject({
    environment: 'node',
    setupFiles: [expect.stringMatching(/clarinet\/setup\.ts$/), expect.stringMatching(/own\.ts$/)],
  })
  expect(JSON.parse(viteConfig.test?.env?.[OPTIONS_VARIABLE] ?? '')).toMatchObject({
    initBeforeEach: false,
    manifestPath: 'other.toml',
  })
  for (const scope of ['@stacks', '@hirosystems']) {
    const plugin = clarinet().resolveId
    expect(typeof plugin === 'function' && Reflect.apply(plugin, undefined, [`${scope}/clarinet-sdk`])).toMatch(
      /clarinet\/sdk\.ts$/,
    )
  }
})

test("reads Clarinet's flags after the double dash, and leaves vitest's own alone", () => {
  const argv = [
    'vitest',
    'run',
    '--coverage',
    '--',
    '--costs',
    '--manifest',
    'a/Clarinet.toml',
    '--no-init-before-each',
    '--size',
    '3',
  ]
  expect(optionsFromArguments(argv)).toEqual({ costs: true, manifestPath: 'a/Clarinet.toml', initBeforeEach: false })
})

test('refuses an option that it does not know', () => {
  expect(() => clarinet(JSON.parse('{ "manifest": "x" }'))).toThrow(/manifest/)
})
