import {
  contractAddress,
  NULL_ADDRESS,
  type VMObject,
  vmAddress,
  vmBool,
  vmNumber,
  vmString,
} from '@quoin/serialization/phantasma/internal'
import { NATIVE_CONTRACTS } from '../../language/live-chain.js'
import { halt } from '../../vm/limits.js'
import type { Runtime } from '../runtime.js'
import { has, isSystem, type Token } from '../state.js'
import type { Interops } from './index.js'

/** The token of a symbol, which must be of that kind and have that flag. */
export function tokenFor(
  { state }: Runtime,
  symbol: string,
  fungible: boolean,
  flag?: 'Transferable' | 'Burnable',
): Token {
  const token = state.token(symbol)
  if (has(token, 'Fungible') !== fungible) halt('WrongToken', `${symbol} is ${fungible ? 'not ' : ''}fungible`)
  return flag && !has(token, flag) ? halt('WrongToken', `${symbol} is not ${flag.toLowerCase()}`) : token
}

type Parties = readonly [from: string, to: string, symbol: string, value: bigint]

export const triggerArguments = ([from, to, symbol, value]: Parties): VMObject[] => [
  vmAddress(from),
  vmAddress(to),
  vmString(symbol),
  vmNumber(value),
]

/** Tells the token's contract of a movement, and then the contracts that it is from or to. */
export function runTriggers(runtime: Runtime, movement: 'mint' | 'burn' | 'transfer', parties: Parties): void {
  const { state } = runtime
  const [from, to, symbol] = parties
  const names = {
    mint: [['onMint', to]],
    burn: [['onBurn', from]],
    transfer: [
      ['onSend', from],
      ['onReceive', to],
    ],
  } as const
  const token = state.contracts.get(symbol)
  const args = triggerArguments(parties)
  for (const [name] of names[movement]) runtime.trigger(token, name, args)
  for (const [name, party] of names[movement]) {
    const contract = state.contractAt(party)
    if (contract !== token) runtime.trigger(contract, name, args)
  }
}

export function checkDestination(address: string, from?: string): void {
  if (address === from) halt('InvalidAddress', `${address} cannot send to itself`)
  if (address === NULL_ADDRESS) halt('InvalidAddress', 'tokens cannot be sent to the null address')
  if (address.startsWith('X')) halt('Unavailable', 'sending to another chain is unavailable on the live chain')
}

/** The chain's own tokens have no contract, and so nothing that allows a mint. */
export function checkMinter(runtime: Runtime, from: string, symbol: string): void {
  runtime.requireWitness(from)
  if (!runtime.state.contracts.has(symbol)) halt('WrongToken', `only the chain mints ${symbol}`)
}

const positive = (amount: bigint): bigint =>
  amount > 0n ? amount : halt('InvalidAmount', `an amount must be above zero, not ${amount}`)

/** Moves tokens, whoever asks. */
export function moveTokens(runtime: Runtime, parties: Parties): void {
  const [from, to, asset, amount] = parties
  tokenFor(runtime, asset, true, 'Transferable')
  runtime.state.credit(from, asset, -positive(amount))
  runtime.state.credit(to, asset, amount)
  runtime.record({ asset, from, to, amount })
  runTriggers(runtime, 'transfer', parties)
}

/** A contract's tokens leave only by its own code, even though its owner is a witness for it. */
export function checkSpender(runtime: Runtime, from: string): void {
  runtime.requireWitness(from)
  if (isSystem(from) && !runtime.isRunning(from))
    halt('InvalidWitness', `only the contract at ${from} moves its tokens`)
}

function transfer(runtime: Runtime, parties: Parties): void {
  const [from, to] = parties
  checkDestination(to, from)
  const isKnown =
    runtime.state.contractAt(to) || !isSystem(to) || [...NATIVE_CONTRACTS].some((name) => contractAddress(name) === to)
  if (!isKnown) halt('InvalidAddress', `there is no contract at ${to}`)
  checkSpender(runtime, from)
  moveTokens(runtime, parties)
}

export const TOKENS: Interops = {
  'Runtime.TokenExists': ({ state, text }) => vmBool(state.tokens.has(text())),
  'Runtime.GetTokenDecimals': ({ state, text }) => vmNumber(state.token(text()).decimals),
  'Runtime.GetTokenFlags': ({ state, text }) => ({ type: 'Enum', value: state.token(text()).flags }),
  'Runtime.GetTokenOwner': ({ state, text }) => vmAddress(state.token(text()).owner),
  'Runtime.GetBalance': ({ state, address, text }) => vmNumber(state.balance(address(), state.token(text()).symbol)),
  'Runtime.TransferTokens': (runtime) =>
    transfer(runtime, [runtime.address(), runtime.address(), runtime.text(), runtime.number()]),
  'Runtime.TransferBalance'(runtime) {
    const [from, to, symbol] = [runtime.address(), runtime.address(), runtime.text()]
    const amount = runtime.state.balance(from, tokenFor(runtime, symbol, true).symbol)
    if (amount > 0n && from !== to) transfer(runtime, [from, to, symbol, amount])
  },
  'Runtime.MintTokens'(runtime) {
    const [from, to, asset, amount] = [runtime.address(), runtime.address(), runtime.text(), positive(runtime.number())]
    tokenFor(runtime, asset, true)
    checkMinter(runtime, from, asset)
    checkDestination(to)
    runtime.state.addSupply(asset, amount)
    runtime.state.credit(to, asset, amount)
    runtime.record({ asset, from: null, to, amount })
    runTriggers(runtime, 'mint', [from, to, asset, amount])
  },
  'Runtime.BurnTokens'(runtime) {
    const [from, asset, amount] = [runtime.address(), runtime.text(), positive(runtime.number())]
    tokenFor(runtime, asset, true, 'Burnable')
    runtime.requireWitness(from)
    runtime.state.credit(from, asset, -amount)
    runtime.state.addSupply(asset, -amount)
    runtime.record({ asset, from, to: null, amount })
    runTriggers(runtime, 'burn', [from, from, asset, amount])
  },
}
