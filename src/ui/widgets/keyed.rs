//! Views that are kept or rebuilt by their keys.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use crate::browser::clock::Alarm;
use crate::ui::slim::{SlimMemo, SlimSignal, watch};

type Item = (u64, Box<dyn FnOnce() -> AnyView + Send>);

/// Having one kind of list in the download saves 10 KiB gzipped.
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

/// Builds no more than `per_step` new views in one go, so that the page is painted in between.
pub fn gradual_list<T: Clone + Send + Sync + 'static, K: Hash + 'static>(
    items: impl Fn() -> Vec<T> + 'static,
    key: fn(&T) -> K,
    per_step: usize,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    let (built, next_step, mut alarm) = (SlimSignal::<Vec<T>>::default(), Trigger::new(), Alarm::default());
    watch(move || {
        next_step.track();
        let old: HashSet<u64> = built.peek().iter().map(|item| digest(key(item))).collect();
        let (mut wanted, mut new_count) = (items(), 0);
        wanted.retain(|item| {
            let is_old = old.contains(&digest(key(item)));
            new_count += usize::from(!is_old);
            is_old || new_count <= per_step
        });
        built.put(wanted);
        alarm.set((new_count > per_step).then_some(Duration::ZERO), move || next_step.notify());
    });
    keyed_list(move || built.cloned(), key, view)
}

/// Builds a new view for each value. Patching one into the next would carry focus and typing over.
pub fn keyed<T: Copy + Hash + Send + 'static>(
    value: impl Fn() -> T + Send + Sync + 'static,
    view: impl Fn(T) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed_list(move || vec![value()], |value| *value, view)
}

/// Its children, while the condition holds.
#[component]
pub fn When(#[prop(into)] is_so: SlimMemo<bool>, children: ChildrenFn) -> impl IntoView {
    move || is_so.cloned().then(|| untrack(|| children()))
}
