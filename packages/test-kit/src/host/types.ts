import type { Files, HttpHandler } from '@quoin/core/engine'

export interface ServeOptions {
  /** 0, the default, takes a free one. */
  readonly port?: number
  /** The default is 127.0.0.1. */
  readonly host?: string
}

export interface Server {
  readonly url: string
  close(): Promise<void>
}

/** What the test kit takes from where it runs. */
export interface Platform {
  readonly files: Files | undefined
  cacheFolder(chain: string): string | undefined
  serve(handler: HttpHandler, options: ServeOptions): Promise<Server>
}
