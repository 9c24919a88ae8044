import { fromHex } from '@quoin/serialization'
import {
  constantInstruction,
  type EntryInstruction,
  encodeEntryScript,
  type Instruction,
  type LockupScript,
  type Method,
} from '@quoin/serialization/ralph/internal'
import type { Assets } from '../../vm/world.js'
import type { TxScript } from './types.js'

/** A script of one method that takes and returns nothing. */
export function entryScript<Item extends Instruction>(
  instructions: readonly Item[],
  usePreapprovedAssets: boolean,
): { readonly methods: readonly [Method<Item>] } {
  const assets = { usePreapprovedAssets, useContractAssets: false, usePayToContractOnly: false }
  return { methods: [{ isPublic: true, ...assets, argsLength: 0, localsLength: 0, returnLength: 0, instructions }] }
}

/** An `entryScript` with its bytes, of the few instructions that a client writes itself. */
export function clientScript(instructions: readonly EntryInstruction[], usePreapprovedAssets: boolean): TxScript {
  const { methods } = entryScript(instructions, usePreapprovedAssets)
  return { methods, bytecode: encodeEntryScript(methods[0]) }
}

export const pushU256 = (value: bigint): EntryInstruction => constantInstruction({ type: 'U256', value })
export const pushBytes = (value: Uint8Array): EntryInstruction => ({ op: 'BytesConst', value })
export const pushAddress = (value: LockupScript): EntryInstruction => ({ op: 'AddressConst', value })

/** The instructions that let the next call spend some of an address's assets. */
export function approvalOf(owner: LockupScript, { amount, tokens }: Assets): EntryInstruction[] {
  return [
    pushAddress(owner),
    ...tokens.map((): EntryInstruction => ({ op: 'Dup' })),
    pushU256(amount),
    { op: 'ApproveAlph' },
    ...tokens.flatMap((token): EntryInstruction[] => [
      pushBytes(fromHex(token.id)),
      pushU256(token.amount),
      { op: 'ApproveToken' },
    ]),
  ]
}
