import { Dice } from '../../dice.js'
import { constantExpression, literal } from './literals.js'
import {
  anyScalar,
  anyShape,
  type Callable,
  isAssignable,
  type Scope,
  type Shape,
  type Slot,
  scalar,
  type World,
} from './model.js'
import { assignment, ending, statements } from './statements.js'

/** What a contract has from an ancestor. */
interface Legacy {
  readonly name: string
  readonly variables: readonly Slot[]
  readonly functions: readonly Callable[]
  /** Declared, but not yet implemented. */
  readonly owed: readonly Callable[]
  readonly events: readonly Callable[]
  readonly fields: readonly Field[]
}

type Field = Slot & { readonly unused: boolean }

const NOTHING: Legacy = { name: '', variables: [], functions: [], owed: [], events: [], fields: [] }

const spell = (slots: readonly (Slot & { readonly unused?: boolean })[]): string =>
  slots
    .map(
      ({ name, shape, mutable, unused }) => `${unused ? '@unused ' : ''}${mutable ? 'mut ' : ''}${name}: ${shape.name}`,
    )
    .join(', ')

function signature(world: World, isPublic: boolean, mayUseAssets = true): Callable {
  const { dice } = world
  const parameter = (): Slot => {
    const shape = anyShape(world)
    return { name: world.fresh('p'), shape, mutable: isAssignable(shape) && dice.chance(10) }
  }
  return {
    name: world.fresh('f'),
    parameters: dice.times(dice.below(3), parameter),
    result: dice.chance(65) ? anyShape(world) : undefined,
    isPublic,
    approved: mayUseAssets && dice.chance(25),
    inline: !isPublic && dice.chance(40),
  }
}

function heading(
  { name, parameters, result, isPublic, approved, inline }: Callable,
  settings: readonly string[] = [],
): string {
  const all = [...(approved ? ['preapprovedAssets = true'] : []), ...settings]
  const annotations = `${inline ? '@inline ' : ''}${all.length > 0 ? `@using(${all.join(', ')})\n` : ''}`
  return `${annotations}${isPublic ? 'pub ' : ''}fn ${name}(${spell(parameters)}) -> ${result?.name ?? '()'}`
}

type Setting = Pick<Scope, keyof World | 'variables' | 'functions' | 'events' | 'place'>

function implement(setting: Setting, callable: Callable, mustAssign: readonly Slot[] = []): string {
  const { dice, functions } = setting
  const { parameters, result, approved, inline } = callable
  const scope: Scope = {
    ...setting,
    variables: [...setting.variables, ...parameters],
    // An inline function calls only those before it, so that none calls itself.
    functions: inline ? functions.slice(0, functions.indexOf(callable)) : functions,
    result,
    approved,
    deeds: new Set(),
  }
  const lines = [...mustAssign, ...parameters].flatMap((slot) => assignment(scope, [slot]) ?? [])
  lines.push(statements(scope, dice.below(4), 2))
  if (result && dice.chance(15))
    lines.push(`if (${literal(dice, scalar('Bool'))}) {\n${ending(scope)}\n} else {\n${ending(scope)}\n}`)
  else if (result || dice.chance(10)) lines.push(ending(scope))

  const settings: string[] = []
  if (scope.deeds.has('spends')) settings.push('assetsInContract = true')
  else if (scope.deeds.has('receives'))
    settings.push(`${dice.chance(70) ? 'payToContractOnly' : 'assetsInContract'} = true`)
  else if (dice.chance(4)) settings.push('assetsInContract = enforced')
  if (dice.chance(20)) settings.push('updateFields = true')
  if (dice.chance(15)) settings.push(`checkExternalCaller = ${dice.chance(20)}`)
  return `${heading(callable, settings)} {\n${lines.join('\n')}\n}`
}

function constants(world: World, into: Slot[], visible: readonly Slot[]): string[] {
  const { dice } = world
  return dice.times(dice.below(3), () => {
    const [name, shape] = [world.fresh('K'), anyScalar(dice)]
    const text = `const ${name} = ${constantExpression(dice, shape, [...visible, ...into])}`
    into.push({ name, shape, mutable: false })
    return text
  })
}

function enumeration(world: World, name: string, shape: Shape, into: Slot[]): string {
  const { dice } = world
  const members = dice.times(1 + dice.below(shape.kind === 'Bool' ? 1 : 3), (index) => {
    const member = world.fresh('M')
    into.push({ name: `${name}.${member}`, shape, mutable: false })
    const distinct = shape.kind === 'ByteVec' ? `#0${index}` : literal(dice, shape)
    return shape.kind === 'U256' && index > 0
      ? `${member}${dice.chance(25) ? ` = ${index}00` : ''}`
      : `${member} = ${distinct}`
  })
  return `enum ${name} {\n${members.join('\n')}\n}`
}

