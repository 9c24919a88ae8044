import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { digestOf, play } from './play.js'
import { scenarioOf } from './scenarios.js'

const recorded: string[] = JSON.parse(readFileSync(new URL('recorded.json', import.meta.url), 'utf8'))

test.each([...recorded.entries()])(
  'scenario %i gives the gas, exits, logs and state of the reference',
  (number, digest) => {
    expect(digestOf(play(scenarioOf(number)).answers)).toBe(digest)
  },
)
