blockchains:
  counter:
    module: counter
test:
  modules:
    - counter_test
