blockchains:
  market:
    module: market
    moduleArgs:
      market:
        withdrawal_limit: 100
compile:
  source: contracts
