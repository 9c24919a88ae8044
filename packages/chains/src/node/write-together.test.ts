import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { writeTogether } from './disk.js'

test('when one file cannot be written, none is', () => {
  const folder = mkdtempSync(join(tmpdir(), 'quoin-disk-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'a'), 'old')
  const files = [
    { path: 'a', content: 'new' },
    { path: 'a/b', content: 'under a file' },
  ]
  expect(() => writeTogether(folder, files)).toThrow(/Cannot write .*a\/b: a file stands where its path needs a folder/)
  expect(readdirSync(folder)).toEqual(['a'])
  expect(readFileSync(join(folder, 'a'), 'utf8')).toBe('old')
})
