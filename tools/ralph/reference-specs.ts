// Compiles the Ralph programs that stand in the reference's own test files, with a node and with Quoin.
// Programs with holes that the tests fill in are passed over.
//   reference-specs.ts NODE_URL ALEPHIUM_CHECKOUT [--cache FILE] [--places]
import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { diskFiles } from '@quoin/chains/node'
import { findFiles } from '@quoin/core/engine'
import { commandLine, Tally } from './tally.js'

const { values, positionals } = commandLine()
const [url, checkout] = positionals
if (!url || !checkout) throw new Error('usage: reference-specs.ts NODE_URL ALEPHIUM_CHECKOUT [--cache FILE] [--places]')

const tally = new Tally(url, values)
const seen = new Set<string>()
for (const path of findFiles(diskFiles, resolve(checkout), 'Spec.scala')) {
  const text = readFileSync(path, 'utf8')
  for (const { 1: interpolated, 2: written = '', index } of text.matchAll(/(s?)"""([\s\S]*?)"""/g)) {
    if (interpolated && /\$[\w{]/.test(written.replaceAll('$$', ''))) continue
    // In the tests of errors, `$$` marks the place; elsewhere it is an escaped dollar.
    const unescaped = interpolated ? written.replace(/\$\$(\{)?/g, (_, brace) => (brace ? '${' : '')) : written
    const code = unescaped.replace(/^[ \t]*\|/gm, '')
    if (seen.has(code) || !/^\s*(Contract|TxScript) /m.test(code) || /AssetScript|-- error/.test(code)) continue
    seen.add(code)
    await tally.compare(`${path.split('/').at(-1)}:${text.slice(0, index).split('\n').length}`, { code, options: {} })
  }
}
tally.finish()
