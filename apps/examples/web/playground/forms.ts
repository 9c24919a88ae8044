import type { AbiType } from '@quoin/core'
import { type AbiField, keysOf } from '@quoin/core/adapter'
import { h } from '../shared/dom.js'
import type { Entered } from './protocol.js'

function hintFor(type: AbiType): string {
  switch (type.kind) {
    case 'int':
      return `${type.signed ? 'int' : 'uint'}${type.bits}`
    case 'bool':
      return 'true or false'
    case 'bytes':
      return 'text, or 0x hex'
    case 'string':
      return 'text'
    case 'address':
      return type.contract === undefined ? 'alice, bob, a contract or an address' : 'a contract, by name'
    case 'optional':
      return `${hintFor(type.value)}; empty for none`
    case 'map':
      return '[[key, value], …]'
    case 'union':
      return `${type.variants.map(({ name }) => name).join(', ')}, or {"kind": …, "value": …}`
    case 'result':
      return '{"ok": true, "value": …}'
    default:
      return 'JSON'
  }
}

interface Controls {
  readonly elements: readonly HTMLElement[]
  read(): Entered
}

function textControl(name: string, placeholder: string, value: string): Controls {
  const input = h('input', { name, placeholder, value, autocomplete: 'off', spellcheck: false })
  return { elements: [h('label', {}, name, input)], read: () => input.value }
}

function controlsFor(fields: readonly AbiField[], preset: Readonly<Record<string, string>>): Controls {
  const keys = keysOf(fields)
  const controls = fields.map(({ name, type }): Controls => {
    if (type.kind !== 'struct')
      return textControl(name, hintFor(type), Object.hasOwn(preset, name) ? (preset[name] ?? '') : '')
    const { elements, read } = controlsFor(type.fields, {})
    return { elements: [h('fieldset', {}, h('legend', {}, name), ...elements)], read }
  })
  return {
    elements: controls.flatMap(({ elements }) => elements),
    read: () => Object.fromEntries(controls.map(({ read }, index) => [keys[index], read()])),
  }
}

export interface FormSpec {
  readonly title: string
  readonly tag: string
  readonly docs: string | undefined
  readonly fields: readonly AbiField[]
  /** First values, by field name. With `options` among them, the form has a field for the chain's options. */
  readonly preset: Readonly<Record<string, string>>
  readonly open?: boolean
  /** By the button's text. The first is the main one. */
  readonly actions: Readonly<Record<string, (values: Entered, options: string) => void>>
}

/** A card with a field for each parameter. */
export function createForm({ title, tag, docs, fields, preset, open = false, actions }: FormSpec): HTMLElement {
  const controls = controlsFor(fields, preset)
  const options = preset.options === undefined ? undefined : textControl('options', 'JSON', preset.options)
  const buttons = Object.keys(actions).map((text, index) =>
    h('button', { value: text, className: index === 0 ? 'primary' : '' }, text),
  )
  const onsubmit = (event: SubmitEvent): void => {
    event.preventDefault()
    const pressed = buttons.find((button) => button === event.submitter) ?? buttons[0]
    actions[pressed?.value ?? '']?.(controls.read(), String(options?.read() ?? ''))
  }
  return h(
    'details',
    { className: 'card', open },
    h('summary', {}, h('code', {}, title), h('span', { className: tag === 'read' ? 'tag' : 'tag write' }, tag)),
    h(
      'form',
      { onsubmit, ariaLabel: title },
      docs && h('p', { className: 'muted' }, docs),
      ...controls.elements,
      ...(options?.elements ?? []),
      h('div', { className: 'buttons' }, ...buttons),
    ),
  )
}
