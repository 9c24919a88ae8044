import { contractAddress, encodeInterface, VM_TYPES, vmBytes } from '@quoin/serialization/phantasma/internal'
import { addressLiteral } from '../check/literals.js'
import type { Module, Typed, Value } from '../check/program.js'
import { warn } from '../check/scope.js'
import { throwStep } from '../check/statements.js'
import {
  ADDRESS,
  ANY,
  BOOL,
  BUILT_IN_TYPES,
  BYTES,
  formatType,
  NONE,
  NUMBER,
  STRING,
  type Type,
  vmTypeOf,
} from '../check/types.js'
import { coerce, constant, literalText, number, readStored, restore, settled, text } from '../check/values.js'
import { refuse } from '../problems.js'
import { callContract, callInterop, type Library, type Result, reportMissing, type Site } from './library.js'

function moduleOf(site: Site, given: Typed | undefined): Module {
  return (
    given?.module ??
    refuse('type-mismatch', 'Expected the name of a module that is declared above', given?.span ?? site.span)
  )
}

const scriptOf = ({ script }: Module): Value => constant(vmBytes(script))
const abiOf = ({ abi }: Module): Value => constant(vmBytes(encodeInterface(abi)))

function literal(site: Site, given: Typed | undefined): string {
  return (
    (given && literalText(given)) ??
    refuse('not-constant', 'Expected a string that is known when compiling', given?.span ?? site.span)
  )
}

/** An interop whose last argument is a module. */
function withModule(name: string, types: readonly Type[], named: boolean): Library[string] {
  return (site) => {
    const given = site.given(types.length + 1)
    const module = moduleOf(site, given.at(-1))
    const leading = given.slice(0, -1).map((each, index) => coerce(each, types[index] ?? ANY))
    return callInterop(
      site,
      name,
      [...leading, ...(named ? [text(module.name)] : []), scriptOf(module), abiOf(module)],
      NONE,
    )
  }
}

function dynamicCall(site: Site): Result {
  const given = site.atLeast(2)
  // As in the official compiler, which must know the target to tell whether the chain still has it.
  if (given.slice(0, 2).some((each) => literalText(each) === undefined))
    reportMissing(
      site,
      'unchecked-call',
      `${site.name} needs a contract and a method that are literals, to tell whether the live chain has them`,
    )
  literal(site, given[0])
  const [contract = text(''), ...args] = given.map((each, index) => (index < 2 ? coerce(each, STRING) : settled(each)))
  return callContract(site, contract, args, site.generic ?? NONE, given.slice(0, 2).map(literalText))
}

function callMethod(site: Site): Result {
  const [first, ...given] = site.atLeast(1)
  const { scope, generic } = site
  const method = [...scope.module.methods.values()].find(
    ({ name }) => first?.value.kind === 'label' && name === first.value.method,
  )
  if (!method) refuse('not-constant', "Expected the name of one of the contract's methods", first?.span ?? site.span)
  site.given(method.parameters.length + 1)
  if (method.returns.kind === 'none' && generic && generic.kind !== 'none') {
    warn(scope, 'no-result', `${method.name} returns nothing, so this fails when it runs`, site.span)
  }
  scope.uses.add(`this.${method.name}`)
  const type = generic ?? method.returns
  const args = given.map((each, index) => coerce(each, method.parameters[index]?.type ?? ANY))
  return {
    type,
    value: { kind: 'call', name: method.name, args, returns: type.kind !== 'none' || method.returns.kind !== 'none' },
  }
}

type Collection = Extract<Type, { item: Type }>

