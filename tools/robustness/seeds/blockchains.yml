definitions:
  - &sizes [1, 2]
blockchains:
  a:
    module: a
    moduleArgs:
      a:
        owner: x"0a0b"
        sizes: *sizes
    config:
      features:
        merkle_hash_version: 2
compile:
  source: src
test:
  modules: []
