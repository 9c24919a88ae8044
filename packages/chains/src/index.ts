export { type ChainName, chainNames, loadChain } from './table.js'
