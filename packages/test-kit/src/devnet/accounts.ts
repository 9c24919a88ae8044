import { QuoinError } from '@quoin/core'

/** The name of each named account, by address. An address follows from its name, so this holds for every devnet. */
export const accountNames = new Map<string, string>()

export function checkAccountName(name: string): void {
  if (typeof name === 'string' && name !== '') return
  throw new QuoinError('INVALID_ARGUMENT', "An account takes a name, such as 'alice'", { path: 'name' })
}
