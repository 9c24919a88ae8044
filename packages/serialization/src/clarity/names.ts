import { quote } from '../errors.js'
import { ClarityError } from './errors.js'

/** The longest name that a value may hold. A contract that is deployed may have 40 characters at most. */
export const MAX_NAME_LENGTH = 128

const CLARITY_NAME = /^(?:[a-zA-Z][\w!?+<>=/*-]{0,127}|[-+=/*]|[<>]=?)$/
const CONTRACT_NAME = /^(?:[a-zA-Z][\w-]{0,127}|__transient)$/

/** Whether `text` can name a function, a variable, an asset or a tuple's field. */
export const isClarityName = (text: string): boolean => CLARITY_NAME.test(text)

/** Whether `text` can follow the dot of a contract principal. */
export const isContractName = (text: string): boolean => CONTRACT_NAME.test(text)

function invalidName(text: string, what: string, others: string): ClarityError {
  const rule = `it is a letter, then letters, digits or ${others}, ${MAX_NAME_LENGTH} characters at most`
  return new ClarityError('INVALID_NAME', `${quote(text)} is not a ${what} name: ${rule}`)
}

/** Returns `text`, or throws `INVALID_NAME`. */
export function clarityName(text: string): string {
  if (isClarityName(text)) return text
  throw invalidName(text, 'Clarity', '-_!?+<>=/*')
}

/** Returns `text`, or throws `INVALID_NAME`. */
export function contractName(text: string): string {
  if (isContractName(text)) return text
  throw invalidName(text, 'contract', '-_')
}
