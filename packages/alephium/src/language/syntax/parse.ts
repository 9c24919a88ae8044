import type { Source } from '@quoin/core/engine'
import type { Report } from '../report.js'
import { annotations } from './annotations.js'
import { constant, enumeration, functionSyntax, seesFunction, struct } from './members.js'
import { Scanner } from './scanner.js'
import type { Definition } from './tree.js'
import { assetScript, contract, contractInterface, txScript } from './units.js'

export interface Grammar {
  /** Globals and then one `AssetScript`, which is all that the node's compiler takes together with one. */
  readonly stateless: boolean
  /** Whether `import` lines, which a project's loader has followed already, are passed over. The node has none. */
  readonly imports: boolean
}

const IMPORT = /^import "[^"\n]*"/my
const RESTART = /^(?:(?:Abstract|Contract|Interface|TxScript|AssetScript|struct)\b|[ \t]*(?:pub[ \t]+)?fn\b)/gm

function definition(scanner: Scanner): Definition {
  const head = scanner.at
  if (scanner.takeKeyword('struct')) return struct(scanner, head)
  if (scanner.takeKeyword('const')) return constant(scanner, head)
  if (scanner.takeKeyword('enum')) return enumeration(scanner, head)
  if (scanner.stateless) {
    if (!scanner.takeKeyword('AssetScript')) scanner.fail('`AssetScript`, `struct`, `const` or `enum`')
    const script = assetScript(scanner, { head, at: head, annotations: [] })
    return scanner.done ? script : scanner.fail('nothing after an `AssetScript`')
  }
  const opening = { head, annotations: annotations(scanner), at: scanner.at }
  if (scanner.takeKeyword('TxScript')) return txScript(scanner, opening)
  if (scanner.takeKeyword('Interface')) return contractInterface(scanner, opening)
  const isAbstract = scanner.takeKeyword('Abstract')
  if (scanner.takeKeyword('Contract')) return contract(scanner, opening, isAbstract)
  return scanner.fail(isAbstract ? '`Contract`' : '`Contract`, `Interface`, `TxScript`, `struct`, `const` or `enum`')
}

/** After a syntax error, reads the functions up to the next definition, only for their own errors. */
function recover(scanner: Scanner): void {
  for (scanner.recover(RESTART); seesFunction(scanner) && !scanner.report.full; ) {
    const read = scanner.report.guard(() => scanner.required(() => functionSyntax(scanner, '')))
    if (!read || !['fn', 'pub'].includes(scanner.word())) scanner.recover(RESTART)
  }
}

/** The definitions of one file. Those with a syntax error are reported and left out. */
export function parse(source: Source, report: Report, { stateless, imports }: Grammar): Definition[] {
  const scanner = new Scanner(source.text, report.open(source), report, stateless)
  const definitions: Definition[] = []
  while (!scanner.done && !report.full) {
    IMPORT.lastIndex = scanner.index
    if (imports && IMPORT.test(source.text)) {
      scanner.moveTo(IMPORT.lastIndex)
      continue
    }
    const found = report.guard(() => scanner.required(definition))
    if (found) definitions.push(found)
    else recover(scanner)
  }
  return definitions
}
