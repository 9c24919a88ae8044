import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { whyStale } from './stale-install.js'

let root: string

function write(path: string, json: unknown): void {
  mkdirSync(dirname(join(root, path)), { recursive: true })
  writeFileSync(join(root, path), JSON.stringify(json))
}

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'quoin-install-'))
  write('package.json', { dependencies: { a: '^1.0.0' } })
  write('package-lock.json', {
    packages: {
      '': { dependencies: { a: '^1.0.0' } },
      'node_modules/a': { version: '1.2.0' },
      'node_modules/for-another-platform': { version: '1.0.0', optional: true },
    },
  })
  write('node_modules/a/package.json', { version: '1.2.0' })
  write('node_modules/.package-lock.json', {})
})
afterEach(() => rmSync(root, { recursive: true }))

test('an install that matches the lockfile is left alone', () => {
  expect(whyStale(root)).toBeUndefined()
})

test('an install that never finished is stale', () => {
  rmSync(join(root, 'node_modules/.package-lock.json'))
  expect(whyStale(root)).toBe('nothing is installed yet')
})

test('a removed package is noticed', () => {
  rmSync(join(root, 'node_modules/a'), { recursive: true })
  expect(whyStale(root)).toBe('node_modules/a is missing')
})

test('another version than the locked one is noticed', () => {
  write('node_modules/a/package.json', { version: '1.1.0' })
  expect(whyStale(root)).toBe('node_modules/a is 1.1.0, and the lockfile has 1.2.0')
})

test('a dependency added to a manifest is noticed', () => {
  write('package.json', { dependencies: { a: '^1.0.0' }, devDependencies: { b: '^2.0.0' } })
  expect(whyStale(root)).toBe('the dependencies in package.json have changed')
})