/** A method of a storage map or list. `read` says whether the interop first takes the contract's name. */
function stored(
  name: string,
  read: boolean,
  parameters: (type: Collection) => Type[],
  result?: Type | 'item',
): Library[string] {
  return (site) => {
    const [receiver] = site.atLeast(1)
    const kind = name.startsWith('Map') ? 'storage_map' : 'storage_list'
    if (receiver?.type.kind !== kind)
      refuse('type-mismatch', `Expected a ${kind}, found ${formatType(receiver?.type ?? NONE)}`, site.span)
    const { type } = receiver
    const types = parameters(type)
    const rest = site
      .given(types.length + 1)
      .slice(1)
      .map((each, index) => coerce(each, types[index] ?? ANY))
    const args = [...(read ? [text(site.scope.module.name)] : []), receiver.value, ...rest]
    if (result === 'item') return { type: type.item, value: readStored(name, args, type.item) }
    const keyType = name === 'Map.Has' ? [number(VM_TYPES.indexOf(vmTypeOf(keyOf(type))))] : []
    return callInterop(site, name, [...args, ...keyType], result ?? NONE)
  }
}

const keyOf = (type: Collection): Type => (type.kind === 'storage_map' ? type.key : NUMBER)
const none = (): Type[] => []
const key = (type: Collection): Type[] => [keyOf(type)]
const entry = (type: Collection): Type[] => [keyOf(type), type.item]

export function genericOf({ generic, span }: Site): Type {
  return generic ?? refuse('invalid-type', 'This call needs the type of its result, as in read<number>(…)', span)
}

const NFT_FIELDS = 'chain,owner,creator,ROM,RAM,seriesID,mintID'

/** The methods that reach the chain, and are more than one plain interop. */
export const CHAIN_LIBRARIES: Readonly<Record<string, Library>> = {
  Call: {
    contract: dynamicCall,
    method: callMethod,
    interop(site) {
      const [name, ...args] = site.atLeast(1)
      return callInterop(site, literal(site, name), args.map(settled), site.generic ?? NONE)
    },
  },
  Contract: { call: dynamicCall, address: (site) => addressLiteral(contractAddress(literal(site, site.given(1)[0]))) },
  Module: {
    getScript: (site) => ({ type: BYTES, value: scriptOf(moduleOf(site, site.given(1)[0])) }),
    getABI: (site) => ({ type: BYTES, value: abiOf(moduleOf(site, site.given(1)[0])) }),
  },
  Runtime: {
    expect(site) {
      const [condition = number(0), message = text('')] = site.values(BOOL, STRING)
      const otherwise = [throwStep(site.scope, message)]
      return {
        type: NONE,
        value: {
          kind: 'sequence',
          steps: [{ kind: 'if', condition, body: [], otherwise, span: site.span }],
          value: undefined,
        },
      }
    },
    deployContract: withModule('Runtime.DeployContract', [ADDRESS], true),
    upgradeContract: withModule('Runtime.UpgradeContract', [ADDRESS], true),
  },
  NFT: {
    createSeries: withModule(
      'Nexus.CreateTokenSeries',
      [ADDRESS, STRING, NUMBER, NUMBER, BUILT_IN_TYPES.get('TokenSeries') ?? ANY],
      false,
    ),
    read(site) {
      const type = BUILT_IN_TYPES.get('NFT') ?? ANY
      const { value } = callInterop(site, 'Runtime.ReadToken', [...site.values(STRING, NUMBER), text(NFT_FIELDS)], type)
      return { type, value: restore(type, value) }
    },
  },
  Storage: {
    read: (site) => ({
      type: genericOf(site),
      value: readStored('Data.Get', site.values(STRING, STRING), genericOf(site)),
    }),
  },
  Map: {
    get: stored('Map.Get', true, key, 'item'),
    has: stored('Map.Has', true, key, BOOL),
    count: stored('Map.Count', true, none, NUMBER),
    set: stored('Map.Set', false, entry),
    remove: stored('Map.Remove', false, key),
    clear: stored('Map.Clear', false, none),
  },
  List: {
    get: stored('List.Get', true, key, 'item'),
    count: stored('List.Count', true, none, NUMBER),
    add: stored('List.Add', false, ({ item }) => [item]),
    replace: stored('List.Replace', false, entry),
    removeAt: stored('List.RemoveAt', false, key),
    clear: stored('List.Clear', false, none),
  },
}
