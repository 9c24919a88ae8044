import { type CompilerOptions, OPTION_NAMES } from '../../../packages/alephium/src/language/index.js'
import type { Dice } from '../../dice.js'
import { generateProject, newWorld } from './programs.js'
import { generateTests } from './test-blocks.js'

const TOKEN = /[A-Za-z_]\w*!?|\d[\w.]*|[#@]\w*|\|[*+-]+\||[-+*/=!<>]=|->|&&|\|\||\+\+|\*\*|<<|>>|\S/g
const STRAYS =
  `( ) { } [ ] , ; : . = - ! _ 0 256 -1 1i 1e77 1e78 0.5 #0 true ALPH mut pub let return else if @unused @inline
  Abstract selfContract!() panic!() verifyAbsoluteLocktime!(0) () [0;255] [1;300] < == && |+| ++ / U256 Bool Missing missing`.split(
    /\s+/,
  )

function kindOf(token: string): string {
  if (/^(U256|I256|Bool|ByteVec|Address)$/.test(token)) return 'type'
  if (/^\w+!$/.test(token)) return 'built-in'
  return (
    /^[A-Za-z]+(?=\d)/.exec(token)?.[0] ??
    (/^[\d#@]|^true|^false/.test(token) ? 'literal' : /^\w/.test(token) ? 'word' : 'sign')
  )
}

/** One slip of the kind that people make: a wrong name, type or literal, a lost or stray token, a line out of place. */
export function mutate(dice: Dice, code: string): string {
  const roll = dice.below(100)
  if (roll < 18) {
    const lines = code.split('\n')
    const [taken = ''] = lines.splice(dice.below(lines.length), 1)
    for (let copies = dice.below(3); copies > 0; copies--) lines.splice(dice.below(lines.length), 0, taken)
    return lines.join('\n')
  }
  const tokens = [...code.matchAll(TOKEN)]
  const modifiers = tokens.filter(([text]) => /^(mut|pub|true|Abstract|@\w+)$/.test(text))
  const named = tokens.filter(([text]) => !['sign', 'word'].includes(kindOf(text)))
  const { 0: text, index } = dice.pick(roll < 28 && modifiers.length > 0 ? modifiers : roll < 70 ? named : tokens)
  const kin = tokens.filter(([other]) => kindOf(other) === kindOf(text))
  let replacement = dice.pick(kin)[0]
  if (roll < 28) replacement = text === 'true' ? 'false' : ''
  else if (roll >= 58 && roll < 70) replacement = dice.pick(STRAYS)
  else if (roll >= 80) replacement = dice.pick(['', `${text} ${dice.pick(STRAYS)}`, `${dice.pick(STRAYS)} ${text}`])
  return code.slice(0, index) + replacement + code.slice(index + text.length)
}

export interface Case {
  readonly code: string
  readonly options: CompilerOptions
}

/** Of ten cases, one has `test` blocks; four in ten of either kind are mutated. */
export function generateCase(seed: number): Case {
  const world = newWorld(seed)
  const { dice } = world
  const hasTests = seed % 10 === 9
  const code = hasTests ? generateTests(world) : generateProject(world)
  const options = Object.fromEntries(dice.chance(15) ? OPTION_NAMES.map((name) => [name, dice.chance(30)]) : [])
  return { code: dice.chance(40) ? mutate(dice, code) : code, options }
}
