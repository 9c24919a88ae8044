import { fromHex } from '@quoin/serialization'
import {
  constantInstruction,
  type Instruction,
  type LockupScript,
  type Method,
  type PlainOp,
} from '@quoin/serialization/ralph/internal'
import { type BlockEnvironment, codeOf, type Fixture, type Outcome, type TransactionEnvironment } from '../index.js'

export const ALPH = 10n ** 18n
export const ID = `${'ab'.repeat(31)}00`
export const CONTRACT: LockupScript = { kind: 'p2c', contractId: fromHex(ID) }
export const ALICE: LockupScript = { kind: 'p2pkh', hash: new Uint8Array(32).fill(1) }
export const BOB: LockupScript = { kind: 'p2pkh', hash: new Uint8Array(32).fill(2) }

export const block: BlockEnvironment = { networkId: 4, group: 0, timestamp: 1000, hash: undefined }
export const txId = new Uint8Array(32).fill(3)

/** Alice spends 10 ALPH, of which 0.01 is the fee. */
export const transaction: TransactionEnvironment = {
  id: txId,
  inputs: [{ lockupScript: ALICE, amount: 10n * ALPH, tokens: [], lockTime: 0n }],
  fixedOutputs: [],
  signatures: [],
  gasPrice: 100_000_000_000n,
  gasAmount: 100_000,
}

/** An instruction, its name, or a value to push. */
type Word = Instruction | PlainOp | bigint | Uint8Array | LockupScript

function instructionOf(word: Word): Instruction {
  if (typeof word === 'string') return { op: word }
  if (typeof word === 'bigint') return constantInstruction({ type: 'U256', value: word })
  if (word instanceof Uint8Array) return { op: 'BytesConst', value: word }
  return 'op' in word ? word : { op: 'AddressConst', value: word }
}

export function method(words: readonly Word[], options?: Partial<Method>): Method {
  const assets = { usePreapprovedAssets: false, useContractAssets: false, usePayToContractOnly: false }
  const counts = { argsLength: 0, localsLength: options?.argsLength ?? 0, returnLength: 0 }
  return { isPublic: true, ...assets, ...counts, instructions: words.map(instructionOf), ...options }
}

/** A contract at `ID` with one ALPH and one mutable number. */
export function fixture(...methods: Method[]): Fixture {
  const code = codeOf({ fieldLength: 1, methods })
  return {
    id: ID,
    code,
    immutableFields: [],
    mutableFields: [{ type: 'U256', value: 0n }],
    assets: { amount: ALPH, tokens: [] },
  }
}

/** Calls a method of `ID` that takes and returns nothing. */
export const callOf = (index: number): Word[] => [0n, 0n, fromHex(ID), { op: 'CallExternal', index }]

export const verdict = (outcome: Outcome): string => (outcome.ok ? 'ok' : outcome.failure.kind)
