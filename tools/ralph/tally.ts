import { parseArgs } from 'node:util'
import { Source } from '@quoin/core/engine'
import { type CompilerOptions, compile } from '../../packages/alephium/src/language/index.js'
import { compileProjectRoute } from '../../packages/alephium/src/project/node-routes.js'
import { essence, firstDifference, placeOf } from './judge.js'
import { referenceAt } from './reference.js'

export interface Question {
  readonly code: string
  readonly options: CompilerOptions
}

export function commandLine() {
  return parseArgs({
    allowPositionals: true,
    options: {
      count: { type: 'string', default: '10000' },
      first: { type: 'string', default: '0' },
      cache: { type: 'string' },
      show: { type: 'string' },
      places: { type: 'boolean' },
    },
  })
}

/** The node's message, without the line and the marks around it. */
const gist = (error: string): string => (error.split('\n')[3] ?? error).replace(/^\s*\|\s*/, '').slice(0, 110)

/** How the place of the node's one error relates to Quoin's errors. */
function comparePlaces({ code, options }: Question, expected: string): string {
  const place = placeOf(expected)
  if (!place) return 'the node fails internally'
  if (place === '1:1' && !expected.split('\n')[2]?.includes('^')) return 'the node names no place'
  const { report } = compile([new Source('code', code)], { options })
  const ours = report.errors
    .map((error) => report.diagnostic('error', error))
    .map(({ line, column }) => `${line}:${column}`)
  const kind = expected.includes('): Syntax error') ? 'syntax' : 'other'
  if (ours[0] === place) return `${kind}: same place, first`
  if (ours.includes(place)) return `${kind}: same place, among several`
  const [line = 0, column = 0] = place.split(':').map(Number)
  const [ourLine = 0, ourColumn = 0] = (ours[0] ?? '').split(':').map(Number)
  if (kind === 'syntax' && (ourLine - line || ourColumn - column) > 0) return `${kind}: further on`
  return `${kind}: elsewhere`
}

/** Puts programs to a node and to Quoin. It prints each difference and, with `places`, each error that stands elsewhere. */
export class Tally {
  readonly #counts = new Map<string, number>()
  readonly #reference: ReturnType<typeof referenceAt>
  readonly #places: boolean

  constructor(url: string, { cache, places = false }: { readonly cache?: string; readonly places?: boolean }) {
    this.#reference = referenceAt(url, cache)
    this.#places = places
  }

  #count(what: string): void {
    this.#counts.set(what, (this.#counts.get(what) ?? 0) + 1)
  }

  async compare(label: string, given: Question): Promise<void> {
    const expected = await this.#reference(given.code, given.options)
    const actual = compileProjectRoute(given.code, given.options)
    const difference = firstDifference(essence(expected), essence(actual))
    if (difference) {
      const refusal = !expected.ok ? `the node: ${gist(expected.error)}` : !actual.ok && `Quoin: ${gist(actual.error)}`
      console.log(`${label}: ${refusal ? `only ${refusal}` : difference}`)
      this.#count('DIFFERENT')
    } else if (expected.ok) {
      this.#count('accepted alike')
      if (!/\btest "/.test(given.code) || given.options.skipTests) return
      this.#count(`accepted alike, with tests that ${expected.result.testError ? 'fail' : 'pass'}`)
    } else if (!actual.ok) {
      const relation = comparePlaces(given, expected.error)
      this.#count('rejected alike')
      this.#count(`rejected alike, ${relation}`)
      const both = [expected, actual].map(({ error }) => `${placeOf(error)} ${gist(error)}`)
      if (this.#places && /elsewhere|internally/.test(relation)) console.log(`${label}: ${both.join(' | ')}`)
    }
  }

  finish(): void {
    for (const [what, total] of [...this.#counts].sort()) console.log(`${String(total).padStart(6)} ${what}`)
    process.exitCode = this.#counts.has('DIFFERENT') ? 1 : 0
  }
}
