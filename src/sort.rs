//! Stable sorting with one copy of the code. Each use of the standard library's adds some 6 kB to the wasm file.

use std::cmp::Ordering;

pub(crate) trait Sort<T> {
    /// By rising key, which is computed once for each item.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order_by_number(&mut self, number: impl Fn(&T) -> f64);
}

impl<T> Sort<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        arrange(keys.len(), &|a, b| keys[a].cmp(&keys[b]), &mut |a, b| self.swap(a, b));
    }

    fn order_by_number(&mut self, number: impl Fn(&T) -> f64) {
        let numbers: Vec<f64> = self.iter().map(number).collect();
        arrange(numbers.len(), &|a, b| numbers[a].total_cmp(&numbers[b]), &mut |a, b| self.swap(a, b));
    }
}

/// `compare` takes the places that the items had at first.
#[inline(never)]
fn arrange(length: usize, compare: &dyn Fn(usize, usize) -> Ordering, swap: &mut dyn FnMut(usize, usize)) {
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Follows each cycle of the permutation; a place that is done becomes its own source.
    for start in 0..length {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn gives_the_order_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut expected: Vec<(i8, usize)> = (0..length).map(|place| (random.i8(-9..9), place)).collect();
            let (mut by_key, mut by_number) = (expected.clone(), expected.clone());
            expected.sort_by_key(|item| item.0);
            by_key.order_by(|item| item.0);
            by_number.order_by_number(|item| item.0.into());
            assert_eq!((&by_key, &by_number), (&expected, &expected));
        }
    }
}
