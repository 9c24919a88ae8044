import { calleesOf, type Entry, explainsCalls, type Plan } from '../plan.js'
import { type Layout, list } from '../syntax/layout.js'
import { CORE, type Declaration, Imports, type Module } from '../syntax/module.js'
import { stringLiteral } from '../syntax/text.js'
import { AbiWriter, jsonLiteral, objectLiteral } from './data.js'
import { eventTypeOf, specOf } from './spec.js'

/** A call that a bundler may drop when nothing uses its result. */
function pureCall(callee: string, args: readonly Layout[]): Layout {
  return [`/* @__PURE__ */ ${callee}`, list('()', args)]
}

/** The last argument of a definition. It is a function because contracts may call each other in a ring. */
function calleesArgument(entry: Entry, plan: Plan, imports: Imports): Layout[] {
  const sources = calleesOf(entry, plan).map(({ stem, exports }) => imports.value(`./${stem}.js`, exports.source))
  return sources.length === 0 ? [] : [['() => ', list('[]', sources)]]
}

function abiDeclarations(entry: Entry, imports: Imports): (Declaration | Declaration[])[] {
  const { abi, exports } = entry
  const writer = new AbiWriter()
  const type = imports.type(CORE, 'Abi')
  const members = new Map(writer.members(abi))
  const forCallers: Declaration[] = []
  if (explainsCalls(entry)) {
    // These are constants of their own because a bundler keeps whatever reads a property or spreads an object.
    for (const name of ['events', 'errors']) {
      forCallers.push({ kind: 'const', name, type: `${type}['${name}']`, value: members.get(name) ?? '', local: true })
      members.set(name, name)
    }
    forCallers.push({
      kind: 'const',
      name: exports.source,
      docs: `What the clients of other contracts need to name the events and errors of ${exports.main}.`,
      type: imports.type(CORE, 'EventSource'),
      value: objectLiteral([...members].filter(([key]) => ['name', 'codeId', 'events', 'errors'].includes(key))),
    })
  }
  const value = objectLiteral([...members])
  return [writer.declarations, ...forCallers, { kind: 'const', name: exports.abi, type, value }]
}

function artifactOf(entry: Entry, plan: Plan, imports: Imports): Declaration {
  const requires = entry.dependsOn.flatMap((name) => {
    const other = plan.entries.get(name)
    if (other?.code === undefined) return []
    const members: [string, Layout][] = [
      ['artifact', imports.value(`./${other.stem}.deploy.js`, other.exports.artifact)],
    ]
    if (other.address !== undefined) members.push(['address', stringLiteral(other.address)])
    return [objectLiteral(members)]
  })
  const members: [string, Layout][] = [
    ['abi', entry.exports.abi],
    ['code', jsonLiteral(entry.code)],
  ]
  if (requires.length > 0) members.push(['requires', list('[]', requires)])
  const type = imports.type(CORE, 'Artifact')
  return { kind: 'const', name: entry.exports.artifact, type, value: objectLiteral(members) }
}

/** The module that calls a contract. It holds none of the contract's code. */
export function clientModule(entry: Entry, plan: Plan): Module {
  const { abi, exports, address } = entry
  const imports = new Imports()
  const define = `${imports.value(CORE, 'defineContract')}<${exports.spec}>`
  const usage = `\`${exports.main}.at(providerOrSigner, address)\` gives a client.`
  const declarations = [
    specOf(entry, plan, imports),
    ...(abi.events.length > 0 ? [eventTypeOf(entry, imports)] : []),
    ...abiDeclarations(entry, imports),
  ]
  declarations.push(
    {
      kind: 'type',
      name: exports.main,
      docs: `A deployed ${exports.main}, reached through a signer.`,
      type: `${imports.type(CORE, 'Contract')}<${exports.spec}>`,
    },
    {
      kind: 'const',
      name: exports.main,
      docs: abi.docs ? `${abi.docs}\n\n${usage}` : usage,
      value: pureCall(define, [exports.abi, ...calleesArgument(entry, plan, imports)]),
    },
  )
  if (address !== undefined) {
    const docs = `Where ${exports.main} is deployed.`
    declarations.push({ kind: 'const', name: exports.address, docs, value: stringLiteral(address) })
  }
  return { path: `${entry.stem}.ts`, imports: imports.bindings, declarations }
}

/** The module that deploys a contract. */
export function deployModule(entry: Entry, plan: Plan): Module {
  const { exports, stem } = entry
  const imports = new Imports()
  imports.value(`./${stem}.js`, exports.abi)
  const artifact = artifactOf(entry, plan, imports)
  const deploy: Declaration = {
    kind: 'const',
    name: exports.deploy,
    docs: `Deploys ${exports.main}, and resolves with its client once that is confirmed.`,
    value: pureCall(imports.value(CORE, 'defineDeploy'), [imports.value(`./${stem}.js`, exports.main), artifact.name]),
  }
  return { path: `${stem}.deploy.ts`, imports: imports.bindings, declarations: [artifact, deploy] }
}

/** A script's one module: running it takes its code. */
export function scriptModule(entry: Entry, plan: Plan): Module {
  const { abi, exports } = entry
  const imports = new Imports()
  const define = `${imports.value(CORE, 'defineScript')}<${exports.spec}>`
  const usage = `\`${exports.main}.execute(signer, options)\` runs it as a transaction.`
  const declarations = [specOf(entry, plan, imports), ...abiDeclarations(entry, imports)]
  declarations.push(artifactOf(entry, plan, imports), {
    kind: 'const',
    name: exports.main,
    docs: abi.docs ? `${abi.docs}\n\n${usage}` : usage,
    value: pureCall(define, [exports.artifact, ...calleesArgument(entry, plan, imports)]),
  })
  return { path: `${entry.stem}.ts`, imports: imports.bindings, declarations }
}
