//! Choosing the instructions that price a segment.

use super::scan::{Candidates, Segment};

/// Every variant rounds alike, so all find the same arcs.
#[derive(Clone, Copy)]
pub(super) enum Scanner {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::avx2::Avx2),
}

impl Scanner {
    pub fn new(simd: bool) -> Scanner {
        #[cfg(target_arch = "x86_64")]
        let vector = super::avx2::Avx2::detect().map(Scanner::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let vector = None;
        vector.filter(|_| simd).unwrap_or(Scanner::Portable)
    }

    /// Prices `segment`, whose ends must be settled, while the segment `ahead` arcs on is fetched from memory.
    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    pub fn price(self, segment: &Segment<'_>, ahead: isize, candidates: &mut Candidates) {
        match self {
            Scanner::Portable => segment.price_from(0, candidates),
            #[cfg(target_arch = "x86_64")]
            Scanner::Avx2(avx2) => avx2.price(segment, ahead, candidates),
        }
    }
}
