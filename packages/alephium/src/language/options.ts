export const OPTION_NAMES = [
  'ignoreUnusedConstantsWarnings',
  'ignoreUnusedVariablesWarnings',
  'ignoreUnusedFieldsWarnings',
  'ignoreUnusedPrivateFunctionsWarnings',
  'ignoreUpdateFieldsCheckWarnings',
  'ignoreCheckExternalCallerWarnings',
  'ignoreUnusedFunctionReturnWarnings',
  'skipAbstractContractCheck',
  'skipTests',
] as const

export type OptionName = (typeof OPTION_NAMES)[number]

/** The node's compiler options, under the node's names. All are off unless given. */
export type CompilerOptions = { readonly [Name in OptionName]?: boolean }

/** The options that an untrusted object sets. Anything else in it is passed over. */
export function pickOptions(given: unknown): CompilerOptions {
  if (typeof given !== 'object' || given === null) return {}
  const known = new Set<string>(OPTION_NAMES)
  return Object.fromEntries(Object.entries(given).filter(([name, on]) => known.has(name) && typeof on === 'boolean'))
}
