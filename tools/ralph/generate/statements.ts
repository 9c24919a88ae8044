import { approvals, builtInCall, call, expression, type Path, pathsFrom, token } from './expressions.js'
import { anyScalar, anyShape, isAssignable, type Scope, type Shape, type Slot, scalar, tupleOf } from './model.js'

const DEPTH = 2
const value = (scope: Scope, shape: Shape): string => expression(scope, shape, DEPTH)
const number = (scope: Scope): string => expression(scope, scalar('U256'), 1)
const address = (scope: Scope): string => expression(scope, scalar('Address'), 1)

function targets(scope: Scope, roots: readonly Slot[]): Path[] {
  const paths = roots.flatMap((one) => pathsFrom(scope, { ...one, write: () => one.name }, 1))
  // Parentheses cannot stand in a target.
  const bare = (path: Path): Path => ({
    ...path,
    write: () => [path.write(), path.write()].find((text) => text[0] !== '(') ?? 'x',
  })
  return paths.filter(({ mutable, shape }) => mutable && isAssignable(shape)).map(bare)
}

/** An assignment to some part of one of `roots`, if any has a part that can be assigned. */
export function assignment(scope: Scope, roots: readonly Slot[]): string | undefined {
  const { dice } = scope
  const paths = targets(scope, roots)
  if (paths.length === 0) return undefined
  const chosen = dice.times(dice.chance(12) ? 2 : 1, () => dice.pick(paths))
  const [only] = chosen
  const shape = chosen.length === 1 && only ? only.shape : tupleOf(chosen.map((path) => path.shape))
  const operator =
    (shape.kind === 'U256' || shape.kind === 'I256') && dice.chance(50) ? dice.pick(['+', '-', '*', '/']) : ''
  return `${chosen.map((path) => path.write()).join(', ')} ${operator}= ${value(scope, shape)}`
}

/** Declares variables. Each that is `mut` is assigned at once, as Ralph demands that it be at some point. */
function declare(scope: Scope, shapes: readonly Shape[], write: (names: string[]) => string): string {
  const { dice } = scope
  const slots = shapes.map((shape) => {
    const slot = { name: scope.fresh('v'), shape, mutable: dice.chance(35) }
    return { ...slot, mutable: targets(scope, [slot]).length > 0 }
  })
  const line = write(slots.map(({ name, mutable }) => (mutable ? `mut ${name}` : name)))
  const kept = slots.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(line))
  scope.variables.push(...kept)
  return [line, ...kept.flatMap((slot) => assignment(scope, [slot]) ?? [])].join('\n')
}

function declaration(scope: Scope): string {
  const { dice } = scope
  const shape = anyShape(scope)
  const initial = value(scope, shape)
  const blank = (name: string): string => (dice.chance(12) ? '_' : name)
  if (!('fields' in shape) || dice.chance(55))
    return declare(scope, [shape], ([name = '']) => `let ${blank(name)} = ${initial}`)
  const shapes = shape.fields.map((field) => field.shape)
  if (shape.kind === 'tuple')
    return declare(scope, shapes, (names) => `let (${names.map(blank).join(', ')}) = ${initial}`)
  return declare(scope, shapes, (names) => {
    const aliases = names.map((name, index) => name.replace(/\w+$/, `${shape.fields[index]?.name}: $&`))
    return `let ${shape.name} { ${aliases.slice(dice.below(names.length)).reverse().join(', ')} } = ${initial}`
  })
}

function encoding(scope: Scope): string | undefined {
  const peer = scope.peers.findLast(({ fields }) => fields && scope.dice.chance(70))
  const args = peer?.fields?.map(({ shape }) => expression(scope, shape, 1)).join(', ')
  const bytes = scalar('ByteVec')
  return (
    peer && declare(scope, [bytes, bytes], (names) => `let (${names.join(', ')}) = ${peer.name}.encodeFields!(${args})`)
  )
}

function mapChange(scope: Scope): string | undefined {
  const map = scope.variables.find(({ shape }) => shape.kind === 'map' && scope.dice.chance(70))
  if (map?.shape.kind !== 'map') return undefined
  const key = value(scope, map.shape.key)
  const payer = scope.dice.chance(50) ? `${address(scope)}, ` : ''
  if (scope.dice.chance(40)) return `${map.name}.remove!(${payer}${key})`
  return `${map.name}.insert!(${scope.approved ? payer : ''}${key}, ${value(scope, map.shape.value)})`
}

