import { Halt } from '@quoin/core/engine'
import { fromHex, toHex } from '@quoin/serialization'
import { formatAddress, type LockupScript, type Value, type ValueType } from '@quoin/serialization/ralph/internal'
import { DUST_AMOUNT, MAX_CODE_SIZE, MAX_FIELDS_SIZE, MAX_TOKENS_PER_CONTRACT } from './limits.js'
import { showAlph, showBytes, showTime, showValue } from './notation.js'
import { ALPH_ID } from './world.js'

const contractAddress = (id: string): string => formatAddress({ kind: 'p2c', contractId: fromHex(id) })

/** Failures that the node reports by their name alone. */
type BareKind =
  | 'AssertionFailed'
  | 'BalanceErrorWhenSwitchingBackFrame'
  | 'BalanceOverflow'
  | 'ContractAssetAlreadyFlushed'
  | 'DebugMessageIsEmpty'
  | 'DevInstrIsOnlySupportedOnDevnet'
  | 'ExpectAContract'
  | 'FailedInRecoverEthAddress'
  | 'GasOverPaid'
  | 'InvalidArgLength'
  | 'InvalidBalances'
  | 'InvalidBytesSize'
  | 'InvalidBytesSliceArg'
  | 'InvalidFieldLength'
  | 'InvalidInstrOffset'
  | 'InvalidLengthForEncodeInstr'
  | 'InvalidMethod'
  | 'InvalidMethodModifierSinceRhone'
  | 'InvalidMutFieldType'
  | 'InvalidReturnLength'
  | 'InvalidSizeForZeros'
  | 'InvalidTestCheckInstr'
  | 'LockTimeOverflow'
  | 'NoBlockHashAvailable'
  | 'NoTxInput'
  | 'OutOfGas'
  | 'StackOverflow'
  | 'StackUnderflow'

/** What a client can act on, beside the text. */
interface Details {
  /** The code of a failed `assert!` or `panic!`. */
  readonly errorCode?: number
  /** The contract that raised `errorCode`, unless a script did. */
  readonly contractId?: string | undefined
  /** The attoALPH that dust and deposits lacked. */
  readonly shortBy?: bigint
  /** The number that the compiler gave the failed check of a `test` block. */
  readonly check?: number
}

type Wording = string | ({ readonly message: string } & Details)

