import { builtInNames, findBuiltIn } from '../../../packages/alephium/src/language/builtins/table.js'
import { sequence } from '../../../packages/alephium/src/language/check/checked.js'
import { isScalarName, SCALARS, type Type } from '../../../packages/alephium/src/language/resolve/types.js'
import { literal, operatorsFor } from './literals.js'
import { anyScalar, anyShape, type Callable, type Scope, type Shape, type Slot, same, scalar } from './model.js'
import { statements } from './statements.js'

interface Overload {
  readonly name: string
  readonly takes: readonly string[]
  readonly gives: string
}

/** The built-ins that move assets, or are not plain in some other way, have generators of their own. */
const NOT_PLAIN = /^(transferToken|approveToken|burnToken|destroySelf|lockApproved|panic|test|random|selfContract!)/

/** Quoin's own table says what to try. If it is wrong about a built-in, the node says so. */
const OVERLOADS = builtInNames().flatMap((name): Overload[] => {
  const builtIn = findBuiltIn(name, false)
  if (!builtIn || NOT_PLAIN.test(name)) return []
  return [...builtIn.takes.matchAll(/\((.*?)\)/g)].flatMap(([, list]) => {
    const takes = list ? list.split(', ') : []
    const range = { at: 0, end: 0 }
    const self: Type = { kind: 'contract', name: '', range }
    const args = takes.map((kind) => sequence(range, isScalarName(kind) ? SCALARS[kind] : self, []))
    const gives = builtIn.apply({ args, written: [], self })?.result.kind
    return gives ? { name, takes, gives } : []
  })
})

export function builtInCall(scope: Scope, gives: string, depth: number): string | undefined {
  const { dice, peers, place } = scope
  const { name, takes } = dice.pick(OVERLOADS.filter((one) => one.gives === gives))
  if (takes.includes('contract') && peers.length === 0) return undefined
  if (!findBuiltIn(name, place === 'asset-script') || (place === 'test' && name === 'assert!')) return undefined
  const args = takes.map((kind) =>
    isScalarName(kind) ? scalar(kind) : { kind: 'contract' as const, name: dice.pick(peers).name },
  )
  const braces = /create/i.test(name) && scope.approved && dice.chance(70) ? approvals(scope) : ''
  return `${name}${braces}(${args.map((shape) => expression(scope, shape, depth)).join(', ')})`
}

export function token(scope: Scope): string {
  return scope.dice.chance(55) ? 'ALPH' : expression(scope, scalar('ByteVec'), 1)
}

export function approvals(scope: Scope): string {
  const { dice } = scope
  const amount = (): string => `${token(scope)}: ${expression(scope, scalar('U256'), 1)}`
  const clause = (): string =>
    `${expression(scope, scalar('Address'), 0)} -> ${dice.times(1 + dice.below(2), amount).join(', ')}`
  return `{${dice.times(1 + dice.below(2), clause).join('; ')}${dice.chance(10) ? ';' : ''}}`
}

/** A call of the unit's own function, or of another contract's. */
export function call(scope: Scope, fits: (callee: Callable) => boolean, depth: number): string | undefined {
  const { dice } = scope
  const options = [
    ...scope.functions.flatMap((callee) => [1, 2].map(() => ({ callee, owner: '' }))),
    ...scope.peers.flatMap(({ name, functions }) =>
      functions.flatMap((callee) => (callee.isPublic ? { callee, owner: name } : [])),
    ),
  ].filter(({ callee }) => fits(callee) && (scope.approved || !callee.approved))
  if (options.length === 0) return undefined
  const { callee, owner } = dice.pick(options)
  const args = callee.parameters.map(({ shape, mutable }) => {
    const text = expression(scope, shape, depth)
    return callee.inline && (mutable || !isScalarName(shape.kind)) && dice.chance(93) ? `(${text})` : text
  })
  const object = owner && `${base(expression(scope, { kind: 'contract', name: owner }, depth))}.`
  return `${object}${callee.name}${callee.approved ? approvals(scope) : ''}(${args.join(', ')})`
}

const base = (text: string): string => (text.startsWith('if') ? `(${text})` : text)

function index(scope: Scope, length: number, depth: number): string {
  const { dice } = scope
  const constant = dice.below(Math.max(length, 1))
  const roll = dice.below(100)
  if (roll < 45 && length > 0) return roll < 8 ? `${constant} * 1 + 0` : `${constant}`
  const text = expression(scope, scalar('U256'), roll < 85 ? 0 : depth)
  return /^\d/.test(text) ? `(${text})` : text
}

/** A value that can be selected, and how to write it. */
export interface Path extends Omit<Slot, 'name'> {
  readonly write: () => string
}

/** The value itself, and all that selectors reach from it. */
export function pathsFrom(scope: Scope, root: Path, depth: number): Path[] {
  const { shape, mutable, write } = root
  const further = (next: Path): Path[] => pathsFrom(scope, next, depth)
  const from = (): string => (scope.dice.chance(3) && depth > 0 ? `(${write()})` : write())
  if (shape.kind === 'map') {
    return further({ shape: shape.value, mutable, write: () => `${write()}[${expression(scope, shape.key, depth)}]` })
  }
  if (shape.kind === 'array') {
    return [
      root,
      ...further({ shape: shape.item, mutable, write: () => `${write()}[${index(scope, shape.length, depth)}]` }),
    ]
  }
  const fields = 'fields' in shape ? shape.fields : []
  const inner = fields.flatMap((field) =>
    further({ shape: field.shape, mutable: mutable && field.mutable, write: () => `${from()}.${field.name}` }),
  )
  return [root, ...inner]
}

