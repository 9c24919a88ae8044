;; An NFT collection with the functions of SIP-009, whose pieces are paid for in the faucet's token.

(define-non-fungible-token piece uint)

;; Receives what pieces cost.
(define-constant ARTIST tx-sender)
;; What a piece costs, in the faucet's token.
(define-constant PRICE u25)

;; Only its owner may move a piece.
(define-constant ERR-NOT-OWNER (err u200))

(define-data-var last-id uint u0)
(define-map titles uint (string-utf8 64))

(define-read-only (get-last-token-id)
  (ok (var-get last-id)))

(define-read-only (get-owner (id uint))
  (ok (nft-get-owner? piece id)))

(define-read-only (get-token-uri (id uint))
  (ok (some "https://example.com/pieces/{id}.json")))

;; Sells the sender a new piece, and returns its id.
(define-public (mint (title (string-utf8 64)))
  (let ((id (+ (var-get last-id) u1)))
    (try! (contract-call? .token-faucet transfer PRICE tx-sender ARTIST none))
    (try! (nft-mint? piece id tx-sender))
    (var-set last-id id)
    (map-set titles id title)
    (print { event: "mint", id: id, owner: tx-sender, title: title })
    (ok id)))

(define-public (transfer (id uint) (sender principal) (recipient principal))
  (begin
    (asserts! (is-eq tx-sender sender) ERR-NOT-OWNER)
    (nft-transfer? piece id sender recipient)))
