import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { compareClients, writeClients } from './folder.js'
import { headerOf } from './header.js'

let folder: string
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'quoin-output-'))
})
afterEach(() => rmSync(folder, { recursive: true }))

const file = (path: string, body = 'one') => ({ path, content: `${headerOf(path)}\n${body}\n` })
const read = (path: string): string => readFileSync(join(folder, path), 'utf8')

test('only what changed is written again', () => {
  writeClients(folder, [file('a.ts'), file('b.ts')])
  const before = statSync(join(folder, 'a.ts')).ino
  expect(writeClients(folder, [file('a.ts'), file('b.ts', 'two')])).toEqual({ changed: ['b.ts'], stale: [] })
  expect(statSync(join(folder, 'a.ts')).ino).toBe(before)
  expect(read('b.ts')).toBe(file('b.ts', 'two').content)
})

test("its own stale files are removed, and a user's files and copies stay", () => {
  writeClients(folder, [file('a.ts'), file('old.ts')])
  writeFileSync(join(folder, 'mine.ts'), 'mine')
  writeFileSync(join(folder, 'copy.ts'), read('old.ts'))
  expect(writeClients(folder, [file('a.ts')]).stale).toEqual(['old.ts'])
  expect(readdirSync(folder).sort()).toEqual(['a.ts', 'copy.ts', 'mine.ts'])
})

test('a contract that is renamed in case alone keeps one file', () => {
  writeClients(folder, [file('token.ts')])
  writeClients(folder, [file('Token.ts')])
  expect(readdirSync(folder)).toEqual(['Token.ts'])
})

test('a file that Quoin did not generate stops everything', () => {
  writeClients(folder, [file('old.ts')])
  writeFileSync(join(folder, 'index.ts'), 'mine')
  expect(() => writeClients(folder, [file('a.ts'), file('index.ts')])).toThrow(/did not generate .*index\.ts/)
  expect(readdirSync(folder).sort()).toEqual(['index.ts', 'old.ts'])
  expect(read('index.ts')).toBe('mine')
})

test('a link is not replaced, even one that leads nowhere', () => {
  symlinkSync('nowhere', join(folder, 'a.ts'))
  expect(() => writeClients(folder, [file('a.ts')])).toThrow(/did not generate/)
})

test('a file that was saved with CRLF and a byte order mark is still up to date', () => {
  writeFileSync(join(folder, 'a.ts'), `\ufeff${file('a.ts').content.replaceAll('\n', '\r\n')}`)
  expect(compareClients(folder, [file('a.ts')])).toEqual({ changed: [], stale: [] })
})