/** The node's text for the other failures, to the letter: the official SDK and users' tests match on it. */
const WORDING = {
  // Values and variables
  InvalidType: (expected: ValueType, got: Value) => `Invalid type, expected: ${expected}, got: ${showValue(got)}`,
  InvalidConversion: (from: Value, to: ValueType) => `Invalid conversion from ${showValue(from)} to ${to}`,
  ArithmeticError: (problem: string) => `ArithmeticError(${problem})`,
  InvalidVarIndex: (index: bigint | number, last: number) => `Invalid var index: ${index}, max index is: ${last}`,
  InvalidMutFieldIndex: (index: bigint | number, length: number) =>
    `Invalid mutable field index: ${index}, mutable fields length is: ${length}`,
  InvalidImmFieldIndex: (index: number, length: number) =>
    `Invalid immutable field index: ${index}, immutable fields length is: ${length}`,
  InvalidTokenId: (bytes: Uint8Array) => `Invalid token ID: expected 32 bytes, received ${toHex(bytes)}`,
  InvalidContractId: (bytes: Uint8Array) => `Invalid contract ID: expected 32 bytes, received ${toHex(bytes)}`,
  InvalidAssetAddress: (address: LockupScript) => `Invalid asset address ${formatAddress(address)}`,
  SerdeErrorByteVecToAddress: (bytes: Uint8Array, problem: string) =>
    `Failed to deserialize ${toHex(bytes)} to address: ${problem}`,

  // Assertions and tests
  AssertionFailedWithErrorCode: (contractId: string | undefined, errorCode: number) => ({
    message: `Assertion Failed in ${contractId ? `Contract @ ${contractAddress(contractId)}` : 'TxScript'}, Error Code: ${errorCode}`,
    errorCode,
    contractId,
  }),
  InvalidErrorCode: (code: bigint) =>
    `Invalid error code ${code}: The error code cannot exceed the maximum value for int32 (2147483647)`,
  DebugIsNotSupportedForMainnet: () => 'Debug is not supported for mainnet',
  ExpectedAnExeFailure: (check: number) => ({
    message: 'Assertion Failed: the test code did not throw an exception',
    check,
  }),
  NotEqualInTest: (left: Value, right: Value, check: number) => ({
    message: `Assertion Failed: left(${showValue(left)}) is not equal to right(${showValue(right)})`,
    check,
  }),
  NotExpectedErrorInTest: (expected: number, got: number | string, check: number) => ({
    message:
      typeof got === 'number'
        ? `Unexpected error code in test. Expected: ${expected}, but got: ${got}.`
        : `Unexpected execution failure in test. Expected error code: ${expected}, but got failure: ${got}.`,
    check,
  }),

  // Calls
  InvalidMethodIndex: (index: number, length: number) => `Invalid method index ${index}, method length: ${length}`,
  InvalidMethodSelector: (selector: number) =>
    `Invalid method selector: ${(selector >>> 0).toString(16).padStart(8, '0')}. This method might have been created before the Rhone upgrade and does not support dynamic calling. You'll need to call it directly using the method index.`,
  InvalidMethodArgLength: (got: number, expected: number) =>
    `Invalid number of method arguments, got: ${got}, expect: ${expected}`,
  InvalidExternalMethodArgLength: (got: number, expected: number) =>
    `Invalid number of external method arguments, got: ${got}, expect: ${expected}`,
  InvalidExternalMethodReturnLength: (got: number, expected: number) =>
    `Invalid number of external method return values, got: ${got}, expect: ${expected}`,
  ExternalPrivateMethodCall: () => 'Private method can not be called from outside of the contract',
  NonEmptyReturnForMainFunction: () => 'Main function should not have return value',
  NoCaller: () => 'The current method does not have a caller',
  ExternalCallerNotAvailable: () =>
    'Failed to get external caller: no external contract caller found in the call chain',
  ExternalCallerIsNotContract: () => 'Failed to get external caller: external caller is not a contract',
  ExpectStatefulContractObj: () =>
    '`callerInitialStateHash` or `callerCodeHash` functions can only be called from the contract',
  FunctionReentrancy: (contractId: string, method: number) =>
    `The ${method}-th function in the contract (@${contractAddress(contractId)}) is called twice and uses contract assets twice, which is not allowed due to reentrancy protection!`,

  // The life of a contract
  NonExistContract: (id: string) => `Contract ${contractAddress(id)} does not exist`,
  ContractAlreadyExists: (id: string) => `Contract ${contractAddress(id)} already exists`,
  ContractLoadDisallowed: (id: string) => `ContractLoadDisallowed(ContractId(hex"${id}"))`,
  SerdeErrorCreateContract: (problem: string) => `Deserialization error while creating contract: ${problem}`,
  CodeSizeTooLarge: (size: number) => `Code size ${size} bytes is too large, max size: ${MAX_CODE_SIZE} bytes`,
  FieldsSizeTooLarge: (size: number) => `Fields size ${size} bytes is too large, max size: ${MAX_FIELDS_SIZE} bytes`,
  TooManyFields: () => 'Contract can not have more than 255 fields',
  EmptyMethods: () => 'Contract should have at least one method',
  ContractDestructionShouldNotBeCalledFromSelf: () =>
    '`destroySelf` function should not be called from the same contract',
  UnexpectedRecursiveCallInMigration: () => 'Can not migrate a contract that is calling its own migration method',

  // Assets
  NoBalanceAvailable: () =>
    'No balance available. To fix, enable approved assets with `@using(preapprovedAssets = true)`, or utilize contract assets with `@using(assetsInContract = true)`, or use both with `@using(preapprovedAssets = true, assetsInContract = true)`',
  NotEnoughApprovedBalance: (owner: LockupScript, token: string, expected: bigint, got: bigint) =>
    `Not enough approved balance for address ${formatAddress(owner)}, tokenId: ${token === ALPH_ID ? 'ALPH' : token}, expected: ${expected}, got: ${got}`,
  NoAssetsApproved: () => 'No assets approved',
  TxCallerBalanceNotAvailable: () => 'Transaction caller balance is not available',
  InsufficientFundsForUTXODustAmount: (shortBy: bigint) => ({
    message: `Insufficient funds to cover the minimum amount for contract UTXO (0.1 ALPH) or asset UTXO (0.001 ALPH). You are short by ${showAlph(shortBy)}. Please ensure transaction caller approves enough ALPH.`,
    shortBy,
  }),
  UnableToPayGasFee: () => 'Not enough ALPH in the transaction to pay for gas fee',
  InvalidSelfTransfer: () => 'Contract self transfer is not allowed',
  BurningAlphNotAllowed: () => 'Burning ALPH is not allowed for `burnToken` function',
  PayToContractAddressNotInCallerTrace: (id: string) =>
    `Pay to contract address ${contractAddress(id)} is not allowed when this contract address is not in the call stack`,
  ChainCallerOutputsFailed: (caller: LockupScript) =>
    `Failed to chain output assets for transaction caller ${formatAddress(caller)}`,
  ContractAssetUnloaded: (id: string) =>
    `Assets for contract ${contractAddress(id)} is not loaded, please annotate the function with \`@using(assetsInContract = true)\``,
  EmptyContractAsset: (id: string) =>
    `No assets for contract ${contractAddress(id)}, a minimum of 0.1 ALPH is required`,
  LowerThanContractMinimalBalance: (amount: bigint) =>
    `Contract output contains ${showAlph(amount)},less than contract minimal balance 0.1 ALPH`,
  InvalidTokenNumForContractOutput: (contract: LockupScript, count: number) =>
    `Invalid token number for contract ${formatAddress(contract)}: ${count}, max token number is ${MAX_TOKENS_PER_CONTRACT}`,
  InvalidOutputBalances: (owner: LockupScript, tokenCount: number, amount: bigint) => {
    const tokenDust = DUST_AMOUNT * BigInt(tokenCount)
    const expected = amount < tokenDust ? tokenDust : tokenDust + DUST_AMOUNT
    return `Invalid ALPH balance for address ${formatAddress(owner)}, expected ${showAlph(expected)}, got ${showAlph(amount)}, you need to transfer more ALPH to this address`
  },

  // The transaction and its locks
  InvalidTxInputIndex: (index: bigint) => `Invalid tx input index ${index}`,
  TxInputAddressesAreNotIdentical: (addresses: readonly LockupScript[]) =>
    `Tx input addresses are not identical for \`callerAddress\` function: ${addresses.map((address) => formatAddress(address)).join(', ')}`,
  AccessTxInputAddressInContract: () => '`txInputsSize` and `txInputAddress` functions are only allowed in TxScript',
  InvalidLockTime: (until: bigint, now: number) =>
    `Invalid lock time: ${showTime(until)}, it should be greater than blocktime: ${showTime(now)}`,
  AbsoluteLockTimeVerificationFailed: (until: bigint, now: number) =>
    `Absolute lock time verification failed. Lock time: ${showTime(until)}, block time: ${showTime(now)}`,
  RelativeLockTimeVerificationFailed: (until: bigint, now: number) =>
    `Relative lock time verification failed. Lock time: ${showTime(until)}, block time: ${showTime(now)}`,
  RelativeLockTimeExpectPersistedUtxo: () => 'UTXO for the relative lock time is not persisted yet',

  // Signatures
  TooManySignatures: (count: number) => `${count} signature(s) remain unused`,
  InvalidPublicKey: (key: Uint8Array) => `Invalid public key: ${toHex(key)}`,
  InvalidPublicKeyType: (type: Uint8Array) => `InvalidPublicKeyType(${showBytes(type)})`,
  SignedDataIsNot32Bytes: (length: number) => `Signed data bytes should have 32 bytes, get ${length} instead`,
  InvalidSignatureFormat: (signature: Uint8Array) => `Signature ${showBytes(signature)} is not in the correct format`,
  InvalidSignature: (key: Uint8Array, data: Uint8Array, signature: Uint8Array) =>
    `Verification failed for signature ${showBytes(signature)}, public key: ${showBytes(key)}, message: ${showBytes(data)}`,
  InvalidWebAuthnPayload: (problem: string) => `InvalidWebAuthnPayload(${problem})`,
} satisfies Record<string, (...operands: never[]) => Wording>

/** The node's name for a failure. */
export type FailureKind = BareKind | keyof typeof WORDING

export interface FailureCause extends Details {
  readonly kind: FailureKind
  /** What the node says after `VM execution error: `. */
  readonly message: string
}

/** A halt with the node's details. */
export class Stop extends Halt {
  readonly cause: FailureCause

  constructor(cause: FailureCause) {
    super(cause.kind, cause.message)
    this.cause = cause
  }
}

type Operands<Kind> = Kind extends keyof typeof WORDING ? Parameters<(typeof WORDING)[Kind]> : []

/** Stops the running instruction. */
export function fail<Kind extends FailureKind>(kind: Kind, ...operands: Operands<Kind>): never {
  // The signature has matched the operands to the kind, which a lookup cannot express.
  const table = WORDING as Partial<Record<FailureKind, (...operands: unknown[]) => Wording>>
  const wording = table[kind]?.(...operands) ?? kind
  throw new Stop(typeof wording === 'string' ? { kind, message: wording } : { kind, ...wording })
}
