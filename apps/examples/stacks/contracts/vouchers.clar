;; Pays out credits for vouchers that an issuer signed off the chain, as SIP-018 messages.

(define-fungible-token credit)

(define-constant DEPLOYER tx-sender)
(define-constant DOMAIN-HASH
  (sha256 (unwrap-panic (to-consensus-buff? { name: "Vouchers", version: "1", chain-id: chain-id }))))

;; Only the deployer names the issuer.
(define-constant ERR-NOT-DEPLOYER (err u300))
;; The issuer did not sign this voucher for this sender.
(define-constant ERR-BAD-SIGNATURE (err u301))
;; Each voucher pays once.
(define-constant ERR-SPENT (err u302))

(define-data-var issuer principal tx-sender)
(define-map spent uint bool)

(define-private (signer-of (message (buff 512)) (signature (buff 65)))
  (let ((digest (sha256 (concat (concat 0x534950303138 DOMAIN-HASH) (sha256 message)))))
    (match (principal-of? (unwrap! (secp256k1-recover? digest signature) none))
      signer (some signer)
      code none)))

(define-public (set-issuer (who principal))
  (begin
    (asserts! (is-eq contract-caller DEPLOYER) ERR-NOT-DEPLOYER)
    (ok (var-set issuer who))))

(define-public (redeem (amount uint) (nonce uint) (signature (buff 65)))
  (let ((voucher { contract: current-contract, to: tx-sender, amount: amount, nonce: nonce }))
    (asserts! (is-eq (signer-of (unwrap-panic (to-consensus-buff? voucher)) signature) (some (var-get issuer)))
      ERR-BAD-SIGNATURE)
    (asserts! (map-insert spent nonce true) ERR-SPENT)
    (ft-mint? credit amount tx-sender)))
