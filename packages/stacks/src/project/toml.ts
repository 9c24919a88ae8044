import { isRecord } from '@quoin/core/adapter'
import { type Diagnostic, diagnose, type Files, readSource, Source } from '@quoin/core/engine'
import { parse, TomlError } from 'smol-toml'

export type Table = Readonly<Record<string, unknown>>

/** A setting as text. A table or a list, which `String` may throw on, gives text that no setting takes. */
export const settingText = (value: unknown): string => (typeof value === 'object' && value ? '{…}' : String(value))

/** A TOML file. Its diagnostics show no lines, since a settings file holds mnemonics. */
export class TomlFile {
  readonly root: Table = {}
  readonly #path: string
  readonly #source: Source | undefined
  readonly #diagnostics: Diagnostic[]

  constructor(files: Files, path: string, diagnostics: Diagnostic[]) {
    this.#path = path
    this.#diagnostics = diagnostics
    const source = readSource(files, path)
    if (!(source instanceof Source)) {
      diagnostics.push(source)
      return
    }
    this.#source = source
    try {
      this.root = parse(source.text, { integersAsBigInt: 'asNeeded' })
    } catch (error) {
      if (!(error instanceof TomlError)) throw error
      const [message = ''] = error.message.split('\n')
      diagnostics.push({
        ...diagnose('error', 'invalid-manifest', message, path),
        line: error.line,
        column: error.column,
      })
    }
  }

  /** Reports a problem at the last of `landmarks`, each of which is looked for after the one before. */
  report(landmarks: readonly string[], message: string, severity: Diagnostic['severity'] = 'error'): undefined {
    let offset = 0
    for (const landmark of landmarks) offset = Math.max(offset, this.#source?.text.indexOf(landmark, offset) ?? 0)
    this.#diagnostics.push({
      ...diagnose(severity, 'invalid-manifest', message, this.#path),
      ...this.#source?.locate(offset),
    })
  }

  /** The tables under a key, such as each `[contracts.name]`. */
  tables(key: string): [name: string, table: Table][] {
    const group = this.root[key] ?? {}
    if (!isRecord(group)) return this.report([key], `\`${key}\` must be a table`) ?? []
    return Object.entries(group).flatMap<[string, Table]>(([name, table]) =>
      isRecord(table) ? [[name, table]] : (this.report([key, name], `\`${key}.${name}\` must be a table`) ?? []),
    )
  }
}
