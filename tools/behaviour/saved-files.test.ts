import { readFileSync } from 'node:fs'
import { chainNames, loadChain } from '@quoin/chains'
import { diskFiles } from '@quoin/chains/node'
import { findFiles, memoryFiles } from '@quoin/core/engine'
import { describe, expect, test } from 'vitest'
import { projectOf } from './subjects.js'

const SAVED: Readonly<Record<string, (text: string) => Uint8Array>> = {
  'a byte order mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'tabs and no last line end': (text) => Buffer.from(text.replace(/(?<=^ *) {2}(?=.*[;)]$)/gm, '\t').trimEnd()),
}

describe.each(chainNames)('a project of %s', (name) => {
  async function load(save: (text: string) => Uint8Array) {
    const paths = findFiles(diskFiles, projectOf(name), '')
    const files = memoryFiles(Object.fromEntries(paths.map((path) => [path, save(readFileSync(path, 'utf8'))])))
    const { contracts, diagnostics } = (await loadChain(name)).loadProject(files, [projectOf(name)])
    return { errors: diagnostics.filter(({ severity }) => severity === 'error'), abis: contracts.map(({ abi }) => abi) }
  }

  test.each(Object.entries(SAVED))('saved with %s gives the same contracts', async (_, save) => {
    const { abis } = await load((text) => Buffer.from(text))
    expect(abis).toHaveLength(1)
    expect(await load(save)).toEqual({ errors: [], abis })
  })
})
