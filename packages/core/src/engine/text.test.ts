import fc from 'fast-check'
import { expect, it } from 'vitest'
import { closestName, codeFrame, diagnose, formatDiagnostic } from './diagnostics.js'
import { findFiles, joinPath, memoryFiles } from './files.js'
import { Source } from './source.js'
import { decodeText, readSource } from './text.js'

const text = ';; déjà vu\r\n(ok u1)'

it.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(text, 'latin1')],
])('reads a file saved as %s', (_, bytes) => {
  expect(decodeText(bytes).text).toBe(text)
})

it('says why a file cannot be read', () => {
  const files = memoryFiles({ wide: new Uint8Array([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), big: new Uint8Array(2 ** 24 + 1) })
  const codes = ['wide', 'big', 'absent'].map((path) => readSource(files, path).code)
  expect(codes).toEqual(['file-not-text', 'file-too-large', 'file-not-found'])
})

it('locates every offset as counting lines would', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', '\n', '\r\n') }), fc.nat(), (content, at) => {
      const offset = at % (content.length + 1)
      const lines = content.slice(0, offset).split('\n')
      expect(new Source('f', content).locate(offset)).toEqual({
        file: 'f',
        line: lines.length,
        column: lines.at(-1).length + 1,
      })
    }),
  )
})

it('underlines the span, also after a tab and far along a line', () => {
  const source = new Source('f', `one\r\n\ttwo three\n${'x'.repeat(5000)}here`)
  expect(codeFrame({ source, start: 10, end: 15 })).toBe('  1 | one\n> 2 |  two three\n    |      ^^^^^')
  const [line, marks] = codeFrame({ source, start: 5016, end: 5020 }).split('\n').slice(-2)
  expect(line.slice(marks.indexOf('^'))).toBe('here')
})

it('keeps terminal escapes out of a diagnostic', () => {
  const source = new Source('f\u001b[2J', '\u001b[31m \u202e')
  const shown = formatDiagnostic(diagnose('error', 'x', 'bad \u001b', { source, start: 0, end: 1 }))
  expect([shown.includes('\u001b'), shown.includes('\u202e')]).toEqual([false, false])
})

it('suggests only names that are close', () => {
  expect(closestName('tranfser', ['mint', 'transfer'])).toBe('transfer')
  expect(closestName('burn', ['mint', 'transfer'])).toBeUndefined()
})

it('joins paths as manifests write them', () => {
  expect(joinPath('a/b', '..\\c', './d')).toBe('a/c/d')
  expect([joinPath('a', '/b', '../..'), joinPath('..', '../x'), joinPath('a', 'C:\\b')]).toEqual([
    '/',
    '../../x',
    'C:/b',
  ])
})

it('finds files outside hidden folders and node_modules', () => {
  const files = memoryFiles({ 'b.x': '', 'a/c.x': '', 'a/d.y': '', '.git/e.x': '', 'node_modules/f.x': '' })
  expect(findFiles(files, '.', '.x')).toEqual(['a/c.x', 'b.x'])
})
