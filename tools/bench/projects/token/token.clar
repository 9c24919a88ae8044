;; It has no constants, which clarinet-sdk leaves out of the cost of loading a contract. So costs can be compared too.
(define-fungible-token tok)

(define-public (transfer (amount uint) (sender principal) (recipient principal) (memo (optional (buff 34))))
  (begin
    (asserts! (is-eq tx-sender sender) (err u4))
    (try! (ft-transfer? tok amount sender recipient))
    (match memo bytes (print bytes) 0x)
    (ok true)))

(define-read-only (get-balance (who principal))
  (ok (ft-get-balance tok who)))

(ft-mint? tok u1000000000000 tx-sender)
