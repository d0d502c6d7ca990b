//! [`Lanes`] in AVX2 registers. Holding pulp's `V3` proves that the processor has them.

use std::arch::x86_64::__m256i;

use bytemuck::cast;
use pulp::x86::V3;

use super::{Chunk, Lanes};

/// Eight `i32` in one register.
#[derive(Clone, Copy)]
pub struct Narrow(pub V3);

/// Eight `i64` in two.
#[derive(Clone, Copy)]
pub struct Wide(pub V3);

macro_rules! narrow {
    ($($name:ident: $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, a: __m256i, b: __m256i) -> __m256i {
            self.0.avx2.$intrinsic(a, b)
        }
    )*};
}

macro_rules! wide {
    ($($name:ident: $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $name(self, a: [__m256i; 2], b: [__m256i; 2]) -> [__m256i; 2] {
            [self.0.avx2.$intrinsic(a[0], b[0]), self.0.avx2.$intrinsic(a[1], b[1])]
        }
    )*};
}

macro_rules! casts {
    () => {
        #[inline(always)]
        fn load(self, chunk: Chunk<Self::Int>) -> Self::Vector {
            cast(chunk)
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector) -> Chunk<Self::Int> {
            cast(vector)
        }
    };
}

impl Lanes for Narrow {
    type Int = i32;
    type Vector = __m256i;

    casts!();
    narrow!(add: _mm256_add_epi32, sub: _mm256_sub_epi32, min: _mm256_min_epi32);
    narrow!(and: _mm256_and_si256, xor: _mm256_xor_si256, equal: _mm256_cmpeq_epi32);

    #[inline(always)]
    fn shift_left(self, a: __m256i, bits: u32) -> __m256i {
        self.0.avx2._mm256_sllv_epi32(a, self.splat(bits as i32))
    }

    #[inline(always)]
    fn smallest(self, a: __m256i) -> i32 {
        let a = self.min(a, self.0.avx2._mm256_permute2x128_si256::<1>(a, a));
        let a = self.min(a, self.0.avx2._mm256_shuffle_epi32::<0b01_00_11_10>(a));
        self.store(self.min(a, self.0.avx2._mm256_shuffle_epi32::<0b10_11_00_01>(a)))[0]
    }
}

impl Wide {
    #[inline(always)]
    fn min_of_four(self, a: __m256i, b: __m256i) -> __m256i {
        self.0.avx2._mm256_blendv_epi8(a, b, self.0.avx2._mm256_cmpgt_epi64(a, b))
    }
}

impl Lanes for Wide {
    type Int = i64;
    type Vector = [__m256i; 2];

    casts!();
    wide!(add: _mm256_add_epi64, sub: _mm256_sub_epi64);
    wide!(and: _mm256_and_si256, xor: _mm256_xor_si256, equal: _mm256_cmpeq_epi64);

    #[inline(always)]
    fn min(self, a: [__m256i; 2], b: [__m256i; 2]) -> [__m256i; 2] {
        [self.min_of_four(a[0], b[0]), self.min_of_four(a[1], b[1])]
    }

    #[inline(always)]
    fn shift_left(self, a: [__m256i; 2], bits: u32) -> [__m256i; 2] {
        let [bits, _] = self.splat(bits.into());
        [self.0.avx2._mm256_sllv_epi64(a[0], bits), self.0.avx2._mm256_sllv_epi64(a[1], bits)]
    }

    #[inline(always)]
    fn smallest(self, a: [__m256i; 2]) -> i64 {
        let [a, b, c, d]: [i64; 4] = cast(self.min_of_four(a[0], a[1]));
        a.min(b).min(c.min(d))
    }
}
