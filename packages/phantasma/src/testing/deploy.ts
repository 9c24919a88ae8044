import { Source } from '@quoin/core/engine'
import { createDevnet, memoryFiles } from '@quoin/test-kit'
import { compile } from '../language/compile.js'

/** Deploys a source as alice. */
export async function deploy(source, options) {
  const devnet = await createDevnet('phantasma', options)
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  return {
    devnet,
    alice,
    bob,
    ...(await devnet.deployProject('.', { files: memoryFiles({ 'a.tomb': source }), deployer: alice })),
  }
}

export const diagnosticsOf = (source, settings) => compile(new Source('a.tomb', source), settings).diagnostics
