// Quoin's diagnostics are in its own words. A test that looks for the reference's is asked for the same cause instead.
import type { Diagnostic } from '@quoin/core/engine'

/** Stands for the commit of the chain that the reference's checks of availability name. */
export const BASELINE = 'the baseline commit'

/** For each phrase of the reference, Quoin's codes for that cause and what its message must then name. */
const CAUSES: Readonly<Record<string, readonly [codes: readonly string[], names?: string]>> = {
  [BASELINE]: [['unavailable', 'unchecked-call', 'not-implemented']],
  'account.RegisterName': [['unavailable'], 'account.RegisterName'],
  "native contract 'exchange' has no explicit status table": [['unavailable'], 'native method exchange.'],
  'Runtime.UnknownMethod': [['unavailable'], 'Runtime.UnknownMethod'],
  'no explicit status': [['unavailable']],
  'is not a literal contract/method pair': [['unchecked-call']],
  'Contract.call': [['unchecked-call'], 'Contract.call'],
  "can't be converted to String literal": [['not-constant']],
  'Address.isNull': [['not-implemented'], 'Address.isNull'],
  'runtime THROW': [['not-implemented'], 'throws'],
  precision: [['type-mismatch'], 'precision'],
  deprecated: [['outdated'], ':='],
}

export const causes = { checked: 0 }

/** A diagnostic, as the message that a test searches. */
export function wordsOf({ code, message }: Diagnostic): object {
  const words = {
    ToLower: () => words,
    toString: () => `${code}: ${message}`,
    Contains(phrase: string): boolean {
      const [codes, names = ''] = CAUSES[phrase] ?? []
      if (!codes) throw new Error(`No cause is known for "${phrase}"`)
      causes.checked++
      return codes.includes(code) && message.includes(names)
    },
  }
  return words
}
