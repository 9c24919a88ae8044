import type { ContractMethod } from '@quoin/serialization/phantasma/internal'
import { assembleLines } from '../assembly/assembler.js'
import { reachAmong } from '../check/methods.js'
import type { Checked, Method, Module } from '../check/program.js'
import { vmTypeOf } from '../check/types.js'
import { NFT_PROPERTIES } from '../live-chain.js'
import { refuse } from '../problems.js'
import { Emitter, entryLabel, entryOf } from './emitter.js'

const MAX_METHODS = 255

/** The script and ABI of a checked module. `prelude` gives the library methods that are written in TOMB. */
export function emitModule(checked: Checked, prelude: () => readonly Method[]): Module {
  const wanted = checked.methods.some(({ uses }) => [...uses].some((use) => /^this\.\d/.test(use))) ? prelude() : []
  const reachOf = reachAmong(wanted)
  const reached = new Set(checked.methods.flatMap((method) => [...reachOf(method)]))
  const borrowed = wanted.filter(({ name }) => reached.has(`this.${name}`))
  const emitter = new Emitter(checked.span)
  // A transaction that runs a script points this jump at its own code, which pays for gas and then calls the script.
  if (checked.kind === 'script' && checked.methods.length > 0)
    emitter.lines.push({ text: `JMP @${entryLabel('code')}`, span: checked.span })
  for (const method of checked.methods) emitter.method(method, true)
  for (const method of borrowed) emitter.method(method, false)
  const lines = emitter.lines.length > 0 ? emitter.lines : [{ text: 'RET', span: checked.span }]
  const { script, labels, offsets } = assembleLines(lines)

  const methods = checked.methods
    .filter(({ role }) => role !== 'private' && role !== 'code')
    .map(({ name, parameters, returns }): ContractMethod => {
      const typed = parameters.map((parameter) => ({ name: parameter.name, type: vmTypeOf(parameter.type) }))
      // Every method of an NFT takes its id, which the official ABI says only of the standard ones.
      const id =
        checked.kind === 'nft' && NFT_PROPERTIES.includes(name) ? [{ name: 'tokenID', type: 'Number' } as const] : []
      return {
        name,
        returnType: vmTypeOf(returns),
        offset: entryOf(labels, name),
        parameters: [...id, ...typed],
      }
    })
  if (methods.length > MAX_METHODS) refuse('too-large', `An ABI holds at most ${MAX_METHODS} methods`, checked.span)
  const marked = (mark: string) =>
    emitter.lines.flatMap((line, index) =>
      line.mark === mark ? [[offsets[index] ?? 0, line.span.start, line.span.end] as const] : [],
    )
  return {
    ...checked,
    methods: [...checked.methods, ...borrowed],
    script,
    labels,
    asm: lines.map(({ text }) => `${text.startsWith('@') ? '' : '  '}${text}\n`).join(''),
    abi: {
      methods,
      events: checked.events.map(({ value, name, returnType, description }) => ({
        value,
        name,
        returnType,
        description,
      })),
    },
    places: { steps: marked('step'), branches: marked('branch') },
  }
}
