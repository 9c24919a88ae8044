import type { Json } from '@quoin/core/adapter'
import { QuoinError } from '@quoin/serialization'

/** A node's names for why it refuses a transaction. */
export type RejectionReason =
  | 'BadAddressVersionByte'
  | 'BadFunctionArgument'
  | 'BadNonce'
  | 'BadTransactionVersion'
  | 'ConflictingNonceInMempool'
  | 'ContractAlreadyExists'
  | 'FeeTooLow'
  | 'NoSuchContract'
  | 'NoSuchPublicFunction'
  | 'NotEnoughFunds'
  | 'SignatureValidation'
  | 'TooMuchChaining'
  | 'TransferAmountMustBePositive'
  | 'TransferRecipientCannotEqualSender'

/** A transaction that a node would not take. `data` is the node's `reason_data`. */
export class Rejection extends QuoinError<
  'TRANSACTION_REJECTED',
  { readonly reason: RejectionReason; readonly data: Json | undefined }
> {
  override name = 'Rejection'

  constructor(reason: RejectionReason, message: string, data?: Json) {
    super('TRANSACTION_REJECTED', `The transaction is rejected (${reason}): ${message}`, { reason, data })
  }
}
