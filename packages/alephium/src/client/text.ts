/** Text as the UTF-8 bytes that a `ByteVec` holds. */
export const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text)

/** The text of a `ByteVec`. Bytes that are not UTF-8 become U+FFFD. */
export const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)
