import { readFileSync } from 'node:fs'
import { opOf } from '@quoin/serialization/ralph/internal'
import { expect, it } from 'vitest'
import { runAssetScript } from '../../packages/alephium/src/vm/index.js'
import { answerOf } from './answers.js'
import { type Recording, readRecording, type UnlockRecording } from './recording.js'
import { coverage, outcomeOf, runCase } from './replay.js'

const read = <T>(name: string): T[] =>
  readRecording<T>(readFileSync(new URL(`recorded/${name}`, import.meta.url), 'utf8'))
const executions = read<Recording>('executions.jsonl')
const unlocks = read<UnlockRecording>('unlocks.jsonl')

it.each(executions)('runs generated case $seed as the reference node did', ({ request, expected }) => {
  expect(answerOf(request, outcomeOf(request))).toEqual(expected)
  expect(answerOf(request, runCase(request).outcome)).toEqual(expected)
})

it.each(unlocks)('runs asset script %# as the reference node did', ({ request, expected }) => {
  const outcome = runAssetScript(request)
  if ('gasUsed' in expected) expect(outcome).toMatchObject({ ok: true, signaturesLeft: 0, ...expected })
  else expect(outcome).toMatchObject({ failure: { message: expect.stringContaining(expected.failure) } })
})

it('has a successful run of every instruction', () => {
  const { inspector, completed } = coverage()
  for (const { request, expected } of unlocks) if ('gasUsed' in expected) runAssetScript({ ...request, inspector })
  const replays = executions.map(({ request }) => runCase(request)).filter(({ outcome }) => outcome.ok)
  const seen = new Set([...completed, ...replays.flatMap((replay) => [...replay.completed])])
  const instructions = Array.from({ length: 256 }, (_, opcode) => opOf(opcode) ?? []).flat()
  expect(instructions.filter((op) => !seen.has(op))).toEqual([])
})
