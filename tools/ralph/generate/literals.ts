import { toHex } from '@quoin/serialization'
import { formatAddress, type LockupScript } from '@quoin/serialization/ralph'
import type { Dice } from '../../dice.js'
import { type Scalar, type Shape, type Slot, same, scalar } from './model.js'

function unsigned(dice: Dice): string {
  if (dice.chance(70)) return `${dice.below(9)}`
  const spellings = [
    () => `${dice.bits(dice.pick([6, 14, 30, 64, 200, 255]))}`,
    () => `0x${dice.bits(24).toString(16)}`,
    () => `${1 + dice.below(99)}_000`,
    () => `${dice.below(50)}e${dice.below(20)}`,
    () => `${dice.below(9)}.${dice.below(99)}e${2 + dice.below(5)}`,
    () => `${1 + dice.below(9)}00e-2`,
    () => `${dice.below(3)}.${dice.below(999)} alph`,
  ]
  return dice.pick(spellings)()
}

function lockupScript(dice: Dice): LockupScript {
  const hash = dice.bytes(32)
  const group = dice.below(4)
  return dice.pick<LockupScript>([
    { kind: 'p2pkh', hash },
    { kind: 'p2sh', hash },
    { kind: 'p2c', contractId: hash },
    { kind: 'p2mpkh', hashes: [hash, dice.bytes(32)], threshold: 1 },
    { kind: 'p2pk', publicKey: { type: 'ed25519', bytes: hash }, group },
    { kind: 'p2hmpk', hash, group },
  ])
}

export function literal(dice: Dice, { kind }: Shape): string {
  if (kind === 'Bool') return dice.pick(['true', 'false'])
  if (kind === 'U256') return unsigned(dice) + (dice.chance(5) ? 'u' : '')
  if (kind === 'I256') return dice.chance(50) ? `-${1 + dice.below(300)}` : `${unsigned(dice).replace(' alph', 'e18')}i`
  if (kind === 'Address') return `@${formatAddress(lockupScript(dice), { group: dice.chance(99) })}`
  if (dice.chance(25)) return `b\`${dice.pick(['', 'text', 'é $ {}', '// kept'])}\``
  if (dice.chance(5)) return `#${formatAddress({ kind: 'p2c', contractId: dice.bytes(32) })}`
  const hex = toHex(dice.bytes(dice.below(5)))
  return `#${dice.chance(10) ? hex.toUpperCase() : hex}`
}

/** Operators by the type of their result, with the types of their operands. */
export function operatorsFor(dice: Dice, kind: Shape['kind']): readonly [string, Scalar, Scalar] | undefined {
  if (kind === 'ByteVec') return ['++', kind, kind]
  if (kind === 'Bool') {
    const compared = dice.pick(['U256', 'I256', 'Bool', 'ByteVec', 'Address'] as const)
    if (dice.chance(35)) return [dice.pick(['&&', '||']), kind, kind]
    return [dice.pick(compared.endsWith('256') ? ['==', '!=', '<', '<=', '>', '>='] : ['==', '!=']), compared, compared]
  }
  if (kind !== 'U256' && kind !== 'I256') return undefined
  if (dice.chance(15)) return [dice.pick(['<<', '>>', '**']), kind, 'U256']
  if (kind === 'U256' && dice.chance(15)) return [dice.pick(['|+|', '|-|', '|*|', '|**|', '⊕', '⊖', '⊗']), kind, kind]
  return [dice.pick(['+', '-', '*', '/', '\\', '%', '&', '|', '^']), kind, kind]
}

/** An expression that the compiler works out. Now and then it overflows. */
export function constantExpression(dice: Dice, shape: Shape, constants: readonly Slot[], depth = 2): string {
  const named = constants.filter((constant) => same(constant.shape, shape))
  const operator = depth > 0 && dice.chance(45) ? operatorsFor(dice, shape.kind) : undefined
  if (!operator) return named.length > 0 && dice.chance(30) ? dice.pick(named).name : literal(dice, shape)
  const [symbol, ...kinds] = operator
  const [left, right] = kinds.map((kind) => constantExpression(dice, scalar(kind), constants, depth - 1))
  const risky = ['-', '/', '\\', '%', '<<', '**'].includes(symbol) && dice.chance(85)
  const small = `${1 + dice.below(3)}${kinds[1] === 'I256' ? 'i' : ''}`
  const sign = shape.kind === 'Bool' ? '!' : shape.kind === 'I256' ? '-' : ''
  return `${dice.chance(15) ? sign : ''}(${risky && shape.kind === 'U256' ? 7 : left} ${symbol} ${risky ? small : right})`
}
