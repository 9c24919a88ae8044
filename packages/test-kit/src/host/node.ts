import { cacheFolder, diskFiles } from '@quoin/chains/node'
import type { Platform } from './types.js'

export const platform: Platform = {
  files: diskFiles,
  cacheFolder,
  serve: async (handler, options) => (await import('./serve.js')).serve(handler, options),
}
