import { defineContract, defineDeploy, type Signer } from '@quoin/core'
import { assertNoErrors, memoryFiles } from '@quoin/core/engine'
import { chain } from '../../engine.js'
import { ChromiaDevnet } from '../devnet.js'

const SOURCE = `module;
struct module_args { greeting: text; }
enum size { small, large }
struct tree { label: text; children: list<tree>; }
struct order {
  size; paid: boolean; total: big_integer; rate: decimal; note: text?; tag: byte_array; extra: gtv;
  by_name: map<text, integer>; by_rate: map<decimal, size>; pair: (integer, text); named: (item_count: integer); seen: set<integer>;
}
entity item { key name; }
object memory { mutable last: byte_array = x""; }

/** Adds an item. */
operation add(name) {
  require(name != "", "no name");
  create item(name);
  print("added", name);
  op_context.emit_event("added", (name = name, signers = op_context.get_signers().size()).to_gtv_pretty());
}
operation place(order) { memory.last = order.to_bytes(); }
operation spin() { while (true) {} }
query last() = order.from_bytes(memory.last);
query echo(order) = order;
query names() = item @* {} (@sort .name);
query greeting() = chain_context.args.greeting;
query labels(tree) = tree.children @* {} (.label);
query heights() = block @* {} (@sort .block_height);
namespace admin { @mount("add") query count() = (item @* {}).size(); }
`

export function loadShop(config = '') {
  const manifest = `blockchains:\n  shop:\n    module: main\n    moduleArgs: { main: { greeting: hello } }\n    config: { ${config} }\n`
  const { contracts, diagnostics } = chain.loadProject(
    memoryFiles({ 'chromia.yml': manifest, 'src/main.rell': SOURCE }),
    ['.'],
  )
  assertNoErrors(diagnostics)
  const [shop] = contracts
  if (!shop?.code) throw new Error('The shop has no code')
  return { ...shop, code: shop.code }
}

type Methods = Record<string, (args?: object, options?: object) => Promise<Record<string, unknown>>>

/** The shop on a devnet, reached through its REST API with no socket between. */
export async function openShop(options: { config?: string; moduleArgs?: object } = {}) {
  const ledger = new ChromiaDevnet(10_000)
  const handler = await ledger.handler()
  const http = {
    url: 'http://devnet.test',
    retryDelay: 1,
    fetch: (url: string, init: RequestInit) => handler(new Request(url, init)),
  }
  const remote = await chain.connectDevnet(http)
  const artifact = loadShop(options.config)
  const definition = defineContract(artifact.abi)
  const { address } = await defineDeploy(definition, artifact)(remote.account('alice'), {
    moduleArgs: options.moduleArgs,
  })
  // The ABI is known only at run time.
  const at = (through: Signer | Signer['provider'], rid: string = address) =>
    definition.at(through, rid) as unknown as {
      read: Methods
      write: Methods
      call: Record<string, (args?: object) => never>
      subscribe(options: object): unknown
    }
  return { ledger, http, remote, artifact, address, at, shop: at(remote.account('alice')) }
}
