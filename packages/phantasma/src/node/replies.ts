import { toHex } from '@quoin/serialization'
import { contractAddress, encodeObject, NULL_ADDRESS, type VMObject } from '@quoin/serialization/phantasma'
import { kindName } from '../client/event-kinds.js'
import { MAIN_CHAIN } from '../client/transaction.js'
import { TOKEN_FLAGS } from '../language/check/types.js'
import { PROTOCOL } from '../language/live-chain.js'
import type { Block, Entry } from '../ledger/ledger.js'
import type { ChainEvent } from '../ledger/runtime.js'
import { type Contract, has, type State, type Token } from '../ledger/state.js'

export const hex = (bytes: Uint8Array): string => toHex(bytes).toUpperCase()
export const objectHex = (object: VMObject | undefined): string => (object ? hex(encodeObject(object)) : '')

export function eventReply(state: State, { address, contract, kind, data }: ChainEvent): object {
  const declared = state.contracts.get(contract)?.abi.events.find(({ value }) => value === kind)
  return { address, contract, kind: kindName(kind), name: declared?.name ?? kindName(kind), data: hex(data) }
}

export function transactionReply(state: State, { made, block, execution, fee }: Entry): object {
  const { script, payload, expiration, signatures } = made.transaction
  const { halt, escrow, events, stack } = execution
  return {
    hash: made.id,
    chainAddress: contractAddress(MAIN_CHAIN),
    timestamp: block.time,
    blockHeight: block.height,
    blockHash: block.id,
    script: hex(script),
    payload: hex(payload),
    events: events.map((event) => eventReply(state, event)),
    result: halt ? '' : objectHex(stack.at(-1)),
    ...(halt && { debugComment: halt.message }),
    fee: String(fee),
    state: halt ? 'Fault' : 'Halt',
    signatures: signatures.map((signature) => ({ kind: 'Ed25519', data: `40${hex(signature)}` })),
    sender: escrow?.payer,
    gasPayer: escrow?.payer,
    gasTarget: escrow?.target,
    gasPrice: String(escrow?.price),
    gasLimit: String(escrow?.limit),
    expiration,
  }
}

export function blockReply(state: State, { id, parent, time, height, entries }: Block): object {
  return {
    hash: id,
    previousHash: parent?.id ?? '0'.repeat(64),
    timestamp: time,
    height,
    chainAddress: contractAddress(MAIN_CHAIN),
    protocol: PROTOCOL,
    txs: entries.map((entry) => transactionReply(state, entry)),
    validatorAddress: NULL_ADDRESS,
    reward: '0',
  }
}

export function contractReply({ name, address, owner, code, abi }: Contract): object {
  const methods = abi.methods.map(({ name: method, returnType, parameters }) => ({
    name: method,
    returnType,
    parameters,
  }))
  return {
    name,
    address,
    owner,
    script: hex(code.script),
    methods,
    events: abi.events.map((event) => ({ ...event, description: hex(event.description) })),
  }
}

export function tokenReply({ symbol, name, decimals, supply, maxSupply, owner, flags }: Token): object {
  const set = Object.entries(TOKEN_FLAGS).filter(([, bit]) => flags & bit)
  const supplies = { currentSupply: String(supply), maxSupply: String(maxSupply) }
  return {
    symbol,
    name,
    decimals,
    ...supplies,
    address: contractAddress(symbol),
    owner,
    flags: set.map(([flag]) => flag).join(', '),
    series: [],
  }
}

export function balanceReply(
  state: State,
  address: string,
  token: Token,
): { amount: string } & Record<string, unknown> {
  const { symbol, decimals } = token
  const ids = has(token, 'Fungible') ? [] : state.idsOf(address, symbol).map(String)
  return { chain: MAIN_CHAIN, amount: String(state.balance(address, symbol)), symbol, decimals, ids }
}
