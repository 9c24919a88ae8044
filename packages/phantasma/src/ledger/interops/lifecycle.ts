import {
  asBool,
  asNumber,
  asString,
  contractAddress,
  decodeInterface,
  encodeWith,
  NONE,
  type VMObject,
  vmAddress,
  writeVarString,
} from '@quoin/serialization/phantasma/internal'
import { KINDS } from '../../client/event-kinds.js'
import {
  CONSTRUCTOR,
  contractNameProblem,
  methodNameProblem,
  NATIVE_CONTRACTS,
  symbolProblem,
  TOKEN_FLAGS,
} from '../../language/live-chain.js'
import { Code } from '../../vm/instructions.js'
import { halt } from '../../vm/limits.js'
import { findMethod, type Runtime } from '../runtime.js'
import type { Contract, Token } from '../state.js'
import type { Interops } from './index.js'

type Program = Pick<Contract, 'code' | 'abi'>

/** Who asks for a change of code. It takes their witness, and a proof of work. */
function publisher(runtime: Runtime): string {
  if (!runtime.environment.hasMinimalWork())
    halt('ProofOfWork', 'a transaction that deploys or upgrades needs a minimal proof of work')
  const from = runtime.address()
  runtime.requireWitness(from)
  return from
}

export function programOf({ bytes }: Runtime): Program {
  const [code, abi] = [new Code(bytes()), decodeInterface(bytes())]
  const names = new Set<string>()
  for (const { name, returnType, offset } of abi.methods) {
    const problem =
      methodNameProblem(name, returnType) ||
      (names.has(name.toLowerCase()) && 'it is there twice') ||
      ((offset < 0 || offset >= code.script.length) && 'it is outside the script')
    if (problem) halt('InvalidAbi', `the method ${name} is refused: ${problem}`)
    names.add(name.toLowerCase())
  }
  return { code, abi }
}

function announce(runtime: Runtime, kind: number, address: string, name: string): void {
  runtime.notify({ kind, address, data: encodeWith((writer) => writeVarString(writer, name)) })
}

function install(runtime: Runtime, name: string, owner: string, program: Program): void {
  const contract = { name, address: contractAddress(name), owner, ...program }
  runtime.state.contracts.set(name, contract)
  runtime.state.contractNames.set(contract.address, name)
  runtime.call(contract, CONSTRUCTOR, [vmAddress(owner)])
}

/** A token's description comes from the properties of its code. */
function describeToken(runtime: Runtime, owner: string, program: Program): Token {
  const property = (name: string): VMObject | undefined =>
    runtime.call({ name: 'new token', ...program }, name, [])?.pop()
  const required = (name: string): VMObject =>
    property(name) ?? halt('InvalidToken', `a token like this must have ${name}`)
  const [symbol, name] = [asString(required('getSymbol')), asString(required('getName'))]
  const given = Object.entries(TOKEN_FLAGS).filter(([flag]) =>
    asBool(property(`is${flag}`) ?? { type: 'Bool', value: false }),
  )
  const flags = Number(asNumber(property('getTokenFlags') ?? NONE)) || given.reduce((all, [, bit]) => all | bit, 0)
  const divisible = (flags & TOKEN_FLAGS.Divisible) !== 0
  const places = divisible
    ? required('getDecimals')
    : flags & TOKEN_FLAGS.Fungible
      ? property('getDecimals')
      : undefined
  const decimals = asNumber(places ?? NONE)
  const maxSupply = flags & TOKEN_FLAGS.Finite ? asNumber(required('getMaxSupply')) : 0n
  const problem =
    symbolProblem(symbol) ||
    (runtime.state.tokens.has(symbol) && `there is already a token ${symbol}`) ||
    (runtime.state.contracts.has(symbol.toLowerCase()) && `there is already a contract ${symbol.toLowerCase()}`) ||
    (name === '' && 'a token has a name') ||
    (flags === 0 && 'a token has a flag, such as isTransferable') ||
    (!divisible && decimals !== 0n && 'a token with decimals has isDivisible') ||
    (!findMethod(program, 'onMint') && 'a token must have the trigger onMint') ||
    (flags & (TOKEN_FLAGS.Fuel | TOKEN_FLAGS.Stakable | TOKEN_FLAGS.Fiat | TOKEN_FLAGS.Swappable) &&
      'only the chain makes such a token') ||
    (divisible &&
      !(flags & TOKEN_FLAGS.Fungible && decimals > 0n && decimals < 256n) &&
      'a divisible token is fungible, and has decimals') ||
    (flags & TOKEN_FLAGS.Finite && maxSupply <= 0n && 'a finite token has a maxSupply above zero')
  return problem
    ? halt('InvalidToken', problem)
    : { symbol, name, owner, flags, decimals: Number(decimals), maxSupply, supply: 0n, burned: 0n }
}

/** What the old code offers and the new does not. */
function lacking(old: Program, next: Program): string | undefined {
  const types = ({ parameters }: Program['abi']['methods'][number]): string => parameters.map(({ type }) => type).join()
  const method = old.abi.methods.find((each) => {
    const kept = findMethod(next, each.name)
    return !kept || types(kept) !== types(each)
  })
  const event = old.abi.events.find(({ name, value, returnType }) => {
    return !next.abi.events.some((each) => each.name === name && each.value === value && each.returnType === returnType)
  })
  return (method ?? event)?.name
}

export const LIFECYCLE: Interops = {
  'Runtime.DeployContract'(runtime) {
    const [from, name] = [publisher(runtime), runtime.text()]
    const { contracts, tokens } = runtime.state
    const taken = contracts.has(name) || tokens.has(name.toUpperCase()) || NATIVE_CONTRACTS.has(name)
    const problem = contractNameProblem(name) ?? (taken ? 'a contract or a token has that name' : undefined)
    if (problem) halt('InvalidName', `${name} cannot be deployed: ${problem}`)
    install(runtime, name, from, programOf(runtime))
    announce(runtime, KINDS.ContractDeploy, from, name)
  },
  'Nexus.CreateToken'(runtime) {
    const [from, program] = [publisher(runtime), programOf(runtime)]
    const token = describeToken(runtime, from, program)
    runtime.state.tokens.set(token.symbol, token)
    install(runtime, token.symbol, from, program)
    announce(runtime, KINDS.TokenCreate, from, token.symbol)
  },
  'Nexus.AttachTokenContract': () =>
    halt('Unsupported', 'Nexus.AttachTokenContract is not supported: every token of a devnet is made with its code'),
  'Runtime.UpgradeContract'(runtime) {
    const [from, name, program] = [publisher(runtime), runtime.text(), programOf(runtime)]
    const old = runtime.state.contracts.get(name) ?? halt('NoSuchContract', `there is no contract ${name}`)
    const lost = lacking(old, program)
    if (lost) halt('InvalidAbi', `an upgrade must keep ${lost} as it is`)
    if (!runtime.trigger(old, 'onUpgrade', [vmAddress(from)]))
      halt('NotUpgradable', `${name} has no trigger onUpgrade, so it cannot be upgraded`)
    runtime.state.contracts.set(name, { ...old, ...program })
    announce(runtime, KINDS.ContractUpgrade, from, name)
  },
}
