export { Cl, type ClarityValue } from '@quoin/serialization/clarity/internal'
export { allowancesFor } from './client/allow.js'
export type { Allowance, ChainTypes } from './client/chain-types.js'
export { createProvider } from './client/network/provider.js'
export { type KeySignerOptions, privateKeySigner } from './client/signers/key.js'
export { keyFromMnemonic, mnemonicSigner } from './client/signers/mnemonic.js'
export { type Wallet, type WalletSignerOptions, walletSigner } from './client/signers/wallet.js'
export { buildTransaction, type TransactionFields, withSponsor } from './client/transaction/build.js'
export { decodeTransaction } from './client/transaction/decode.js'
export { encodeTransaction, transactionId } from './client/transaction/encode.js'
export { type PrivateKey, publicKeyOf } from './client/transaction/keys.js'
export { multiSpender, signTransaction } from './client/transaction/sign.js'
export { addressOf, singleSpender } from './client/transaction/spender.js'
export {
  MAINNET,
  type Network,
  type Payload,
  type PostCondition,
  type Spender,
  TESTNET,
  type Transaction,
} from './client/transaction/types.js'
export { verifyTransaction } from './client/transaction/verify.js'
