;; The loops that touch every byte of a frame, in vector instructions. Each has a plain twin in TypeScript, which
;; takes over for 16-bit pictures and where WebAssembly is switched off.
;; In the sums, a vector holds one value for each channel. Without alpha, the fourth is always 0.
(module
  (memory (export "memory") 1)

  ;; For png-filters.ts. It may change up to 15 bytes past the end of $row.
  (func (export "addRow") (param $row i32) (param $above i32) (param $length i32)
    (loop $each
      (v128.store (local.get $row) (i8x16.add (v128.load (local.get $row)) (v128.load (local.get $above))))
      (local.set $row (i32.add (local.get $row) (i32.const 16)))
      (local.set $above (i32.add (local.get $above) (i32.const 16)))
      (br_if $each (i32.gt_s (local.tee $length (i32.sub (local.get $length) (i32.const 16))) (i32.const 0)))))

  ;; The sums of block-sums.ts for one row of 4x4 blocks.
  ;; $a and $b are the top left of four rows of each picture. Each block adds four vectors at $out.
  ;; The first 32 bytes of the memory say which bytes of a block's row make its left and its right two pixels,
  ;; as 16-bit numbers, with the two values of each channel side by side.
  (func (export "sumBlocks")
    (param $a i32) (param $aStride i32) (param $b i32) (param $bStride i32)
    (param $blockBytes i32) (param $blocks i32) (param $out i32)
    (local $leftPixels v128) (local $rightPixels v128) (local $rowA v128) (local $rowB v128)
    (local $x v128) (local $y v128) (local $s1 v128) (local $d1 v128) (local $s2 v128) (local $d2 v128)
    (local $s v128) (local $d v128) (local $ss v128) (local $dd v128) (local $row i32)
    (local.set $leftPixels (v128.load (i32.const 0)))
    (local.set $rightPixels (v128.load (i32.const 16)))
    (loop $eachBlock
      (local.set $s (local.tee $d (local.tee $ss (local.tee $dd (v128.const i64x2 0 0)))))
      (local.set $row (i32.const 0))
      (loop $eachRow
        (local.set $rowA (v128.load (i32.add (local.get $a) (i32.mul (local.get $row) (local.get $aStride)))))
        (local.set $rowB (v128.load (i32.add (local.get $b) (i32.mul (local.get $row) (local.get $bStride)))))

        (local.set $x (i8x16.swizzle (local.get $rowA) (local.get $leftPixels)))
        (local.set $y (i8x16.swizzle (local.get $rowB) (local.get $leftPixels)))
        (local.set $s1 (i16x8.add (local.get $x) (local.get $y)))
        (local.set $d1 (i16x8.sub (local.get $x) (local.get $y)))
        (local.set $x (i8x16.swizzle (local.get $rowA) (local.get $rightPixels)))
        (local.set $y (i8x16.swizzle (local.get $rowB) (local.get $rightPixels)))
        (local.set $s2 (i16x8.add (local.get $x) (local.get $y)))
        (local.set $d2 (i16x8.sub (local.get $x) (local.get $y)))

        (local.set $s (i16x8.add (local.get $s) (i16x8.add (local.get $s1) (local.get $s2))))
        (local.set $d (i16x8.add (local.get $d) (i16x8.add (local.get $d1) (local.get $d2))))
        (local.set $ss (i32x4.add (local.get $ss) (i32x4.add
          (i32x4.dot_i16x8_s (local.get $s1) (local.get $s1))
          (i32x4.dot_i16x8_s (local.get $s2) (local.get $s2)))))
        (local.set $dd (i32x4.add (local.get $dd) (i32x4.add
          (i32x4.dot_i16x8_s (local.get $d1) (local.get $d1))
          (i32x4.dot_i16x8_s (local.get $d2) (local.get $d2)))))
        (br_if $eachRow (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (i32.const 4))))

      (v128.store offset=0 (local.get $out) (i32x4.extadd_pairwise_i16x8_s (local.get $s)))
      (v128.store offset=16 (local.get $out) (i32x4.extadd_pairwise_i16x8_s (local.get $d)))
      (v128.store offset=32 (local.get $out) (local.get $ss))
      (v128.store offset=48 (local.get $out) (local.get $dd))
      (local.set $out (i32.add (local.get $out) (i32.const 64)))
      (local.set $a (i32.add (local.get $a) (local.get $blockBytes)))
      (local.set $b (i32.add (local.get $b) (local.get $blockBytes)))
      (br_if $eachBlock (local.tee $blocks (i32.sub (local.get $blocks) (i32.const 1))))))

  ;; `similarity` of picture-measures.ts for the windows of two rows of blocks, which sumBlocks has summed.
  ;; Stores the sum of 1 - SSIM at $out, since that keeps more digits.
  (func (export "sumWindows") (param $upper i32) (param $lower i32) (param $windows i32) (param $out i32)
    (local $s v128) (local $d v128) (local $ss v128) (local $dd v128)
    (local $brightness v128) (local $structure v128) (local $spread v128) (local $total v128)
    (loop $eachWindow
      (local.set $s (i32x4.add
        (i32x4.add (v128.load offset=0 (local.get $upper)) (v128.load offset=64 (local.get $upper)))
        (i32x4.add (v128.load offset=0 (local.get $lower)) (v128.load offset=64 (local.get $lower)))))
      (local.set $d (i32x4.add
        (i32x4.add (v128.load offset=16 (local.get $upper)) (v128.load offset=80 (local.get $upper)))
        (i32x4.add (v128.load offset=16 (local.get $lower)) (v128.load offset=80 (local.get $lower)))))
      (local.set $ss (i32x4.add
        (i32x4.add (v128.load offset=32 (local.get $upper)) (v128.load offset=96 (local.get $upper)))
        (i32x4.add (v128.load offset=32 (local.get $lower)) (v128.load offset=96 (local.get $lower)))))
      (local.set $dd (i32x4.add
        (i32x4.add (v128.load offset=48 (local.get $upper)) (v128.load offset=112 (local.get $upper)))
        (i32x4.add (v128.load offset=48 (local.get $lower)) (v128.load offset=112 (local.get $lower)))))

      ;; From here on $s and $d are squared. The constants are those for 64 samples with a peak of 255.
      (local.set $s (i32x4.mul (local.get $s) (local.get $s)))
      (local.set $d (i32x4.mul (local.get $d) (local.get $d)))
      (local.set $brightness (f32x4.add (f32x4.convert_i32x4_s (local.get $s)) (f32x4.splat (f32.const 832.32))))
      (local.set $structure (f32x4.add
        (f32x4.convert_i32x4_s (i32x4.sub (i32x4.shl (local.get $ss) (i32.const 6)) (local.get $s)))
        (f32x4.splat (f32.const 471925.44))))
      (local.set $spread (f32x4.convert_i32x4_s (i32x4.sub (i32x4.shl (local.get $dd) (i32.const 6)) (local.get $d))))
      (local.set $d (f32x4.convert_i32x4_s (local.get $d)))
      (local.set $total (f32x4.add (local.get $total) (f32x4.div
        (f32x4.add (f32x4.mul (local.get $brightness) (local.get $spread)) (f32x4.mul (local.get $d) (local.get $structure)))
        (f32x4.mul (f32x4.add (local.get $brightness) (local.get $d)) (f32x4.add (local.get $structure) (local.get $spread))))))

      (local.set $upper (i32.add (local.get $upper) (i32.const 64)))
      (local.set $lower (i32.add (local.get $lower) (i32.const 64)))
      (br_if $eachWindow (local.tee $windows (i32.sub (local.get $windows) (i32.const 1)))))
    (v128.store (local.get $out) (f32x4.add (local.get $total) (local.get $total)))))
