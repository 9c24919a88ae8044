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

/** An amount in the smallest units, shown in whole ones. */
function formatAmount(amount: bigint, decimals = 0): string {
  const one = 10n ** BigInt(decimals)
  const fraction = String(amount % one)
    .padStart(decimals, '0')
    .replace(/0+$/, '')
  return (amount / one).toLocaleString('en-US') + (fraction && `.${fraction}`)
}

export function renderBalances({ assets, balances }: View): HTMLElement {
  if (assets.length === 0) return h('p', { className: 'muted' }, 'This chain has no coin of its own.')
  const rows = balances.map(({ owner, amounts }) =>
    h(
      'tr',
      {},
      h('th', {}, owner),
      ...amounts.map((amount, index) =>
        h('td', { className: amount ? '' : 'muted' }, formatAmount(amount, assets[index]?.decimals)),
      ),
    ),
  )
  const heading = h('tr', {}, h('th', {}, 'Holder'), ...assets.map(({ name }) => h('th', {}, name)))
  return h('table', {}, h('thead', {}, heading), h('tbody', {}, ...rows))
}

/** The lines of a call tree wrap. Those of a code frame must not, or its underline would move. */
function renderParagraph(text: string): HTMLElement {
  if (/^> +\d+ \|/m.test(text)) return h('pre', {}, text)
  return h('pre', {}, ...text.split('\n').map((line) => h('span', { className: 'step' }, line)))
}

export function renderEntry({ title, failed, result, events = [], trace, cost }: Entry): HTMLElement {
  const costs = Object.entries(cost ?? {}).map(([unit, amount]) => `${unit}\u00a0${amount.toLocaleString('en-US')}`)
  return h(
    'li',
    { className: 'card' },
    h('p', {}, h('span', { className: failed ? 'bad' : 'good' }, failed ? '✗ ' : '✓ '), title),
    result && h('code', { className: failed ? 'result bad' : 'result' }, result),
    ...events.map(({ name, data }) => h('code', { className: 'event' }, h('b', {}, name), ` ${data}`)),
    ...(trace ? trace.split('\n\n').map(renderParagraph) : []),
    costs.length > 0 && h('small', { className: 'muted' }, costs.join(' · ')),
  )
}
