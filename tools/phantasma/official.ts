// Builds sources with the official compiler and with Quoin, and compares: which are refused, the ABIs, the assembler's
// bytes, and what each method does when both scripts run on Quoin's devnet.
// Usage: official.ts <pha-tomb> <folder for its output> <folder of .tomb files, or a number of programs to generate>
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspect, isDeepStrictEqual } from 'node:util'
import { sha256 } from '@noble/hashes/sha2.js'
import { diskFiles } from '@quoin/chains/node'
import { findFiles, memoryFiles, type ProjectContract } from '@quoin/core/engine'
import { assemble, chain } from '@quoin/phantasma/engine'
import { equalBytes, fromHex, toHex } from '@quoin/serialization'
import { decodeInterface, utf8 } from '@quoin/serialization/phantasma/internal'
import { exercise } from './exercise.js'
import { generatePrograms } from './programs.js'

const [compiler = '', cache = '', input = ''] = process.argv.slice(2)
if (!input) throw new Error('Give the official compiler, a folder for its output, and sources or a number')

/** The folder of what the official compiler wrote, or its refusal. */
function buildOfficially(text: string): { output: string } | { refusal: string } {
  const folder = join(cache, toHex(sha256(utf8(text))).slice(0, 16))
  const [source, verdict] = [join(folder, 'source.tomb'), join(folder, 'refusal.txt')]
  if (!existsSync(verdict)) {
    mkdirSync(folder, { recursive: true })
    writeFileSync(source, text)
    const { status, stdout, stderr, error } = spawnSync(compiler, [`output:${folder}`, source], { encoding: 'utf8' })
    if (error) throw error
    writeFileSync(verdict, status === 0 ? '' : `${stdout}${stderr}`)
  }
  const refusal = readFileSync(verdict, 'utf8')
  return refusal ? { refusal } : { output: join(folder, 'Output') }
}

function scriptIn(output: string, name: string): Uint8Array {
  const contract = join(output, `${name}.pvm`)
  return readFileSync(existsSync(contract) ? contract : join(output, `${name}.tx`))
}

/** An ABI without what depends on the script's bytes. */
function signatures(bytes: Uint8Array): unknown {
  const { methods, events } = decodeInterface(bytes)
  return [methods.map(({ offset: _, ...method }) => method), events.map(({ description: _, ...event }) => event)]
}

function withOfficialCode(contract: ProjectContract, output: string): ProjectContract {
  const abi = toHex(readFileSync(join(output, `${contract.name}.abi`)))
  const { kind, version } = Object(contract.code)
  return { ...contract, code: { kind, version, abi, script: toHex(scriptIn(output, contract.name)) } }
}

const counts = new Map<string, number>()
const count = (what: string, amount = 1): unknown => counts.set(what, (counts.get(what) ?? 0) + amount)

function fault(what: string, name: string, detail = ''): void {
  count(`FAULT: ${what}`)
  console.log(`${name}: ${what} ${detail}`)
  process.exitCode = 1
}

async function compare(name: string, text: string): Promise<void> {
  count('sources')
  const official = buildOfficially(text)
  const { contracts, diagnostics } = chain.loadProject(memoryFiles({ 'source.tomb': text }), ['.'])
  const error = diagnostics.find(({ severity }) => severity === 'error')
  if ('refusal' in official) {
    const said = official.refusal.trim().split('\n').at(-1)?.slice(0, 100)
    count(error ? 'refused by both' : 'refused by the official compiler alone')
    const isSamePlace = error && official.refusal.includes(`line ${error.line}:`)
    if (!isSamePlace) console.log(`${name}: ${said}${error ? ` | Quoin, line ${error.line}: ${error.message}` : ''}`)
    return
  }
  // The official compiler leaves some operands and assignments unchecked, and its script then fails or misreads them.
  if (error?.code === 'type-mismatch') {
    count('refused by Quoin alone, for a type')
    return console.log(`${name}: Quoin, line ${error.line}: ${error.message}`)
  }
  if (error) return fault('refused by Quoin alone', name, error.message)
  count('compiled by both')
  const { output } = official
  for (const file of readdirSync(output).filter((each) => each.endsWith('.asm'))) {
    const same = equalBytes(assemble(readFileSync(join(output, file), 'utf8')), scriptIn(output, file.slice(0, -4)))
    if (same) count('official .asm files that assemble to the official bytes')
    else fault('the assembler gives other bytes', name, file)
  }
  const own = contracts.filter(({ abi }) => abi.kind === 'contract')
  for (const { name: module, native } of own) {
    const both = [fromHex(Object(native).abi), readFileSync(join(output, `${module}.abi`))].map(signatures)
    if (isDeepStrictEqual(both[0], both[1])) count('equal ABIs')
    else fault('the ABIs differ', name, module)
  }
  const [ours, theirs] = [await exercise(own), await exercise(own.map((each) => withOfficialCode(each, output)))]
  const at = ours.findIndex((outcome, index) => !isDeepStrictEqual(outcome, theirs[index]))
  const warned = diagnostics.some(({ message }) => message.startsWith('The official compiler'))
  count('deploys and calls compared', ours.length)
  count('of which succeed on Quoin', ours.filter(({ failure }) => failure === undefined).length)
  if (at < 0) count(warned ? 'with a warning, and the same outcomes' : 'with no warning, and the same outcomes')
  else if (warned) count('with a warning, and other outcomes')
  else fault('other outcomes, and no warning', name, `\n${inspect([ours[at], theirs[at]], { depth: 4 })}`)
}

const sources = /^\d+$/.test(input)
  ? generatePrograms(Number(input)).map((text) => [toHex(sha256(utf8(text))).slice(0, 16), text] as const)
  : findFiles(diskFiles, input, '.tomb').map(
      (path) => [path.slice(input.length + 1), readFileSync(path, 'utf8')] as const,
    )
for (const [name, text] of sources) await compare(name, text)
for (const [what, amount] of counts) console.log(`${amount} ${what}`)
