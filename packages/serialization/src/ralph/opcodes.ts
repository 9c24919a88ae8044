/** The names of opcodes 0x00 and up. All but `CallExternal` may stand in an asset script. */
// biome-ignore format: four a row, so that an opcode can be read off
const LOW_OPS = [
  /* 0x00 */ 'CallLocal', 'CallExternal', 'Return', 'ConstTrue',
  /* 0x04 */ 'ConstFalse', 'I256Const0', 'I256Const1', 'I256Const2',
  /* 0x08 */ 'I256Const3', 'I256Const4', 'I256Const5', 'I256ConstN1',
  /* 0x0c */ 'U256Const0', 'U256Const1', 'U256Const2', 'U256Const3',
  /* 0x10 */ 'U256Const4', 'U256Const5', 'I256Const', 'U256Const',
  /* 0x14 */ 'BytesConst', 'AddressConst', 'LoadLocal', 'StoreLocal',
  /* 0x18 */ 'Pop', 'BoolNot', 'BoolAnd', 'BoolOr',
  /* 0x1c */ 'BoolEq', 'BoolNeq', 'BoolToByteVec', 'I256Add',
  /* 0x20 */ 'I256Sub', 'I256Mul', 'I256Div', 'I256Mod',
  /* 0x24 */ 'I256Eq', 'I256Neq', 'I256Lt', 'I256Le',
  /* 0x28 */ 'I256Gt', 'I256Ge', 'U256Add', 'U256Sub',
  /* 0x2c */ 'U256Mul', 'U256Div', 'U256Mod', 'U256Eq',
  /* 0x30 */ 'U256Neq', 'U256Lt', 'U256Le', 'U256Gt',
  /* 0x34 */ 'U256Ge', 'U256ModAdd', 'U256ModSub', 'U256ModMul',
  /* 0x38 */ 'NumericBitAnd', 'NumericBitOr', 'NumericXor', 'NumericSHL',
  /* 0x3c */ 'NumericSHR', 'I256ToU256', 'I256ToByteVec', 'U256ToI256',
  /* 0x40 */ 'U256ToByteVec', 'ByteVecEq', 'ByteVecNeq', 'ByteVecSize',
  /* 0x44 */ 'ByteVecConcat', 'AddressEq', 'AddressNeq', 'AddressToByteVec',
  /* 0x48 */ 'IsAssetAddress', 'IsContractAddress', 'Jump', 'IfTrue',
  /* 0x4c */ 'IfFalse', 'Assert', 'Blake2b', 'Keccak256',
  /* 0x50 */ 'Sha256', 'Sha3', 'VerifyTxSignature', 'VerifySecP256K1',
  /* 0x54 */ 'VerifyED25519', 'NetworkId', 'BlockTimeStamp', 'BlockTarget',
  /* 0x58 */ 'TxId', 'TxInputAddressAt', 'TxInputsSize', 'VerifyAbsoluteLocktime',
  /* 0x5c */ 'VerifyRelativeLocktime', 'Log1', 'Log2', 'Log3',
  /* 0x60 */ 'Log4', 'Log5', 'ByteVecSlice', 'ByteVecToAddress',
  /* 0x64 */ 'Encode', 'Zeros', 'U256To1Byte', 'U256To2Byte',
  /* 0x68 */ 'U256To4Byte', 'U256To8Byte', 'U256To16Byte', 'U256To32Byte',
  /* 0x6c */ 'U256From1Byte', 'U256From2Byte', 'U256From4Byte', 'U256From8Byte',
  /* 0x70 */ 'U256From16Byte', 'U256From32Byte', 'EthEcRecover', 'Log6',
  /* 0x74 */ 'Log7', 'Log8', 'Log9', 'ContractIdToAddress',
  /* 0x78 */ 'LoadLocalByIndex', 'StoreLocalByIndex', 'Dup', 'AssertWithErrorCode',
  /* 0x7c */ 'Swap', 'BlockHash', 'DEBUG', 'TxGasPrice',
  /* 0x80 */ 'TxGasAmount', 'TxGasFee', 'I256Exp', 'U256Exp',
  /* 0x84 */ 'U256ModExp', 'VerifyBIP340Schnorr', 'GetSegregatedSignature', 'MulModN',
  /* 0x88 */ 'AddModN', 'U256ToString', 'I256ToString', 'BoolToString',
  /* 0x8c */ 'GroupOfAddress', 'VerifySignature', 'GetSegregatedWebAuthnSignature', 'DevInstr',
  /* 0x90 */ 'I256RoundInfinityDiv', 'U256RoundInfinityDiv',
] as const

