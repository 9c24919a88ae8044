import type { Abi } from '@quoin/core'
import { type AbiFunction, publicFunctions } from '@quoin/core/adapter'
import { byId, h, messageOf } from '../shared/dom.js'
import { ask } from './connection.js'
import { createEditor } from './editor.js'
import { EXAMPLES, type Example, sourcesOf } from './examples.js'
import { createForm } from './forms.js'
import { renderBalances, renderDiagnostics, renderEntry } from './panels.js'
import { ACCOUNTS, type Entered, type Entry } from './protocol.js'

const MAX_ENTRIES = 100
const panel = (id: string): HTMLElement => byId(id, HTMLElement)
const examples = byId('example', HTMLSelectElement)
const account = byId('account', HTMLSelectElement)

let example: Example
let sources: Record<string, string> = {}
let file = ''
let typing: ReturnType<typeof setTimeout> | undefined
/** Edits outlive a change of example. */
const projects = new Map<string, Record<string, string>>()
/** What each panel of forms was built from. It is rebuilt only when that changes, so that what was typed stays. */
const built = new Map<string, string>()

const editor = createEditor(panel('editor'), (text) => {
  sources[file] = text
  clearTimeout(typing)
  typing = setTimeout(check, 200)
})

function showForms(id: string, abis: readonly Abi[], render: (abi: Abi) => HTMLElement[]): void {
  const key = JSON.stringify(abis)
  if (built.get(id) !== key) panel(id).replaceChildren(...abis.flatMap(render))
  built.set(id, key)
}

async function record(pending: Promise<Entry>): Promise<void> {
  const entry = await pending.catch((error: unknown): Entry => ({ title: messageOf(error), failed: true }))
  await refresh()
  const card = renderEntry(entry)
  panel('activity').prepend(card)
  card.scrollIntoView({ block: 'nearest' })
  panel('activity').children[MAX_ENTRIES]?.remove()
}

function functionForm({ name: contract }: Abi, { name, access, inputs, docs }: AbiFunction): HTMLElement {
  const run = (how: 'read' | 'write' | 'simulate') => (values: Entered, options: string) =>
    record(ask('call', how, name, { from: account.value, contract, values, options }))
  const reads = access === 'write' ? {} : { Read: run('read') }
  const writes = access === 'read' ? {} : { Send: run('write'), Simulate: run('simulate') }
  return createForm({
    title: name,
    tag: access,
    docs,
    fields: inputs,
    preset: access === 'read' ? {} : { options: example.writeOptions },
    actions: { ...writes, ...reads } as Record<string, ReturnType<typeof run>>,
  })
}

async function refresh(): Promise<void> {
  const view = await ask('view')
  panel('block').textContent = `Block ${view.height}`
  panel('balances').replaceChildren(renderBalances(view))
  showForms('deployed', view.deployed.toReversed(), (abi) => {
    const writesFirst = publicFunctions(abi).toSorted(
      (a, b) => Number(a.access === 'read') - Number(b.access === 'read'),
    )
    return [h('h2', {}, abi.name), ...writesFirst.map((fn) => functionForm(abi, fn))]
  })
}

async function check(): Promise<void> {
  const { diagnostics, deployable } = await ask('check', sources)
  editor.mark(diagnostics.filter((diagnostic) => diagnostic.file === file))
  const rows = renderDiagnostics(diagnostics, (place) => {
    if (place.file !== file) openFile(place.file)
    editor.goTo(place)
  })
  panel('diagnostics').replaceChildren(...rows)
  const here = deployable.filter((contract) => contract.file === file).map(({ abi }) => abi)
  showForms('deploy', here, ({ name: contract, fields, docs }) => {
    const Deploy = (values: Entered, options: string) =>
      record(ask('deploy', sources, { from: account.value, contract, values, options }))
    const preset = example.presets?.[contract] ?? {}
    return [
      h('h2', {}, 'In this file'),
      createForm({ title: contract, tag: 'contract', docs, fields, preset, open: true, actions: { Deploy } }),
    ]
  })
}

function openFile(path: string): void {
  file = path
  editor.open(sources[path] ?? '')
  const tabs = Object.keys(sources).map((each) => {
    return h('button', { ariaCurrent: String(each === path), onclick: () => openFile(each) }, each.split('/').at(-1))
  })
  panel('files').replaceChildren(...tabs)
  void check()
}

async function start(): Promise<void> {
  const picked = EXAMPLES[examples.selectedIndex]
  if (!picked) return
  example = picked
  sources = projects.get(picked.chain) ?? { ...sourcesOf(picked.chain) }
  projects.set(picked.chain, sources)
  for (const id of ['activity', 'deploy', 'deployed']) panel(id).replaceChildren()
  built.clear()
  await ask('start', picked.chain)
  openFile(picked.file)
  await refresh()
}

examples.append(...EXAMPLES.map(({ title }) => h('option', {}, title)))
account.append(...ACCOUNTS.map((name) => h('option', {}, name)))
examples.addEventListener('change', start)
panel('reset').addEventListener('click', start)
void start()
