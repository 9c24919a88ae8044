import { type Abi, type AbiError, type AbiEvent, camelCase, checkOptionNames, type Json } from '@quoin/core/adapter'
import { type Chain, type Diagnostic, diagnose, type ProjectContract } from '@quoin/core/engine'
import { QuoinError } from '@quoin/serialization'
import { mountOf } from '../client/requests.js'
import type { App } from '../language/app.js'
import { Structure } from './abi.js'
import { loadBlockchains } from './load.js'
import { appStructure, typeStructure } from './structure.js'

/** Shapes that are known come first, since a raw GTV fits any payload. */
function eventsOf(app: App, structure: Structure): AbiEvent[] {
  const events = app.events.map(
    ({ name, type }): AbiEvent => ({ name, type: type ? structure.type(typeStructure(type)) : { kind: 'any' } }),
  )
  const distinct = new Map(events.map((event) => [JSON.stringify(event), event]))
  return [...distinct.values()].sort(
    (left, right) => Number(left.type.kind === 'any') - Number(right.type.kind === 'any'),
  )
}

/** Rell has no error declarations, so each literal message of a `require` is one, named by its words. */
function errorsOf({ messages }: App): AbiError[] {
  const named = messages.filter((message) => /^[a-z]/i.test(camelCase(message)))
  return [...new Set(named)].map((message) => ({
    name: message,
    type: { kind: 'string', encoding: 'utf8' },
    value: message,
  }))
}

/** What a node's app structure gives, with what only the source tells: comments, events and errors. */
export function abiOf(name: string, app: App, native: Json = appStructure(app)): Abi {
  const structure = new Structure(native)
  const abi = structure.abi(name)
  const functions = abi.functions.map((fn) => {
    const docs = (fn.access === 'read' ? app.queries : app.operations).get(mountOf(fn))?.docs
    return docs ? { ...fn, docs } : fn
  })
  return { ...abi, functions, events: eventsOf(app, structure), errors: errorsOf(app) }
}

/** Each blockchain of a project is one contract. */
export const loadProject: Chain['loadProject'] = (files, paths, { options = {} } = {}) => {
  checkOptionNames(options, [], 'compiler')
  const loaded = loadBlockchains(files, paths)
  const diagnostics: Diagnostic[] = [...loaded.diagnostics]
  const contracts = loaded.blockchains.flatMap(({ name, file, app, code }): ProjectContract[] => {
    const native = appStructure(app)
    try {
      return [{ name, file, abi: abiOf(name, app, native), native, code, dependsOn: [] }]
    } catch (error) {
      if (!(error instanceof QuoinError)) throw error
      diagnostics.push(diagnose('error', 'type-too-large', error.message, file))
      return []
    }
  })
  return { chain: 'chromia', root: loaded.root, contracts, diagnostics }
}

export const artifacts: Chain['artifacts'] = ({ contracts }) =>
  contracts.map(({ name, native }) => ({
    path: `${name}.structure.json`,
    content: `${JSON.stringify(native, null, 2)}\n`,
  }))
