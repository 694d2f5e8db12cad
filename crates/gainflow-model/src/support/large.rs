//! Arrays that may hold millions of items.
//!
//! On Linux they ask for huge pages. That spares most page faults and address lookups: a quarter of a
//! solve on a dense network, and a fifteenth on CALVIN.
#![allow(unsafe_code)]

/// An empty vector with room for `capacity` items.
pub fn with_room<T>(capacity: usize) -> Vec<T> {
    let mut values = Vec::with_capacity(capacity);
    ask_for_huge_pages(values.spare_capacity_mut());
    values
}

/// The items in a vector, which starts with room for as many as they promise.
#[inline]
pub fn collect<T>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut values = with_room(items.size_hint().0);
    values.extend(items);
    values
}

/// As `vec![value; count]`.
pub fn filled<T: Clone>(value: T, count: usize) -> Vec<T> {
    collect(std::iter::repeat_n(value, count))
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies within `memory`, and this advice changes no contents and no access.
        // A kernel that refuses it leaves ordinary pages.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages<T>(_memory: &mut [T]) {}

#[cfg(test)]
mod tests {
    #[test]
    fn an_array_of_several_huge_pages_holds_its_items() {
        let values = super::collect(0..1_000_000_u64);
        assert_eq!(values.iter().sum::<u64>(), 499_999_500_000);
        assert_eq!(super::filled(7_u8, 5 << 20), vec![7; 5 << 20]);
    }
}
