id: 0
network: simnet
plan:
  batches:
    - id: 0
      epoch: "3.0"
      transactions:
        - emulated-contract-publish:
            contract-name: a
            emulated-sender: ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM
            path: a.clar
        - emulated-contract-call:
            contract-id: ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM.a
            emulated-sender: ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM
            method: f
            parameters: [u1]
        - stx-transfer:
            expected-sender: ST1PQHQKV0RJXZFY1DGX8MNSNYVE3VGZJSRTPGZGM
            recipient: ST000000000000000000002AMW42H
            mstx-amount: 5