function selection(scope: Scope, shape: Shape, depth: number): string | undefined {
  const roots = [...scope.variables, ...scope.constants].filter((one) => depth >= 0 || isScalarName(one.shape.kind))
  const paths = roots.flatMap((one) => pathsFrom(scope, { ...one, write: () => one.name }, depth - 1))
  const fitting = paths.filter((path) => same(path.shape, shape))
  return fitting.length > 0 ? scope.dice.pick(fitting).write() : undefined
}

/** Selects from a value that is in no variable. */
function temporary(scope: Scope, shape: Shape, depth: number): string | undefined {
  const whole = anyShape(scope)
  const [, ...paths] = pathsFrom(
    scope,
    { shape: whole, mutable: false, write: () => base(expression(scope, whole, depth)) },
    depth,
  )
  return paths.find((path) => same(path.shape, shape))?.write()
}

function construction(scope: Scope, shape: Shape, depth: number): string {
  const { dice } = scope
  const inner = (of: Shape): string => expression(scope, of, depth)
  if (shape.kind === 'contract') return `${shape.name}(${inner(scalar('ByteVec'))})`
  if (shape.kind === 'tuple') return `(${shape.fields.map((field) => inner(field.shape)).join(', ')})`
  if (shape.kind === 'array') {
    if (shape.length > 0 && dice.chance(65)) return `[${dice.times(shape.length, () => inner(shape.item)).join(', ')}]`
    const size = dice.pick(scope.sizes.filter(([, length]) => length === shape.length))[0]
    return `[${expression(scope, shape.item, Math.min(depth, dice.below(2)))}; ${size}]`
  }
  if (shape.kind !== 'struct') return literal(dice, shape)
  const fields = shape.fields.map(({ name, shape: of }) =>
    scope.variables.some((one) => one.name === name && same(one.shape, of)) ? name : `${name}: ${inner(of)}`,
  )
  return `${shape.name} { ${(dice.chance(30) ? fields.reverse() : fields).join(', ')} }`
}

function operation(scope: Scope, shape: Shape, depth: number): string | undefined {
  const { dice } = scope
  if (dice.chance(15) && ['Bool', 'I256'].includes(shape.kind)) {
    return `${shape.kind === 'Bool' ? '!' : '-'}(${expression(scope, shape, depth)})`
  }
  const [symbol, ...kinds] = operatorsFor(dice, shape.kind) ?? []
  const operands = kinds.map((kind) => {
    const text = expression(scope, scalar(kind), depth)
    // Without parentheses, precedence decides; that is safe where all operands have one type.
    const loose = kinds.every((one) => one === shape.kind) && shape.kind !== 'Bool' && !/<<|>>|\*\*|^if/.test(text)
    return text.includes(' ') && !(loose && dice.chance(60)) ? `(${text})` : text
  })
  return symbol && operands.join(` ${symbol} `).replace(/([/\\%]) 0(?![.\dxe])/, '$1 2')
}

function choice(scope: Scope, shape: Shape, depth: number): string {
  const { dice } = scope
  const branch = (): string => {
    if (dice.chance(depth > 0 ? 65 : 98))
      return dice.chance(50)
        ? `{ ${expression(scope, shape, depth)} }`
        : expression(scope, shape, depth).replace(/^[-([][\s\S]*/, '{ $& }')
    const inside = { ...scope, variables: [...scope.variables] }
    const name = scope.fresh('v')
    return `{\n${statements(inside, 1, 0)}\nlet ${name} = ${expression(inside, shape, 0)}\n${name}\n}`
  }
  const arms = dice.times(
    1 + Number(dice.chance(25)),
    () => `if (${expression(scope, scalar('Bool'), depth)}) ${branch()}\nelse `,
  )
  return `${arms.join('')}${branch()}`
}

function special(scope: Scope, shape: Shape, depth: number): string | undefined {
  const { dice } = scope
  const any = (): string => expression(scope, anyShape(scope), depth)
  if (shape.kind === 'ByteVec')
    return dice.chance(30) ? 'ALPH' : `encodeToByteVec!(${dice.times(1 + dice.below(2), any).join(', ')})`
  if (shape.kind === 'U256') return `len!([${expression(scope, anyScalar(dice), 0)}; ${1 + dice.below(3)}])`
  const map = scope.variables.findLast((one) => one.shape.kind === 'map')
  if (shape.kind !== 'Bool' || map?.shape.kind !== 'map') return undefined
  return `${map.name}.contains!(${expression(scope, map.shape.key, depth)})`
}

export function expression(scope: Scope, shape: Shape, depth: number): string {
  const { dice } = scope
  const below = depth - 1
  const roll = depth > 0 ? dice.below(100) : dice.below(45)
  let text: string | undefined
  if (roll < 32) text = selection(scope, shape, depth)
  else if (roll < 45) text = undefined
  else if (roll < 62) text = operation(scope, shape, below)
  else if (roll < 76) text = call(scope, ({ result }) => result !== undefined && same(result, shape), below)
  else if (roll < 86) text = isScalarName(shape.kind) ? builtInCall(scope, shape.kind, below) : undefined
  else if (roll < 91) text = choice(scope, shape, below)
  else if (roll < 96) text = temporary(scope, shape, below)
  else text = special(scope, shape, below)
  return text ?? construction(scope, shape, below)
}