function assetMove(scope: Scope): string | undefined {
  const { dice, deeds } = scope
  const amount = (): string => `${address(scope)}, ${token(scope)}, ${number(scope)}`
  if (scope.place === 'contract' && dice.chance(35)) {
    deeds.add('spends')
    return dice.chance(75) ? `transferTokenFromSelf!(${amount()})` : `destroySelf!(${address(scope)})`
  }
  if (!scope.approved) return undefined
  if (scope.place === 'contract' && dice.chance(40)) {
    deeds.add('receives')
    return `transferTokenToSelf!(${amount()})`
  }
  if (dice.chance(20)) return `lockApprovedAssets!${approvals(scope)}(${address(scope)}, ${number(scope)})`
  return dice.chance(40)
    ? `transferToken!(${address(scope)}, ${amount()})`
    : `${dice.pick(['approveToken', 'burnToken'])}!(${amount()})`
}

function emission(scope: Scope): string {
  const { dice } = scope
  if (scope.events.length > 0 && dice.chance(70)) {
    const { name, parameters } = dice.pick(scope.events)
    return `emit ${name}(${parameters.map(({ shape }) => value(scope, shape)).join(', ')})`
  }
  const parts = dice.times(
    dice.below(3),
    () => `${dice.pick(['', 'a ', '$$', '$` '])}\${${value(scope, anyScalar(dice))}}`,
  )
  return `emit Debug(\`${parts.join('')}${dice.pick(['', '.'])}\`)`
}

export function ending(scope: Scope): string {
  const { dice, result } = scope
  if (dice.chance(8)) return `panic!(${dice.chance(50) ? number(scope) : ''})`
  if (!result) return 'return'
  const spread = result.kind === 'tuple' && dice.chance(60)
  return `return ${spread ? result.fields.map(({ shape }) => value(scope, shape)).join(', ') : value(scope, result)}`
}

function control(scope: Scope, depth: number): string {
  const { dice } = scope
  const block = (outer = scope): string => {
    const inner = { ...outer, variables: [...outer.variables] }
    const body = statements(inner, 1 + dice.below(2), depth - 1)
    return `{\n${body}${scope.place !== 'test' && dice.chance(15) ? `\n${ending(inner)}` : ''}\n}`
  }
  const condition = (): string => value(scope, scalar('Bool'))
  const roll = dice.below(100)
  if (roll < 15) return `while (${condition()}) ${block()}`
  if (roll < 35) {
    const name = scope.fresh('i')
    const inner = { ...scope, variables: [...scope.variables, { name, shape: scalar('U256'), mutable: true }] }
    return `for (let mut ${name} = 0; ${name} < ${dice.below(4)}; ${dice.pick([`${name} += 1`, `${name} = ${name} + 1`])}) ${block(inner)}`
  }
  const arm = (): string =>
    dice.chance(5) ? `if ${number(scope)} > size!(#00) ${block()}` : `if (${condition()}) ${block()}`
  if (roll < 60) return arm()
  return `${dice.times(1 + Number(roll < 75), arm).join(' else ')} else ${dice.chance(15) ? '{}' : block()}`
}

function statement(scope: Scope, depth: number): string | undefined {
  const roll = scope.dice.below(100)
  if (roll < 24) return declaration(scope)
  if (roll < 42) return assignment(scope, scope.variables)
  if (roll < 55) return depth > 0 ? control(scope, depth) : undefined
  // A statement that starts with a bracket would continue the one before it.
  if (roll < 67) return call(scope, () => true, 1)?.replace(/^[([][\s\S]*/, '')
  if (roll < 75) return builtInCall(scope, scope.dice.pick(['void', 'void', 'void', 'ByteVec']), 1)
  if (roll < 77) return `checkCaller!(${value(scope, scalar('Bool'))}, ${number(scope)})`
  if (roll < 85) return mapChange(scope)
  if (roll < 91) return assetMove(scope)
  return roll < 95 ? encoding(scope) : emission(scope)
}

export function statements(scope: Scope, count: number, depth: number): string {
  return scope.dice.times(count, () => statement(scope, depth) || declaration(scope)).join('\n')
}
