import { DUST_AMOUNT } from '../../vm/limits.js'
import { type Family, fixed, wide } from './entry.js'

export function chain(): Family {
  return {
    networkId: fixed([], 'ByteVec', 'NetworkId'),
    blockTimeStamp: fixed([], 'U256', 'BlockTimeStamp'),
    blockTarget: fixed([], 'U256', 'BlockTarget'),
    dustAmount: fixed([], 'U256', wide(DUST_AMOUNT)),
    txId: fixed([], 'ByteVec', 'TxId'),
    txInputAddress: fixed(['U256'], 'Address', 'TxInputAddressAt'),
    txInputsSize: fixed([], 'U256', 'TxInputsSize'),
    txGasPrice: fixed([], 'U256', 'TxGasPrice'),
    txGasAmount: fixed([], 'U256', 'TxGasAmount'),
    txGasFee: fixed([], 'U256', 'TxGasFee'),
    verifyAbsoluteLocktime: fixed(['U256'], 'void', 'VerifyAbsoluteLocktime'),
    verifyRelativeLocktime: fixed(['U256', 'U256'], 'void', 'VerifyRelativeLocktime'),
  }
}
