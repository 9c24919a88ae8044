import { defineContract, defineDeploy } from '@quoin/core'
import { Source } from '@quoin/core/engine'
import { createDevnet, memoryFiles } from '@quoin/test-kit'
import { chain } from '../engine.js'
import { compile } from '../language/compile.js'

/** Deploys a source as alice. */
export async function deploy(source, options) {
  const devnet = await createDevnet('phantasma', options)
  const [alice, bob] = [devnet.account('alice'), devnet.account('bob')]
  return {
    devnet,
    alice,
    bob,
    ...(await devnet.deployProject('.', {
      files: memoryFiles({ 'a.tomb': source }),
      deployer: alice,
    })),
  }
}

export const load = (files, options) => chain.loadProject(memoryFiles(files), ['.'], { options })

/** The deploy function of a source's first contract. */
export function deployerOf(source, options) {
  const [{ abi, code }] = load({ 'a.tomb': source }, options).contracts
  return defineDeploy(defineContract(abi), { abi, code })
}

export const diagnosticsOf = (source, settings) => compile(new Source('a.tomb', source), settings).diagnostics

/** An NFT collection with one series of two. */
export const ART = `token ART {
  import Call; import NFT; import Runtime; import Token;
  property name: string = "Art"; property isTransferable: bool = true; property isBurnable: bool = true;
  nft work<string, string> {
    property name: string { return _ROM + " " + _RAM; }
    property description: string = "d"; property imageURL: string = "i"; property infoURL: string { return "u" + _mintID; }
  }
  constructor(owner: address) { NFT.createSeries(owner, "ART", 1, 2, TokenSeries.Unique, work); }
  trigger onMint(from: address, to: address, symbol: string, id: number) { Runtime.expect(from == Token.getOwner("ART"), "not owner"); }
  public mint(from: address, rom: string): number { return NFT.mint(from, from, "ART", rom, "new", 1); }
  public age(from: address, id: number) { NFT.write(from, "ART", id, "old"); }
  public infuse(from: address, id: number, amount: number) { NFT.infuse(from, "ART", id, "SOUL", amount); }
  public getInfusions(id: number): array<Infusion> { return NFT.getInfusions("ART", id); }
  public nameOf(id: number): string { return Call.contract<string>("ART#1", "getName", id); }
  public give(from: address, to: address, id: number) { NFT.transfer(from, to, "ART", id); }
  public burn(from: address, id: number) { NFT.burn(from, "ART", id); }
}`
