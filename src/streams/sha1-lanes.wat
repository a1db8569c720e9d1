;; SHA-1 (FIPS 180-4) of four messages at once, one in each lane of a vector. sha1-lanes.ts pads the messages.
(module
  ;; The first 1280 bytes hold the message schedule: 80 vectors.
  (memory (export "memory") 8)

  ;; Fills the schedule from the 64-byte block at `offset` in each of the four messages that `starts` lists.
  (func $schedule (param $starts i32) (param $offset i32)
    (local $at i32) (local $word v128)
    (loop $read
      (local.set $word (v128.load32_zero (i32.add (i32.load (local.get $starts)) (local.get $offset))))
      (local.set $word (v128.load32_lane 1
        (i32.add (i32.load offset=4 (local.get $starts)) (local.get $offset)) (local.get $word)))
      (local.set $word (v128.load32_lane 2
        (i32.add (i32.load offset=8 (local.get $starts)) (local.get $offset)) (local.get $word)))
      (local.set $word (v128.load32_lane 3
        (i32.add (i32.load offset=12 (local.get $starts)) (local.get $offset)) (local.get $word)))
      (v128.store (local.get $at)
        (i8x16.shuffle 3 2 1 0 7 6 5 4 11 10 9 8 15 14 13 12 (local.get $word) (local.get $word)))
      (local.set $offset (i32.add (local.get $offset) (i32.const 4)))
      (br_if $read (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 256))))
    ;; Word t is words t-16, t-14, t-8 and t-3, rotated left by 1. `at` points at word t-16.
    (local.set $at (i32.const 0))
    (loop $extend
      (local.set $word (v128.xor
        (v128.xor (v128.load (local.get $at)) (v128.load offset=32 (local.get $at)))
        (v128.xor (v128.load offset=128 (local.get $at)) (v128.load offset=208 (local.get $at)))))
      (v128.store offset=256 (local.get $at)
        (v128.or (i32x4.shl (local.get $word) (i32.const 1)) (i32x4.shr_u (local.get $word) (i32.const 31))))
      (br_if $extend (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 1024)))))

  ;; Writes one word of each of four digests, which are 20 bytes apart.
  (func $storeWord (param $at i32) (param $word v128)
    (local.set $word (i8x16.shuffle 3 2 1 0 7 6 5 4 11 10 9 8 15 14 13 12 (local.get $word) (local.get $word)))
    (v128.store32_lane 0 (local.get $at) (local.get $word))
    (v128.store32_lane offset=20 1 (local.get $at) (local.get $word))
    (v128.store32_lane offset=40 2 (local.get $at) (local.get $word))
    (v128.store32_lane offset=60 3 (local.get $at) (local.get $word)))

  ;; `starts` lists five addresses: where each of four padded messages starts, and where the last one ends.
  (func (export "hashFour") (param $starts i32) (param $digests i32)
    (local $offset i32) (local $at i32) (local $sizes v128) (local $unfinished v128) (local $mixed v128)
    (local $h0 v128) (local $h1 v128) (local $h2 v128) (local $h3 v128) (local $h4 v128)
    (local $a v128) (local $b v128) (local $c v128) (local $d v128) (local $e v128)
    (local.set $sizes (i32x4.sub (v128.load offset=4 (local.get $starts)) (v128.load (local.get $starts))))
    (local.set $h0 (i32x4.splat (i32.const 0x67452301)))
    (local.set $h1 (i32x4.splat (i32.const 0xefcdab89)))
    (local.set $h2 (i32x4.splat (i32.const 0x98badcfe)))
    (local.set $h3 (i32x4.splat (i32.const 0x10325476)))
    (local.set $h4 (i32x4.splat (i32.const 0xc3d2e1f0)))
    (block $done (loop $blocks
      (local.set $unfinished (i32x4.gt_s (local.get $sizes) (i32x4.splat (local.get $offset))))
      (br_if $done (i32.eqz (v128.any_true (local.get $unfinished))))
      (call $schedule (local.get $starts) (local.get $offset))
      (local.set $a (local.get $h0))
      (local.set $b (local.get $h1))
      (local.set $c (local.get $h2))
      (local.set $d (local.get $h3))
      (local.set $e (local.get $h4))
      (local.set $at (i32.const 0))
      (loop $rounds
        ;; The function and the constant of this round. They change every 20 rounds.
        (local.set $mixed (v128.xor (local.get $c) (local.get $d)))
        (local.set $mixed
          (if (result v128) (i32.lt_u (local.get $at) (i32.const 640))
            (then (if (result v128) (i32.lt_u (local.get $at) (i32.const 320))
              (then (i32x4.add (v128.bitselect (local.get $c) (local.get $d) (local.get $b))
                (i32x4.splat (i32.const 0x5a827999))))
              (else (i32x4.add (v128.xor (local.get $b) (local.get $mixed))
                (i32x4.splat (i32.const 0x6ed9eba1))))))
            (else (if (result v128) (i32.lt_u (local.get $at) (i32.const 960))
              (then (i32x4.add (v128.bitselect (local.get $b) (local.get $c) (local.get $mixed))
                (i32x4.splat (i32.const 0x8f1bbcdc))))
              (else (i32x4.add (v128.xor (local.get $b) (local.get $mixed))
                (i32x4.splat (i32.const 0xca62c1d6))))))))
        (local.set $mixed (i32x4.add
          (i32x4.add (local.get $mixed) (i32x4.add (local.get $e) (v128.load (local.get $at))))
          (v128.or (i32x4.shl (local.get $a) (i32.const 5)) (i32x4.shr_u (local.get $a) (i32.const 27)))))
        (local.set $e (local.get $d))
        (local.set $d (local.get $c))
        (local.set $c
          (v128.or (i32x4.shl (local.get $b) (i32.const 30)) (i32x4.shr_u (local.get $b) (i32.const 2))))
        (local.set $b (local.get $a))
        (local.set $a (local.get $mixed))
        (br_if $rounds (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 1280))))
      ;; A lane whose message has ended keeps its hash.
      (local.set $h0 (i32x4.add (local.get $h0) (v128.and (local.get $a) (local.get $unfinished))))
      (local.set $h1 (i32x4.add (local.get $h1) (v128.and (local.get $b) (local.get $unfinished))))
      (local.set $h2 (i32x4.add (local.get $h2) (v128.and (local.get $c) (local.get $unfinished))))
      (local.set $h3 (i32x4.add (local.get $h3) (v128.and (local.get $d) (local.get $unfinished))))
      (local.set $h4 (i32x4.add (local.get $h4) (v128.and (local.get $e) (local.get $unfinished))))
      (local.set $offset (i32.add (local.get $offset) (i32.const 64)))
      (br $blocks)))
    (call $storeWord (local.get $digests) (local.get $h0))
    (call $storeWord (i32.add (local.get $digests) (i32.const 4)) (local.get $h1))
    (call $storeWord (i32.add (local.get $digests) (i32.const 8)) (local.get $h2))
    (call $storeWord (i32.add (local.get $digests) (i32.const 12)) (local.get $h3))
    (call $storeWord (i32.add (local.get $digests) (i32.const 16)) (local.get $h4))))
