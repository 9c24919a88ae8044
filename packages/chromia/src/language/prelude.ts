import { Source } from '@quoin/core/engine'
import type { App, Module } from './app.js'
import { libraryScope } from './builtins.js'
import { Compilation } from './compilation.js'
import { declare } from './declare.js'
import { type Scope, typeMeant } from './scope.js'
import { parseFile } from './syntax/parse.js'
import type { EntityType } from './types.js'

/** The library's entities, structs and enums. */
const DEFINITIONS = `
entity block { key block_height: integer; key block_rid: byte_array; timestamp; }
entity transaction { key tx_rid: byte_array; tx_hash: byte_array; tx_data: byte_array; index block; }
struct gtx_operation { name; args: list<gtv>; }
struct gtx_transaction_body { blockchain_rid: byte_array; operations: list<gtx_operation>; signers: list<gtv>; }
struct gtx_transaction { body: gtx_transaction_body; signatures: list<gtv>; }
enum gtv_type { NULL, BYTEARRAY, STRING, INTEGER, DICT, ARRAY, BIGINTEGER }
namespace rell.test { struct keypair { pub: byte_array; priv: byte_array; } }
`

interface Prelude {
  readonly scope: Scope
  readonly system: App['system']
}

let shared: Prelude | undefined

/** What every module sees without an import. */
export function prelude(): Prelude {
  if (shared) return shared
  const scope = libraryScope()
  const compilation = new Compilation()
  const module: Module = { name: '', scope, test: false, abstract: false, disabled: false, mount: [], definitions: [] }
  const { definitions } = parseFile(new Source('(library)', DEFINITIONS))
  declare(
    { compilation, library: scope, module, scope, namespaces: [], mount: [], later: compilation.later },
    definitions,
    () => module,
  )
  compilation.finish()
  // Both are defined just above.
  const entity = (name: string) => typeMeant(scope.members(name)[0]) as EntityType
  shared = { scope, system: { block: entity('block'), transaction: entity('transaction') } }
  return shared
}
