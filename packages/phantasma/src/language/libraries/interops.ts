/**
 * The libraries whose methods are one interop each: `method(parameters):result = interop`.
 * A `blob` is any value, passed as its bytes, and `T` is the type given between `<` and `>`.
 */
export const INTEROP_LIBRARIES: Readonly<Record<string, readonly string[]>> = {
  Runtime: [
    'log(message:string) = Runtime.Log',
    'isWitness(address:address):bool = Runtime.IsWitness',
    'isTrigger():bool = Runtime.IsTrigger',
    'transactionHash():hash = Runtime.TransactionHash',
    'gasTarget():address = Runtime.GasTarget',
    'context():string = Runtime.Context',
    'previousContext():string = Runtime.PreviousContext',
    'version():number = Runtime.Version',
    'getGovernanceValue(tag:string):number = Nexus.GetGovernanceValue',
  ],
  Token: [
    'create(from:address, script:bytes, abi:bytes) = Nexus.CreateToken',
    'exists(symbol:string):bool = Runtime.TokenExists',
    'getDecimals(symbol:string):number = Runtime.GetTokenDecimals',
    'getFlags(symbol:string):TokenFlags = Runtime.GetTokenFlags',
    'getOwner(symbol:string):address = Runtime.GetTokenOwner',
    'transfer(from:address, to:address, symbol:string, amount:number) = Runtime.TransferTokens',
    'transferAll(from:address, to:address, symbol:string) = Runtime.TransferBalance',
    'mint(from:address, to:address, symbol:string, amount:number) = Runtime.MintTokens',
    'write(from:address, symbol:string, tokenID:number, ram:blob) = Runtime.WriteToken',
    'burn(from:address, symbol:string, amount:number) = Runtime.BurnTokens',
    'swap(chain:string, from:address, to:address, symbol:string, amount:number) = Runtime.SwapTokens',
    'getBalance(from:address, symbol:string):number = Runtime.GetBalance',
    'isMinter(address:address, symbol:string):bool = Runtime.IsMinter',
    'getCurrentSupply(symbol:string):number = Runtime.GetTokenSupply',
    'availableSymbols():string[] = Runtime.GetAvailableTokenSymbols',
  ],
  NFT: [
    'transfer(from:address, to:address, symbol:string, id:number) = Runtime.TransferToken',
    'mint(from:address, to:address, symbol:string, rom:blob, ram:blob, seriesID:any):number = Runtime.MintToken',
    'write(from:address, symbol:string, id:number, ram:blob) = Runtime.WriteToken',
    'burn(from:address, symbol:string, id:number) = Runtime.BurnToken',
    'infuse(from:address, symbol:string, id:number, infuseSymbol:string, value:number) = Runtime.InfuseToken',
    'readROM(symbol:string, id:number):T = Runtime.ReadTokenROM',
    'readRAM(symbol:string, id:number):T = Runtime.ReadTokenRAM',
    'getInfusions(symbol:string, id:number):Infusion[] = Runtime.ReadInfusions',
    'getOwnerships(from:address, symbol:string):number[] = Runtime.GetOwnerships',
    'getOwnershipsBySeries(from:address, symbol:string, seriesID:number):number[] = Runtime.GetOwnershipsBySeries',
    'availableSymbols():string[] = Runtime.GetAvailableNFTSymbols',
  ],
  Storage: ['write(field:string, value:any) = Data.Set', 'delete(field:string) = Data.Delete'],
  Account: [
    'getName(from:address):string = Account.Name',
    'getLastActivity(from:address):timestamp = Account.LastActivity',
  ],
  Contract: ['exists(name:string):bool = Runtime.ContractExists'],
  Time: ['now():timestamp = Runtime.Time'],
  UID: ['generate():number = Runtime.GenerateUID'],
  Task: [
    'start(method:method, from:address, frequency:number, mode:TaskMode, gasLimit:number):task = Task.Start',
    'stop(task:any) = Task.Stop',
    'current():task = Task.Current',
  ],
  Oracle: [
    'read(url:string):bytes = Oracle.Read',
    'price(symbol:string):number = Oracle.Price',
    'quote(baseSymbol:string, quoteSymbol:string, amount:number):number = Oracle.Quote',
  ],
  Organization: [
    'create(from:address, id:string, name:string, script:bytes) = Nexus.CreateOrganization',
    'addMember(from:address, name:string, target:address) = Organization.AddMember',
  ],
  Chain: ['create(from:address, organization:string, name:string, parent:string) = Nexus.CreateChain'],
  Platform: [
    'create(from:address, name:string, external:string, interop:address, symbol:string) = Nexus.CreatePlatform',
    'setTokenHash(symbol:string, platform:string, hash:bytes) = Nexus.SetTokenPlatformHash',
  ],
  Cryptography: [
    'AESEncrypt(data:bytes, key:bytes):bytes = Runtime.AESEncrypt',
    'AESDecrypt(data:bytes, key:bytes):bytes = Runtime.AESDecrypt',
  ],
  // A wallet supplies these, to description scripts only.
  Format: [
    'decimals(value:number, symbol:string):string = Format.Decimals',
    'symbol(symbol:string):string = Format.Symbol',
    'account(address:address):string = Format.Account',
  ],
}

/** Spellings of earlier compilers, with today's. */
export const OUTDATED: Readonly<Record<string, string>> = {
  'Utils.contractAddress': 'Contract.address',
  'Array.count': 'Array.length',
  'List.remove': 'List.removeAt',
  'Governance.gasValue': 'Governance.hasValue',
  'Storage.GetUsedDataQuota': 'Storage.getUsedDataQuota',
  'Crowdsale.EditSalePrice': 'Crowdsale.editSalePrice',
}
