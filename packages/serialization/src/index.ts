export { ByteReader, ByteWriter, compareBytes, concatBytes, equalBytes } from './bytes.js'
export { printable, QuoinError, quote, unsupported } from './errors.js'
export { fromHex, toHex } from './hex.js'
