import { createRequire } from 'node:module'
import { QuoinError } from '@quoin/serialization'
import { Command, CommanderError } from 'commander'
import { type Surroundings, Terminal } from './terminal.js'
import { defineCommands } from './usage.js'

const EXIT = { fine: 0, wrongInput: 1, wrongCall: 2, fault: 70 } as const
const WRONG_CALLS = ['USAGE', 'AMBIGUOUS_PROJECT', 'UNKNOWN_CHAIN', 'WRONG_CHAIN']

/** Runs one command line, and resolves to its exit code. Each command's code is loaded only when it is called. */
export async function run(args: readonly string[], surroundings: Surroundings): Promise<number> {
  const terminal = new Terminal(surroundings)
  let fine = true
  const program = new Command('quoin')
    .description('Typed clients and in-process devnets for smart contracts.')
    .version(createRequire(import.meta.url)('@quoin/cli/package.json').version)
    .exitOverride()
    .showHelpAfterError('Add --help for the usage.')
    .configureOutput({
      writeOut: (text) => terminal.print(text.replace(/\n$/, '')),
      writeErr: (text) => terminal.note(text.replace(/\n$/, '')),
    })
    .addHelpText('after', '\nExit codes: 0 fine, 1 the input is wrong, 2 the call is wrong.')
  defineCommands(program, (load) => async (paths, flags) => {
    fine = await (await load())(paths, flags, terminal)
  })
  try {
    await program.parseAsync(args, { from: 'user' })
    return fine ? EXIT.fine : EXIT.wrongInput
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.fine : EXIT.wrongCall
    if (error instanceof QuoinError) {
      terminal.note(`error: ${error.message}`, 'red')
      return WRONG_CALLS.includes(error.code) ? EXIT.wrongCall : EXIT.wrongInput
    }
    // The system refused something, such as a file. Anything else is a fault in Quoin.
    const refused = error instanceof Error && 'syscall' in error
    terminal.note(
      refused ? `error: ${error.message}` : `Quoin failed unexpectedly.\n${Object(error).stack ?? error}`,
      'red',
    )
    return refused ? EXIT.wrongInput : EXIT.fault
  }
}
