import type { CompilerOptions, OptionName } from '../options.js'
import type { Finding } from '../report.js'
import type { Name } from '../syntax/tree.js'

export interface Warning extends Finding {
  /** The same warning as the node's compile routes give it. */
  readonly nodeText: string
}

interface Kind {
  readonly silencedBy: OptionName
  readonly message: (name: string, owner: string) => string
  readonly hint: string
  /** `name` is qualified by its function, if it is a local. */
  readonly nodeText: (name: string, owner: string) => string
}

const unused = (what: string) => (name: string, owner: string) => `Found unused ${what} in ${owner}: ${name}`

const KINDS = {
  'unused-variable': {
    silencedBy: 'ignoreUnusedVariablesWarnings',
    message: (name) => `\`${name}\` is never read`,
    hint: 'Remove it, write `_` in a `let`, or mark a parameter `@unused`',
    nodeText: (name, owner) => unused('variable')(name, owner),
  },
  'unused-map': {
    silencedBy: 'ignoreUnusedVariablesWarnings',
    message: (name, owner) => `\`${owner}\` never uses the map \`${name}\``,
    hint: 'Removing it renumbers the maps after it, which matters if the contract is migrated',
    nodeText: (name, owner) => unused('map')(name, owner),
  },
  'unused-field': {
    silencedBy: 'ignoreUnusedFieldsWarnings',
    message: (name, owner) => `\`${owner}\` never reads \`${name}\``,
    hint: "Remove it, or mark a contract's field `@unused`",
    nodeText: (name, owner) => unused('field')(name, owner),
  },
  'unused-constant': {
    silencedBy: 'ignoreUnusedConstantsWarnings',
    message: (name) => `\`${name}\` is never used`,
    hint: 'Remove it',
    nodeText: (name, owner) => (owner ? unused('constant')(name, owner) : `Found unused global constant: ${name}`),
  },
  'unused-function': {
    silencedBy: 'ignoreUnusedPrivateFunctionsWarnings',
    message: (name) => `The private function \`${name}\` is never called`,
    hint: 'Remove it, or make it `pub`',
    nodeText: (name, owner) => unused('private function')(name, owner),
  },
  'unused-result': {
    silencedBy: 'ignoreUnusedFunctionReturnWarnings',
    message: (name) => `The result of \`${name}\` is dropped`,
    hint: 'Write `let _ =` before the call if that is meant',
    nodeText: (name, owner) =>
      `The return values of the function "${owner}.${name}" are not used. ` +
      'Please add `let _ = ` before the function call to explicitly ignore its return value.',
  },
  'undeclared-update': {
    silencedBy: 'ignoreUpdateFieldsCheckWarnings',
    message: (name) => `\`${name}\` changes fields or maps without saying so`,
    hint: 'Add `@using(updateFields = true)`',
    nodeText: (name, owner) =>
      `Function "${owner}.${name}" updates fields. Please use "@using(updateFields = true)" for the function.`,
  },
  'needless-update': {
    silencedBy: 'ignoreUpdateFieldsCheckWarnings',
    message: (name) => `\`${name}\` says that it changes fields, but does not`,
    hint: 'Remove `updateFields = true`',
    nodeText: (name, owner) =>
      `Function "${owner}.${name}" does not update fields. Please remove "@using(updateFields = true)" for the function.`,
  },
  'unchecked-caller': {
    silencedBy: 'ignoreCheckExternalCallerWarnings',
    message: (name) => `Anyone may call \`${name}\`, which has effects`,
    hint: 'Call `checkCaller!` in it, or add `@using(checkExternalCaller = false)` if that is meant',
    nodeText: (name, owner) =>
      `No external caller check for function "${owner}.${name}". Please use "checkCaller!(...)" in the function or its ` +
      'callees, or disable it with "@using(checkExternalCaller = false)".',
  },
  'needless-caller-check': {
    silencedBy: 'ignoreCheckExternalCallerWarnings',
    message: (name) => `\`${name}\` is private, so it has no external caller`,
    hint: 'Remove `checkExternalCaller`',
    nodeText: (name, owner) =>
      `No need to add the checkExternalCaller annotation to the private function "${owner}.${name}"`,
  },
} satisfies Record<string, Kind>

/** The warnings of one contract or script, or of the project as a whole. */
export class Warnings {
  readonly list: Warning[] = []
  readonly #options: CompilerOptions

  constructor(options: CompilerOptions) {
    this.#options = options
  }

  /** `owner` is empty for a global, and `within` is the function of a local. */
  add(rule: keyof typeof KINDS, owner: string, name: Name, within?: string): void {
    const kind: Kind = KINDS[rule]
    if (this.#options[kind.silencedBy]) return
    const nodeName = (within === undefined ? name.text : `${within}.${name.text}`).replace('!', '')
    const message = kind.message(name.text, owner)
    this.list.push({ rule, message, range: name, hint: kind.hint, nodeText: kind.nodeText(nodeName, owner) })
  }
}
