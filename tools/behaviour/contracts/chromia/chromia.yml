blockchains:
  counter:
    module: counter
