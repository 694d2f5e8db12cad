//! Pricing eight arcs at a time with AVX2.
//!
//! Potentials are fetched by ordinary loads, since gather instructions are slower on many processors.
//! Checking eight arcs' ends at once, and then loading unchecked, takes up to a quarter off a solve.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::cast;

use super::scan::{Candidates, LANES, LEAST_VIOLATION, Segment};
use crate::tolerances::DUAL_ZERO;

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Avx2> {
        is_x86_feature_detected!("avx2").then_some(Avx2(()))
    }

    #[inline]
    pub fn price(self, segment: &Segment<'_>, ahead: isize, candidates: &mut Candidates) {
        // SAFETY: an `Avx2` exists only where the processor has the feature.
        unsafe { price(segment, ahead, candidates) }
    }
}

#[target_feature(enable = "avx2")]
fn price(segment: &Segment<'_>, ahead: isize, candidates: &mut Candidates) {
    let Some(last_node) = segment.potentials.len().checked_sub(1) else {
        return;
    };
    let last_node = _mm256_set1_epi32(u32::try_from(last_node).unwrap_or(u32::MAX) as i32);
    let mut best: __m256 = cast(candidates.violations);
    let mut best_arcs: __m256 = cast(candidates.arcs);
    let mut arcs = _mm256_add_epi32(
        _mm256_set1_epi32(segment.start as i32),
        _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7),
    );
    let ends = chunks(segment.tails).zip(chunks(segment.heads));
    let data = chunks(segment.gains).zip(chunks(segment.costs));
    for (((tails, heads), (gains, costs)), weights) in ends.zip(data).zip(chunks(segment.weights)) {
        prefetch(tails, ahead);
        prefetch(heads, ahead);
        prefetch(gains, ahead);
        prefetch(costs, ahead);
        prefetch(weights, ahead);
        let highest = _mm256_max_epu32(_mm256_max_epu32(cast(*tails), cast(*heads)), last_node);
        assert!(
            _mm256_movemask_epi8(_mm256_cmpeq_epi32(highest, last_node)) == -1,
            "an arc's end is no node"
        );
        let mut halves = [_mm_setzero_ps(); 2];
        for (reduced, at) in halves.iter_mut().zip([0, 4]) {
            // SAFETY: no end is past the last potential, as just asserted.
            *reduced = unsafe {
                reduced_costs(
                    segment,
                    half(tails, at),
                    half(heads, at),
                    half(gains, at),
                    half(costs, at),
                )
            };
        }
        let violations = _mm256_mul_ps(cast(halves), cast(*weights));
        let leads = _mm256_cmp_ps::<_CMP_GT_OQ>(violations, best);
        best = _mm256_max_ps(violations, best);
        best_arcs = _mm256_blendv_ps(best_arcs, _mm256_castsi256_ps(arcs), leads);
        arcs = _mm256_add_epi32(arcs, _mm256_set1_epi32(LANES as i32));
    }
    *candidates = Candidates {
        violations: cast(best),
        arcs: cast(best_arcs),
    };
    segment.price_from(segment.tails.len() / LANES * LANES, candidates);
}

/// Four reduced costs as `scan::violation` has them before it applies the weight.
///
/// # Safety
/// Every tail and head is an index of `segment.potentials`.
#[inline]
#[target_feature(enable = "avx2")]
unsafe fn reduced_costs(
    segment: &Segment<'_>,
    tails: [u32; 4],
    heads: [u32; 4],
    gains: [f64; 4],
    costs: [f64; 4],
) -> __m128 {
    let sign = _mm256_set1_pd(-0.0);
    // SAFETY: the caller vouches for the ends.
    let (out, head) = unsafe {
        (
            gather(segment.potentials, tails),
            gather(segment.potentials, heads),
        )
    };
    let into = _mm256_mul_pd(cast(gains), head);
    let reduced = _mm256_sub_pd(_mm256_add_pd(cast(costs), out), into);
    let size = _mm256_andnot_pd(sign, reduced);
    let noise = _mm256_mul_pd(_mm256_set1_pd(DUAL_ZERO), _mm256_andnot_pd(sign, out));
    let is_real = _mm256_cmp_pd::<_CMP_GT_OQ>(size, noise);
    let size = _mm256_and_pd(
        is_real,
        _mm256_add_pd(size, _mm256_set1_pd(LEAST_VIOLATION)),
    );
    _mm256_cvtpd_ps(_mm256_or_pd(size, _mm256_and_pd(sign, reduced)))
}

/// # Safety
/// Every index is within `values`.
#[inline(always)]
unsafe fn gather(values: &[f64], [a, b, c, d]: [u32; 4]) -> __m256d {
    // SAFETY: the caller vouches for the indices.
    let at = |index: u32| unsafe { *values.get_unchecked(index as usize) };
    cast([at(a), at(b), at(c), at(d)])
}

#[inline(always)]
fn chunks<T>(values: &[T]) -> std::slice::Iter<'_, [T; LANES]> {
    values.as_chunks().0.iter()
}

#[inline(always)]
fn half<T: Copy>(chunk: &[T; LANES], at: usize) -> [T; 4] {
    [chunk[at], chunk[at + 1], chunk[at + 2], chunk[at + 3]]
}

/// A hint only: any address is allowed.
#[inline]
#[target_feature(enable = "avx2")]
fn prefetch<T>(chunk: &[T; LANES], ahead: isize) {
    _mm_prefetch::<_MM_HINT_T0>(chunk.as_ptr().wrapping_offset(ahead).cast());
}
