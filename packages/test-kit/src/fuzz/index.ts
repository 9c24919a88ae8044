export { arbitraryOf, argumentsOf, type Pools } from './arbitraries.js'
export { checkInvariant, InvariantError, type InvariantOptions, type InvariantStats } from './invariant.js'
