import { toHex } from '@quoin/serialization'
import {
  contractAddress,
  encodeObject,
  encodeWith,
  NULL_ADDRESS,
  parseAddress,
  toPaddedBytes,
  type VMObject,
  writeVarBytes,
} from '@quoin/serialization/phantasma/internal'
import { KINDS, kindName } from '../client/event-kinds.js'
import { MAIN_CHAIN } from '../client/transaction.js'
import { PROTOCOL, TOKEN_FLAGS } from '../language/live-chain.js'
import type { Block, Entry, Execution } from '../ledger/ledger.js'
import type { ChainEvent } from '../ledger/runtime.js'
import { type Contract, has, type Series, type State, type Token } from '../ledger/state.js'

export const hex = (bytes: Uint8Array): string => toHex(bytes).toUpperCase()
export const objectHex = (object: VMObject | undefined): string => (object ? hex(encodeObject(object)) : '')

export function eventReply(state: State, { address, contract, kind, data }: ChainEvent): object {
  const declared = state.contracts.get(contract)?.abi.events.find(({ value }) => value === kind)
  return { address, contract, kind: kindName(kind), name: declared?.name ?? kindName(kind), data: hex(data) }
}

/** A transaction's events are between those of its gas: the limit that it put aside, and what it used. */
function withGasEvents({ escrow, events, gas }: Execution): readonly ChainEvent[] {
  if (!escrow) return events
  const event = (kind: number, amount: number): ChainEvent => {
    const data = encodeWith((writer) => {
      writeVarBytes(writer, parseAddress(escrow.target))
      for (const value of [escrow.price, BigInt(amount)]) writeVarBytes(writer, toPaddedBytes(value))
    })
    return { kind, address: escrow.payer, contract: 'gas', data }
  }
  return [event(KINDS.GasEscrow, escrow.limit), ...events, event(KINDS.GasPayment, gas)]
}

export function transactionReply(state: State, { made, block, execution, fee }: Entry): object {
  const { script, payload, expiration, signatures } = made.transaction
  const { halt, escrow, stack } = execution
  return {
    hash: made.id,
    chainAddress: contractAddress(MAIN_CHAIN),
    timestamp: block.time,
    blockHeight: block.height,
    blockHash: block.id,
    script: hex(script),
    payload: hex(payload),
    events: withGasEvents(execution).map((event) => eventReply(state, event)),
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

const methodsReply = ({ methods }: Contract['abi']): object[] =>
  methods.map(({ name, returnType, parameters }) => ({ name, returnType, parameters }))

export function contractReply({ name, address, owner, code, abi }: Contract): object {
  return {
    name,
    address,
    owner,
    script: hex(code.script),
    methods: methodsReply(abi),
    events: abi.events.map((event) => ({ ...event, description: hex(event.description) })),
  }
}

export function seriesReply({ id, creator, maxSupply, minted, burned, duplicated, code, abi }: Series): object {
  return {
    seriesId: String(id),
    ownerAddress: creator,
    maxMint: String(maxSupply),
    mintCount: String(minted),
    currentSupply: String(minted - burned),
    maxSupply: String(maxSupply),
    burnedSupply: String(burned),
    mode: duplicated ? 'Duplicated' : 'Unique',
    script: hex(code.script),
    methods: methodsReply(abi),
    metadata: [],
  }
}

export function tokenReply(
  state: State,
  { symbol, name, decimals, supply, maxSupply, burned, owner, flags }: Token,
): object {
  const set = Object.entries(TOKEN_FLAGS).filter(([, bit]) => flags & bit)
  return {
    symbol,
    name,
    decimals,
    currentSupply: String(supply),
    maxSupply: String(maxSupply),
    burnedSupply: String(burned),
    address: contractAddress(symbol),
    owner,
    flags: set.map(([flag]) => flag).join(', '),
    series: state.allSeries(symbol).map(seriesReply),
  }
}

export function balanceReply(state: State, address: string, token: Token): object {
  const { symbol, decimals } = token
  const ids = has(token, 'Fungible') ? [] : state.idsOf(address, symbol).map(String)
  return { chain: MAIN_CHAIN, amount: String(state.balance(address, symbol)), symbol, decimals, ids }
}
