// The CLI wants a URL for the mainnet even when it deploys elsewhere.
const node = { nodeUrl: 'http://127.0.0.1:22973' }

module.exports.default = { networks: { devnet: node, mainnet: node } }
