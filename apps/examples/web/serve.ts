import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { startDevnet } from './dapp/devnet.js'

const { page } = await startDevnet()
const server = await (
  await createServer({ configFile: fileURLToPath(new URL('vite.config.ts', import.meta.url)) })
).listen()
const [url] = server.resolvedUrls?.local ?? []
console.log(`Playground  ${url}\ndApp        ${url}${page}`)
