import { QuoinError, quote } from '@quoin/serialization'

/** The hash of the chain's own coin. */
export const XEL = '0000000000000000000000000000000000000000000000000000000000000000'

export const isHash = (text: string): boolean => /^(0x)?[\da-f]{64}$/i.test(text)

/** Contracts, assets, transactions and blocks are known by hashes, which are written as lower-case hex. */
export function parseHash(text: string): string {
  if (isHash(text)) return text.slice(-64).toLowerCase()
  throw new QuoinError('INVALID_ADDRESS', `${quote(text)} is not a hash: 32 bytes in hex`, {})
}

export function parseAsset(asset: unknown): string {
  if (asset === 'XEL' || asset === XEL) return XEL
  if (typeof asset === 'string' && isHash(asset)) return parseHash(asset)
  throw new QuoinError('INVALID_ARGUMENT', `${quote(String(asset))} is not an asset: give its hash, or XEL`, {
    path: 'asset',
  })
}
