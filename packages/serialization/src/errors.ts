/** The base of every error that Quoin throws. `code` is stable; the message is for people. */
export class QuoinError<Code extends string = string, Details = unknown> extends Error {
  override name = 'QuoinError'
  readonly code: Code
  readonly details: Details

  constructor(code: Code, message: string, details: Details, options?: { readonly cause?: unknown }) {
    super(message, options)
    this.code = code
    this.details = details
  }
}

/** The error for something that Quoin, a chain or a provider lacks. `hint` says what to do instead. */
export function unsupported(feature: string, hint?: string): QuoinError<'UNSUPPORTED', { readonly feature: string }> {
  return new QuoinError('UNSUPPORTED', `${feature} is not supported${hint ? `: ${hint}` : ''}`, { feature })
}

/** Users' text as a quoted literal that is short and cannot steer a terminal. */
export function quote(text: string, limit = 80): string {
  const shown = text.length > limit ? `${text.slice(0, limit)}…` : text
  return printable(JSON.stringify(shown))
}

/** Escapes control characters (other than tab and line feed) and those that reorder text. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  })
}
