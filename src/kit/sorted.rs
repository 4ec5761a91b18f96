//! Filling ordered sets and maps.

/// As `collect`, which for these brings a sort of its own for each type.
/// This, `Event::Reply` and `Checkup` save the first load 53 KiB.
pub fn gather<T, C: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> C {
    let mut collection = C::default();
    collection.extend(items);
    collection
}
