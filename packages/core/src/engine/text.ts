import { type Diagnostic, diagnose } from './diagnostics.js'
import type { Files } from './files.js'
import { Source } from './source.js'

/** No source, manifest or ABI file may be larger. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024

export interface DecodedText {
  /** Without a byte order mark; line endings as saved. */
  readonly text: string
  /** `windows-1252` is the reading of bytes that are not valid Unicode. */
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'
}

function sniffUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second, third, fourth] = bytes
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  // Without a mark: these files start with ASCII, which has a zero in every other byte.
  if (first && second === 0 && third && fourth === 0) return 'utf-16le'
  return first === 0 && second && third === 0 && fourth ? 'utf-16be' : undefined
}

/** Decodes a file as editors save it: UTF-8 or UTF-16, with or without a mark, or a legacy Western code page. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const wide = sniffUtf16(bytes)
  if (wide) return { text: new TextDecoder(wide).decode(bytes), encoding: wide }
  try {
    return { text: new TextDecoder('utf-8', { fatal: true }).decode(bytes), encoding: 'utf-8' }
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
    return { text: new TextDecoder('windows-1252').decode(bytes.subarray(marked ? 3 : 0)), encoding: 'windows-1252' }
  }
}

/** Reads a text file, or says why it cannot. */
export function readSource(files: Files, path: string): Source | Diagnostic {
  const bytes = files.read(path)
  if (!bytes) return diagnose('error', 'file-not-found', 'There is no such file', path)
  if (bytes.length > MAX_FILE_BYTES) {
    return diagnose('error', 'file-too-large', `The file is larger than ${MAX_FILE_BYTES} bytes`, path)
  }
  const { text } = decodeText(bytes)
  if (text.slice(0, 4).includes('\0')) {
    return diagnose('error', 'file-not-text', 'The file is binary or UTF-32', path, 'Save it as UTF-8')
  }
  return new Source(path, text)
}
