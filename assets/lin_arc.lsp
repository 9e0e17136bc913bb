;; Expressions count in degrees.
(defun mq-sin (a) (sin (* a (/ pi 180.0))))
(defun mq-cos (a) (cos (* a (/ pi 180.0))))
(defun mq-tan (a) (/ (mq-sin a) (mq-cos a)))
(defun mq-atan (x) (* (atan x) (/ 180.0 pi)))
(defun mq-asin (x) (* (atan x (sqrt (- 1.0 (* x x)))) (/ 180.0 pi)))
(defun mq-acos (x) (- 90.0 (mq-asin x)))
(defun mq-floor (x) (float (if (< x (fix x)) (1- (fix x)) (fix x))))
(defun mq-ceil (x) (- (mq-floor (- x))))
(defun mq-round (x) (if (< x 0.0) (mq-ceil (- x 0.5)) (mq-floor (+ x 0.5))))

;; Makes a layer and its line type, unless the drawing has them.
(defun mq-layer (name colour ltype dashes)
  (if (not (tblsearch "LTYPE" ltype))
    (entmake
      (append
        (list '(0 . "LTYPE") '(100 . "AcDbSymbolTableRecord") '(100 . "AcDbLinetypeTableRecord")
              (cons 2 ltype) '(70 . 0) '(3 . "") '(72 . 65) (cons 73 (length dashes))
              (cons 40 (apply '+ (mapcar 'abs dashes))))
        (apply 'append (mapcar 'mq-dash dashes)))))
  (if (not (tblsearch "LAYER" name))
    (entmake
      (list '(0 . "LAYER") '(100 . "AcDbSymbolTableRecord") '(100 . "AcDbLayerTableRecord")
            (cons 2 name) '(70 . 0) (cons 62 colour) (cons 6 ltype)))))

(defun mq-dash (dash) (list (cons 49 dash) '(74 . 0)))

;; Lists the sizes, and returns the chosen one, or nil.
(defun mq-ask-size (sizes / size answer)
  (foreach size sizes
    (princ (strcat "\n" (itoa (car size)) ": " (cadr size))))
  (setq answer (getint (strcat "\nSize <" (itoa (caar sizes)) ">: ")))
  (setq size (if answer (assoc answer sizes) (car sizes)))
  (if (not size) (princ "\nThere is no such size."))
  size)

;; From the frame of a base line to the drawing.
(defun mq-place (point base scale / heading)
  (setq heading (angle (car base) (cadr base)))
  (setq point (polar (polar (car base) heading (car point)) (+ heading (/ pi 2.0)) (cadr point)))
  (list (/ (car point) scale) (/ (cadr point) scale) 0.0))

;; The image of a point in a line ("L") or in a point ("P").
(defun mq-image (point symmetry scale / on turn)
  (setq on (mq-place '(0.0 0.0) (list (cadr symmetry) (caddr symmetry)) scale))
  (setq turn (if (= (car symmetry) "P")
               (+ (angle on point) pi)
               (- (* 2.0 (angle (cadr symmetry) (caddr symmetry))) (angle on point))))
  (polar on turn (distance on point)))

;; Draws one entity and its images. A line has no centre, and an arc runs anticlockwise.
(defun mq-draw (layer from to centre whole symmetries scale / one ends)
  (cond
    (symmetries
      (setq one (car symmetries))
      (setq ends (list (mq-image from one scale) (mq-image to one scale)))
      (if (= (car one) "L") (setq ends (reverse ends)))
      (mq-draw layer from to centre whole (cdr symmetries) scale)
      (mq-draw layer (car ends) (cadr ends) (if centre (mq-image centre one scale)) whole
               (cdr symmetries) scale))
    (whole
      (entmake (list '(0 . "CIRCLE") (cons 8 layer) (cons 10 centre)
                     (cons 40 (distance centre from)))))
    ((<= (distance from to) 0.000001) nil)
    (centre
      (entmake (list '(0 . "ARC") (cons 8 layer) (cons 10 centre) (cons 40 (distance centre from))
                     (cons 50 (angle centre from)) (cons 51 (angle centre to)))))
    (T (entmake (list '(0 . "LINE") (cons 8 layer) (cons 10 from) (cons 11 to))))))

;; Draws one group: up to five lines (L), arcs (A) and gaps (N) through its points, which are in
;; the frame of its base line. Each arc is its radius, "K" for anticlockwise or "C", its centre, and
;; whether it is a whole circle. A negative radius turns it the other way.
(defun LIN_ARC (code layer scale base points arcs symmetries / from to arc centre)
  (while (> (strlen code) 0)
    (setq from (mq-place (car points) base scale))
    (setq to (mq-place (cadr points) base scale))
    (cond
      ((= (substr code 1 1) "L") (mq-draw layer from to nil nil symmetries scale))
      ((= (substr code 1 1) "A")
        (setq arc (car arcs))
        (setq arcs (cdr arcs))
        (setq centre (mq-place (caddr arc) base scale))
        (if (eq (= (cadr arc) "K") (>= (car arc) 0.0))
          (mq-draw layer from to centre (cadddr arc) symmetries scale)
          (mq-draw layer to from centre (cadddr arc) symmetries scale))))
    (setq code (substr code 2))
    (setq points (cdr points))))
