//! Work on all cores, with results in a fixed order.
//!
//! Rayon's iterators are compiled anew for each closure. These functions share one copy.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Calls `work` with each index below `count`.
pub(crate) fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().for_each(work);
}

/// `work`(0), `work`(1), and so on, below `count`.
pub(crate) fn map<T: Send>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let mut slots = Vec::new();
    slots.resize_with(count, || Mutex::new(None));
    for_each(count, &|index| {
        let result = work(index);
        *slots[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    results
}

/// `work` of each of `items`.
pub(crate) fn each<I: Sync, T: Send>(items: &[I], work: &(dyn Fn(&I) -> T + Sync)) -> Vec<T> {
    map(items.len(), &|index| work(&items[index]))
}
