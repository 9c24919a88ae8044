/** Hiro's public APIs, each a node and its indexer. */
export const networks = {
  mainnet: { url: 'https://api.hiro.so' },
  testnet: { url: 'https://api.testnet.hiro.so' },
} as const
