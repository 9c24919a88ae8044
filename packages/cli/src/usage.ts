import { existsSync, statSync } from 'node:fs'
import { chainNames } from '@quoin/chains'
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Terminal } from './terminal.js'

/** Resolves to whether the input was fine. `paths` is whatever the command's one argument is. */
type Action<Paths, Flags> = (paths: Paths, flags: Flags, terminal: Terminal) => Promise<boolean>

type Run<Paths, Flags> = (paths: Paths, flags: Flags) => Promise<void>

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new InvalidArgumentError('A port is a number from 0 to 65535.')
}

const isUrl = (text: string): boolean => /^https?:\/\//i.test(text) && URL.canParse(text)

function parseUrl(text: string): string {
  if (isUrl(text)) return text
  throw new InvalidArgumentError('A URL starts with http:// or https://.')
}

function parseSource(text: string): string {
  if (isUrl(text) || (existsSync(text) && statSync(text).isDirectory())) return text
  throw new InvalidArgumentError('It is neither a folder nor a URL that starts with http:// or https://.')
}

function chainOption(description = 'the chain, where the files do not tell'): Option {
  return new Option('--chain <name>', description).choices(chainNames)
}

function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`
}

/** Adds every command with its flags and help. `lazily` turns the import of a command into its handler. */
export function defineCommands(
  program: Command,
  lazily: <Paths, Flags>(load: () => Promise<Action<Paths, Flags>>) => Run<Paths, Flags>,
): void {
  const onProject = (name: string, description: string, paths = 'a project folder, or source or ABI files'): Command =>
    program
      .command(name)
      .description(description)
      .argument('[paths...]', `${paths} (default: the current folder)`)
      .addOption(chainOption())
      .option('--offline', 'fetch no requirements that are missing from the cache')
  const nodeUrl = (): Option =>
    new Option('--url <url>', 'the node to fetch contracts from, or a folder that holds requirements').argParser(
      parseSource,
    )

  program
    .command('init')
    .description('create a small project whose test passes')
    .argument('<folder>', 'where to create it')
    .addOption(chainOption('the chain to write for').makeOptionMandatory())
    .option(
      '--from <origin>',
      'where the project gets Quoin: a folder of tarballs, a checkout or a git URL (default: where this one came from)',
    )
    .addHelpText(
      'after',
      examples('quoin init my-token --chain stacks', 'quoin init app --chain alephium --from ./tarballs'),
    )
    .action(lazily(async () => (await import('./commands/init.js')).init))

  onProject('check', 'report errors and warnings')
    .addOption(nodeUrl())
    .option('--json', 'print the contracts and the diagnostics as one JSON document')
    .addHelpText('after', examples('quoin check', 'quoin check contracts/token.clar --json'))
    .action(lazily(async () => (await import('./commands/compile.js')).check))

  onProject('compile', "write the chain's own artifacts")
    .addOption(nodeUrl())
    .option('--out <folder>', 'where to write them (default: artifacts, in the project)')
    .option('--json', 'print one JSON document, and write files only if --out is given')
    .addHelpText('after', examples('quoin compile', 'quoin compile ../dex --out build'))
    .action(lazily(async () => (await import('./commands/compile.js')).compile))

  onProject(
    'generate',
    'write typed TypeScript clients',
    "a project folder, source or ABI files, or a deployed contract's id",
  )
    .addOption(nodeUrl())
    .option('--network <name>', 'the network of a deployed contract, in place of --url')
    .option('--out <folder>', 'where to write them (default: generated, in the project)')
    .option('--watch', 'generate again whenever a file changes')
    .addOption(new Option('--check', 'write nothing, and fail if the clients are out of date').conflicts('watch'))
    .addHelpText(
      'after',
      examples(
        'quoin generate --out src/contracts --watch',
        'quoin generate SP000000000000000000002Q6VF78.pox-4 --network mainnet',
      ),
    )
    .action(lazily(async () => (await import('./commands/generate.js')).generate))

  program
    .command('devnet')
    .description("serve a devnet with the chain's own node API; the first line printed is its URL")
    .argument(
      '[project]',
      'a project whose accounts and requirements it gets (default: the current folder, if it is one)',
    )
    .addOption(chainOption())
    .option('--port <number>', "0 takes a free port (default: that of the chain's node)", parsePort)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .addHelpText('after', examples('quoin devnet --chain stacks', 'quoin devnet --chain alephium --port 0'))
    .action(lazily(async () => (await import('./commands/devnet.js')).devnet))

  program
    .command('repl')
    .description('evaluate input on a devnet, and print one result for each input')
    .argument('[project]', 'a project to deploy first (default: the current folder, if it is one)')
    .addOption(chainOption())
    .option('--json', 'print each result as one line of JSON')
    .addHelpText('after', examples('quoin repl', "echo '(+ 1 2)' | quoin repl --chain stacks --json"))
    .action(lazily(async () => (await import('./commands/repl.js')).repl))

  program
    .command('test')
    .description('run the tests that are written in the contract language')
    .argument('[paths...]', 'a project folder, or source files (default: the current folder)')
    .addOption(chainOption())
    .addHelpText('after', examples('quoin test', 'quoin test contracts/pool.ral'))
    .action(lazily(async () => (await import('./commands/run-tests.js')).runTests))

  onProject('deploy', 'deploy in dependency order; run it again to resume', 'a project folder, or source files')
    .requiredOption('--network <name>', 'devnet, testnet, mainnet, or a network in quoin.config.ts')
    .option('--url <url>', "the network's node, in place of the usual one", parseUrl)
    .option(
      '--redeploy <contract>',
      'deploy this contract again, though it is recorded; may be repeated',
      (name, names: string[] = []) => [...names, name],
    )
    .option('--dry-run', 'show what would be deployed, and send nothing')
    .option('--yes', 'do not ask before spending on a mainnet')
    .addHelpText(
      'after',
      `
Environment:
  QUOIN_PRIVATE_KEY or QUOIN_MNEMONIC  the deployer; a devnet needs neither
  QUOIN_WALLET                         on XELIS instead: the URL of a wallet's RPC server
  QUOIN_API_KEY                        sent to the node
${examples('quoin deploy --network devnet', 'quoin deploy --network testnet --dry-run')}`,
    )
    .action(lazily(async () => (await import('./commands/deploy.js')).deploy))
}