const FIRST_HIGH_OPCODE = 0xa0

/** The names of opcodes 0xa0 and up, which need the world state. */
// biome-ignore format: four a row, so that an opcode can be read off
const HIGH_OPS = [
  /* 0xa0 */ 'LoadMutField', 'StoreMutField', 'ApproveAlph', 'ApproveToken',
  /* 0xa4 */ 'AlphRemaining', 'TokenRemaining', 'IsPaying', 'TransferAlph',
  /* 0xa8 */ 'TransferAlphFromSelf', 'TransferAlphToSelf', 'TransferToken', 'TransferTokenFromSelf',
  /* 0xac */ 'TransferTokenToSelf', 'CreateContract', 'CreateContractWithToken', 'CopyCreateContract',
  /* 0xb0 */ 'DestroySelf', 'SelfContractId', 'SelfAddress', 'CallerContractId',
  /* 0xb4 */ 'CallerAddress', 'IsCalledFromTxScript', 'CallerInitialStateHash', 'CallerCodeHash',
  /* 0xb8 */ 'ContractInitialStateHash', 'ContractCodeHash', 'MigrateSimple', 'MigrateWithFields',
  /* 0xbc */ 'CopyCreateContractWithToken', 'BurnToken', 'LockApprovedAssets', 'CreateSubContract',
  /* 0xc0 */ 'CreateSubContractWithToken', 'CopyCreateSubContract', 'CopyCreateSubContractWithToken', 'LoadMutFieldByIndex',
  /* 0xc4 */ 'StoreMutFieldByIndex', 'ContractExists', 'CreateContractAndTransferToken', 'CopyCreateContractAndTransferToken',
  /* 0xc8 */ 'CreateSubContractAndTransferToken', 'CopyCreateSubContractAndTransferToken', 'NullContractAddress', 'SubContractId',
  /* 0xcc */ 'SubContractIdOf', 'ALPHTokenId', 'LoadImmField', 'LoadImmFieldByIndex',
  /* 0xd0 */ 'PayGasFee', 'MinimalContractDeposit', 'CreateMapEntry', 'MethodSelector',
  /* 0xd4 */ 'CallExternalBySelector', 'ExternalCallerContractId', 'ExternalCallerAddress',
] as const

/** The name of an instruction. */
export type Op = (typeof LOW_OPS)[number] | (typeof HIGH_OPS)[number]

/** The name of an opcode, if it has one. */
export function opOf(opcode: number): Op | undefined {
  return opcode < FIRST_HIGH_OPCODE ? LOW_OPS[opcode] : HIGH_OPS[opcode - FIRST_HIGH_OPCODE]
}

let opcodes: Map<Op | undefined, number> | undefined

/** The byte of an instruction, or -1 for a name that is none. */
export function opcodeOf(op: Op): number {
  opcodes ??= new Map(Array.from({ length: 256 }, (_, opcode) => [opOf(opcode), opcode]))
  // The bytes that are no instruction are in the map too, under `undefined`.
  return (op && opcodes.get(op)) ?? -1
}

/** Whether an instruction needs the world state, and so cannot stand in an asset script. */
export function isStateful(op: Op): boolean {
  return op === 'CallExternal' || opcodeOf(op) >= FIRST_HIGH_OPCODE
}
