import { h, shorten } from '../shared/dom.js'

/** A picture that follows from the title. Only numbers reach the style. */
function paint(title: string): HTMLElement {
  const seed = [...title].reduce(
    (hash, letter) => Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 16777619) >>> 0,
    2166136261,
  )
  const pick = (shift: number, range: number): number => (seed >>> shift) % range
  const hue = pick(0, 360)
  const art = h('div', { className: 'art' })
  art.style.background = [
    `linear-gradient(${160 + pick(4, 40)}deg, transparent 66%, oklch(0.38 0.08 ${hue + 30}) 66.3%)`,
    `radial-gradient(circle at ${25 + pick(9, 50)}% ${28 + pick(15, 28)}%, oklch(0.94 0.09 ${hue + 150}) 17%, transparent 17.4%)`,
    `linear-gradient(oklch(0.62 0.13 ${hue}), oklch(0.82 0.12 ${hue + 70}))`,
  ].join()
  return art
}

export function renderPiece(piece: { id: bigint; title: string; owner: string }, viewer: string): HTMLElement {
  const owner = piece.owner === viewer ? 'you' : shorten(piece.owner)
  return h(
    'li',
    {},
    paint(piece.title),
    h('h3', {}, piece.title),
    h('p', { className: 'muted' }, `No. ${piece.id}, minted by ${owner}`),
  )
}
