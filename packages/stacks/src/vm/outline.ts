import { Journal, type Outline } from '@quoin/core/engine'
import { scheduleOf } from '../costs/index.js'
import type { Program } from '../language/program.js'
import { Compiler } from './compiler.js'
import { Contract } from './contract.js'
import { UserFunction } from './functions.js'
import { Probes } from './probes.js'
import { DataMap, DataVariable, FungibleToken, NonFungibleToken } from './storage.js'

const probesByProgram = new WeakMap<Program, Probes>()
const outlines = new WeakMap<Program, Outline>()

/** The same for every deploy of a program, so that its spans are too. */
export function probesOf(program: Program): Probes {
  const probes = probesByProgram.get(program) ?? new Probes(program)
  probesByProgram.set(program, probes)
  return probes
}

/** A contract to compile against and never run. The real one has no definitions yet when its deploy begins. */
function mockUp(program: Program): Contract {
  const [contract, journal] = [new Contract(program), new Journal()]
  for (const [name, definition] of program.functions)
    contract.functions.set(name, new UserFunction(contract, definition))
  for (const [name, { type }] of program.variables) contract.variables.set(name, new DataVariable(journal, type))
  for (const [name, { key, value }] of program.maps) contract.maps.set(name, new DataMap(journal, key, value))
  for (const [name] of program.fungibleTokens)
    contract.fungibleTokens.set(name, new FungibleToken(journal, name, undefined))
  for (const [name, { type }] of program.nonFungibleTokens) {
    contract.nonFungibleTokens.set(name, new NonFungibleToken(journal, name, type))
  }
  return contract
}

function survey(program: Program): Outline {
  const [contract, probes, { epoch }] = [mockUp(program), probesOf(program), program]
  const compiler = () => new Compiler(contract, epoch, scheduleOf(epoch, true), probes)
  for (const definition of program.functions.values()) compiler().function(definition)
  for (const { kind, form } of program.statements) if (kind === 'expression') compiler().owned(form)
  return probes.summarize()
}

/** Everything in a program that can run, found by compiling all of it through its probes. */
export function outlineOf(program: Program): Outline {
  const outline = outlines.get(program) ?? survey(program)
  outlines.set(program, outline)
  return outline
}
