import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { appendFileSync, existsSync, readFileSync } from 'node:fs'

/**
 * Asks a program built on the reference's crates, which takes and gives one line of JSON a question
 * (docs/conformance/xelis.md has the protocol). Answers are kept beside the program, so each is asked once.
 */
export function ask<Answer>(program: string, questions: readonly object[]): Answer[] {
  const cache = `${program}.answers.jsonl`
  const lines = existsSync(cache) ? readFileSync(cache, 'utf8').split('\n').filter(Boolean) : []
  const known = new Map(lines.map((line) => [line.slice(0, 64), line.slice(65)]))
  const texts = questions.map((question) => JSON.stringify(question))
  const keyOf = (text: string): string => createHash('sha256').update(text).digest('hex')
  const open = [...new Set(texts.filter((text) => !known.has(keyOf(text))))]
  if (open.length > 0) {
    const { stdout, stderr } = spawnSync(program, {
      input: `${open.join('\n')}\n`,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    })
    const answers = stdout.split('\n').filter(Boolean)
    if (answers.length !== open.length) throw new Error(`The reference stopped at ${open[answers.length]}: ${stderr}`)
    for (const [index, text] of open.entries()) known.set(keyOf(text), answers[index] ?? '')
    appendFileSync(cache, open.map((text) => `${keyOf(text)} ${known.get(keyOf(text))}\n`).join(''))
  }
  return texts.map((text) => JSON.parse(known.get(keyOf(text)) ?? ''))
}
