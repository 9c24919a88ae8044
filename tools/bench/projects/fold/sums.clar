(define-constant TEN (list u0 u1 u2 u3 u4 u5 u6 u7 u8 u9))
(define-constant FIFTY (concat (concat (concat TEN TEN) (concat TEN TEN)) TEN))
(define-constant N250 (concat (concat (concat FIFTY FIFTY) (concat FIFTY FIFTY)) FIFTY))
(define-constant N1250 (concat (concat (concat N250 N250) (concat N250 N250)) N250))
(define-constant N5000 (concat (concat N1250 N1250) (concat N1250 N1250)))
(define-constant ITEMS (concat N5000 N5000))

(define-private (step (item uint) (total uint))
  (+ total (* item item)))

(define-read-only (sum (start uint))
  (fold step ITEMS start))
