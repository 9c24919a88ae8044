import { checkOptionNames } from '../abi/input.js'

/** Refuses a devnet's option that is none of the chain's `own`. The error lists those that every devnet takes too. */
export function checkDevnetOptions(options: object, ...own: readonly string[]): void {
  checkOptionNames(options, ['project', 'observe', 'onDebug', ...own], 'createDevnet')
}
