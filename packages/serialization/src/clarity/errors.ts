import { QuoinError } from '../errors.js'

export type ClarityErrorCode =
  | 'VALUE_TOO_LARGE'
  | 'VALUE_OUT_OF_BOUNDS'
  | 'TYPE_TOO_DEEP'
  | 'SUPERTYPE_TOO_LARGE'
  | 'UNDETERMINED_TYPE'
  | 'TYPE_MISMATCH'
  | 'LIST_MISMATCH'
  | 'EMPTY_TUPLE'
  | 'DUPLICATE_FIELD'
  | 'INVALID_CHARACTER'
  | 'INVALID_NAME'
  | 'INVALID_ADDRESS'
  | 'INVALID_SYNTAX'
  | 'INVALID_JSON'

/** A type, value, name or address that Clarity does not allow. */
export class ClarityError extends QuoinError<ClarityErrorCode, Record<string, never>> {
  override name = 'ClarityError'

  constructor(code: ClarityErrorCode, message: string) {
    super(code, message, {})
  }
}

/** For what JavaScript let through in place of a value, such as one of stacks.js, which has another shape. */
export function notAValue(): ClarityError {
  return new ClarityError('TYPE_MISMATCH', "expected a Clarity value, as Quoin's Cl makes them")
}