function events(world: World): { text: string[]; events: Callable[] } {
  const { dice } = world
  const made = dice.times(dice.below(2), (): Callable => {
    const parameters = dice.times(dice.below(dice.chance(15) ? 9 : 3), () => ({
      name: world.fresh('e'),
      shape: anyScalar(dice),
      mutable: false,
    }))
    return { name: world.fresh('Event'), parameters, result: undefined, isPublic: true, approved: false, inline: false }
  })
  return { text: made.map(({ name, parameters }) => `event ${name}(${spell(parameters)})`), events: made }
}

function globals(world: World): string[] {
  const { dice } = world
  const text = constants(world, world.constants, [])
  if (dice.chance(30)) {
    text.push('const SIZE = 4 / 2')
    world.sizes.push(['SIZE', 2], ['SIZE + 1', 3])
  }
  if (dice.chance(30)) text.push(enumeration(world, world.fresh('Enum'), anyScalar(dice), world.constants))
  for (let count = dice.below(3); count > 0; count--) {
    const allMutable = dice.chance(40)
    const fields = dice.times(1 + dice.below(3), () => ({
      name: world.fresh('s'),
      shape: anyShape(world, 1),
      mutable: allMutable || dice.chance(50),
    }))
    const name = world.fresh('Struct')
    world.structs.push({ kind: 'struct', name, fields })
    text.push(`struct ${name} { ${spell(fields)} }`)
  }
  return text
}

