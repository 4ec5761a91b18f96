//! Views that are kept or rebuilt by their keys. All go through one `For`, as each instance of it is large.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::ui::reactive::*;

type Item = (u64, Box<dyn FnOnce() -> AnyView + Send>);

fn erased(items: Arc<dyn Fn() -> Vec<Item> + Send + Sync>) -> AnyView {
    view! { <For each=move || items() key=|(key, _)| *key children=|(_, build)| untrack(build) /> }.into_any()
}

fn digest(key: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

pub fn keyed_list<T: Send + 'static, K: Hash + 'static>(
    items: impl Fn() -> Vec<T> + Send + Sync + 'static,
    key: fn(&T) -> K,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let view = Arc::new(view);
    let item = move |item: T| -> Item {
        let view = view.clone();
        (digest(key(&item)), Box::new(move || view(item)))
    };
    erased(Arc::new(move || items().into_iter().map(&item).collect()))
}

/// Builds a new view for each value. Patching one into the next would carry focus and typing over.
pub fn keyed<T: Copy + Hash + Send + 'static>(
    value: impl Fn() -> T + Send + Sync + 'static,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed_list(move || vec![value()], |value| *value, view)
}
