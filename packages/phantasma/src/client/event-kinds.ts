import {
  decodeWith,
  encodeWith,
  fromSignedBytes,
  readVarString,
  toPaddedBytes,
  writeVarString,
} from '@quoin/serialization/phantasma/internal'
import { MAIN_CHAIN } from './transaction.js'

export const KINDS = {
  TokenCreate: 2,
  TokenSend: 3,
  TokenReceive: 4,
  TokenMint: 5,
  TokenBurn: 6,
  TokenStake: 7,
  TokenClaim: 8,
  GasEscrow: 15,
  GasPayment: 16,
  ContractDeploy: 45,
  ContractUpgrade: 47,
  Custom: 64,
  Custom_V2: 65,
  GovernanceSetGasConfig: 66,
  GovernanceSetChainConfig: 67,
  TokenSeriesCreate: 68,
  SpecialResolution: 69,
} as const

/** A node names an event's kind where its own list has that number, also when a contract meant its own event. */
export const kindName = (kind: number): string =>
  Object.entries(KINDS).find(([, known]) => known === kind)?.[0] ?? String(kind)

/** `NaN` for a kind that is of no interest here. */
export const kindNumber = (name: string): number =>
  Object.entries(KINDS).find(([known]) => known === name)?.[1] ?? Number(name)

/** The data of a token's event. `value` is an amount, or an NFT's id. */
export function encodeTokenEvent(symbol: string, value: bigint): Uint8Array {
  return encodeWith((writer) => {
    const bytes = toPaddedBytes(value)
    writeVarString(writer, symbol)
    writeVarString(writer.u8(bytes.length).bytes(bytes), MAIN_CHAIN)
  })
}

export function decodeTokenEvent(data: Uint8Array): { symbol: string; value: bigint } {
  return decodeWith(data, (reader) => {
    const event = { symbol: readVarString(reader), value: fromSignedBytes(reader.bytes(reader.u8())) }
    readVarString(reader)
    return event
  })
}
