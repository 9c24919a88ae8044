import type { Diagnostic } from '@quoin/core/engine'
import { h } from '../shared/dom.js'
import type { Entry, View } from './protocol.js'

export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  onPick: (place: Diagnostic) => void,
): HTMLElement[] {
  if (diagnostics.length === 0) return [h('li', { className: 'good' }, '✓ No problems')]
  return diagnostics.map((diagnostic) => {
    const { file, line, column, severity, message, hint } = diagnostic
    const place = h(
      'code',
      { className: severity === 'error' ? 'bad' : 'muted' },
      `${file.split('/').at(-1)}:${line}:${column} `,
    )
    const advice = hint && h('span', { className: 'muted' }, ` ${hint}`)
    return h('li', {}, h('button', { onclick: () => onPick(diagnostic) }, place, message, advice))
  })
}

export function renderBalances({ assets, balances }: View): HTMLElement {
  const rows = balances.map(({ owner, amounts }) =>
    h(
      'tr',
      {},
      h('th', {}, owner),
      ...amounts.map((amount) => h('td', { className: amount ? '' : 'muted' }, amount.toLocaleString('en-US'))),
    ),
  )
  const heading = h('tr', {}, h('th', {}, 'In smallest units'), ...assets.map((asset) => h('th', {}, asset)))
  return h('table', {}, h('thead', {}, heading), h('tbody', {}, ...rows))
}

export function renderEntry({ title, failed, result, events = [], trace, cost }: Entry): HTMLElement {
  const costs = Object.entries(cost ?? {}).map(([unit, amount]) => `${unit}\u00a0${amount.toLocaleString('en-US')}`)
  return h(
    'li',
    { className: 'card' },
    h('p', {}, h('span', { className: failed ? 'bad' : 'good' }, failed ? '✗ ' : '✓ '), title),
    result && h('code', { className: failed ? 'result bad' : 'result' }, result),
    ...events.map(({ name, data }) => h('code', { className: 'event' }, h('b', {}, name), ` ${data}`)),
    trace && h('pre', {}, trace),
    costs.length > 0 && h('small', { className: 'muted' }, costs.join(' · ')),
  )
}
