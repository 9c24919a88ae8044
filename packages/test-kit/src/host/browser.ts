import { unsupported } from '@quoin/serialization'
import type { Platform } from './types.js'

export const platform: Platform = {
  files: undefined,
  cacheFolder: () => undefined,
  serve: () => Promise.reject(unsupported('Serving a devnet outside Node')),
}