/** Some that are called by index, each extending the one before, and then some that are called by selector. */
function interfaces(world: World, text: string[]): Legacy[] {
  const { dice } = world
  const made: Legacy[] = []
  const indexed = dice.below(3)
  let stdId = ''
  for (let position = 0, count = dice.pick([0, 0, 1, 2, 3]); position < count; position++) {
    const name = `${dice.pick(['I', 'A', 'Z'])}${world.fresh('face')}`
    const parent = position < indexed || dice.chance(50) ? made.at(-1) : undefined
    const own = dice.times(1 + dice.below(2), () => signature(world, true))
    const announced = events(world)
    const fixed = (): string[] => (dice.chance(12) ? [`methodIndex = ${position * 2 + dice.below(3)}`] : [])
    const standard = dice.chance(35) && (position === 0 || parent)
    if (standard) stdId += `0${position + 1}`
    text.push(
      `${standard ? `@std(id = #${stdId})\n` : ''}${position < indexed ? '@using(methodSelector = false)\n' : ''}` +
        `Interface ${name}${parent ? ` extends ${parent.name}` : ''} {\n${[...announced.text, ...own.map((one) => heading(one, fixed()))].join('\n')}\n}`,
    )
    const owed = [...(parent?.owed ?? []), ...own]
    made.push({ ...NOTHING, name, owed, events: [...(parent?.events ?? []), ...announced.events] })
    world.peers.push({ name, functions: owed })
  }
  return made
}

function contract(
  world: World,
  text: string[],
  parents: readonly Legacy[],
  faces: readonly Legacy[],
  isAbstract: boolean,
): Legacy {
  const { dice } = world
  const name = world.fresh(isAbstract ? 'Base' : 'Main')
  const all = <T>(pick: (legacy: Legacy) => readonly T[]): T[] => [...new Set([...parents, ...faces].flatMap(pick))]
  const ownFields = dice.times(dice.below(4), (): Field => {
    const shape = anyShape(world)
    const frozen = shape.kind === 'struct' && !shape.fields.some((field) => field.mutable && isAssignable(field.shape))
    return { name: world.fresh('x'), shape, mutable: !frozen && dice.chance(50), unused: dice.chance(10) }
  })
  const fields = dice.chance(50)
    ? [...all((one) => one.fields), ...ownFields]
    : [...ownFields, ...all((one) => one.fields)]
  const maps = dice.times(dice.pick([0, 0, 1, 2]), () => ({
    name: world.fresh('m'),
    key: anyScalar(dice),
    value: anyShape(world),
  }))
  const announced = events(world)
  const named: Slot[] = []
  const members = [
    ...maps.map((map) => `mapping[${map.key.name}, ${map.value.name}] ${map.name}`),
    ...announced.text,
    ...constants(world, named, world.constants),
    ...['Errors', 'Kinds', 'Codes'].flatMap((one) =>
      dice.chance(30) ? enumeration(world, one, scalar('U256'), named) : [],
    ),
  ]
  const variables = [
    ...all((one) => one.variables),
    ...ownFields,
    ...named,
    ...maps.map((map): Slot => ({ name: map.name, shape: { ...map, kind: 'map' }, mutable: true })),
  ]
  const implemented = all((one) => one.functions)
  const due = all((one) => one.owed).filter((one) => !implemented.includes(one))
  const declared = isAbstract && dice.chance(30) ? [{ ...signature(world, dice.chance(50)), inline: false }] : []
  const own = [
    ...dice.times(1 + dice.below(4), () => signature(world, dice.chance(45))),
    ...due.filter(() => !isAbstract || dice.chance(50)),
  ]
  const owed = [...due.filter((one) => !own.includes(one)), ...declared]
  const functions = [...implemented, ...own]
  if (!isAbstract) world.peers.push({ name, fields, functions })
  const allEvents = [...all((one) => one.events), ...announced.events]
  const setting: Setting = {
    ...world,
    variables,
    functions: [...functions, ...owed],
    events: allEvents,
    place: 'contract',
  }
  members.push(
    ...declared.map((one) => heading(one)),
    ...own.map((one, index) => implement(setting, one, index === 0 ? ownFields : [])),
  )

  const handed = parents.map((parent) => `${parent.name}(${parent.fields.map((field) => field.name).join(', ')})`)
  const extending = parents.length > 0 ? ` ${dice.chance(90) ? 'extends' : 'embeds'} ${handed.join(', ')}` : ''
  const implementing = faces.length > 0 ? ` implements ${faces.map((face) => face.name).join(', ')}` : ''
  const opening = `${dice.chance(5) ? '@std(enabled = false)\n' : ''}${isAbstract ? 'Abstract ' : ''}Contract ${name}(${spell(fields)})`
  text.push(`${opening}${extending}${implementing} {\n${members.join('\n')}\n}`)
  return { name, variables, functions, owed, events: allEvents, fields }
}

function script(world: World, place: 'script' | 'asset-script'): string {
  const { dice } = world
  const stateful = place === 'script'
  const variables = dice.times(dice.below(4), () => ({
    name: world.fresh('t'),
    shape: stateful ? anyShape(world) : anyScalar(dice),
    mutable: false,
  }))
  const functions = dice.times(dice.below(3), () => signature(world, false, stateful))
  const setting: Setting = { ...world, variables, functions, events: [], place }
  const helpers = functions.map((one) => implement(setting, one))
  const head = `${stateful ? 'TxScript' : 'AssetScript'} ${world.fresh('Run')}${variables.length > 0 || dice.chance(50) ? `(${spell(variables)})` : ''}`
  if (!stateful || dice.chance(20)) {
    const main = { ...signature(world, true, stateful), name: 'main', ...(stateful && { parameters: [] }) }
    return `${head} {\n${[implement(setting, main), ...helpers].join('\n')}\n}`
  }
  const approved = dice.chance(80)
  const scope: Scope = { ...setting, variables: [...variables], result: undefined, approved, deeds: new Set() }
  return `${approved ? '' : '@using(preapprovedAssets = false)\n'}${head} {\n${[statements(scope, 1 + dice.below(3), 2), ...helpers].join('\n')}\n}`
}

export function newWorld(seed: number): World {
  let names = 0
  const dice = new Dice(seed)
  const sizes: World['sizes'] = [
    ['1', 1],
    ['2', 2],
    ['2', 2],
    ['3', 3],
  ]
  if (dice.chance(4)) sizes.push(['0', 0])
  return { dice, fresh: (prefix) => `${prefix}${names++}`, structs: [], peers: [], constants: [], sizes }
}

/** A project that is meant to be valid, and mostly is. */
export function generateProject(world: World): string {
  const { dice } = world
  const text = globals(world)
  const first = text.length
  const faces = interfaces(world, text)
  const someFaces = (): Legacy[] => faces.filter(() => dice.chance(40))
  const bases: Legacy[] = []
  const someBases = (): Legacy[] => bases.filter(() => dice.chance(65))
  for (let count = dice.pick([0, 0, 1, 2]); count > 0; count--)
    bases.push(contract(world, text, someBases(), someFaces(), true))
  for (let count = dice.pick([1, 1, 2]); count > 0; count--) contract(world, text, someBases(), someFaces(), false)
  if (dice.chance(40)) text.push(script(world, 'script'))
  return (dice.chance(25) ? [...text.slice(first).reverse(), ...text.slice(0, first)] : text).join('\n')
}

export function generateAssetScript(world: World): string {
  const text = globals(world).filter((one) => !one.startsWith('enum'))
  const constants = world.constants.filter(({ name }) => !name.includes('.'))
  return [...text, script({ ...world, constants }, 'asset-script')].join('\n')
}
