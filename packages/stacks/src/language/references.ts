import { MAX_TRANSACTION_SIZE } from '../client/transaction/types.js'
import { parseEitherWay } from './parser/parser.js'
import { Problems } from './problems.js'
import { contractLiteral, type Expression, headOf, type Located, walk } from './syntax.js'
import type { Epoch } from './versions.js'

/** A place where source names another contract. */
export interface Reference extends Located {
  readonly contract: string
  /** True for a call or a trait. A contract that is only a value must exist only if it is passed as a trait. */
  readonly required: boolean
}

/** The contracts that a source names, each once, as far as it can be read. `id` is its own. */
export function referencedContracts(text: string, id: string, epoch: Epoch): Reference[] {
  // `analyze` refuses such a source, whose forms might not fit in memory.
  if (text.length > MAX_TRANSACTION_SIZE) return []
  const { forms } = parseEitherWay(text, id.slice(0, id.indexOf('.')), epoch, new Problems())
  const found = new Map<string, Reference>()

  function note(expression: Expression, required: boolean): void {
    const contract = expression.kind === 'trait-name' ? expression.contract : contractLiteral(expression)
    if (contract === undefined || contract === id || (found.has(contract) && !required)) return
    if (!found.get(contract)?.required)
      found.set(contract, { contract, required, start: expression.start, end: expression.end })
  }

  for (const form of forms) {
    walk(form, (expression) => {
      const target =
        expression.kind === 'list' && headOf(expression) === 'contract-call?' ? expression.items[1] : undefined
      note(target ?? expression, target !== undefined || expression.kind === 'trait-name')
    })
  }
  return [...found.values()]
}
