//! Signals and memos that cost the download less than Leptos's own, which they are built on.
//!
//! Leptos compiles its reactive machinery again for each value type. These hold the value as `Any`, so
//! the download carries it once. That saves 22 KiB gzipped.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use leptos::prelude::*;

type Shared = Arc<dyn Any + Send + Sync>;
type Compute = Box<dyn Fn(Option<&Shared>) -> Shared + Send + Sync>;

fn typed<T: Send + Sync + 'static>(value: Shared) -> Arc<T> {
    value.downcast().expect("a value keeps the type that it was made with")
}

/// A value that follows from others. Its readers run again only when it has changed.
pub struct SlimMemo<T>(Memo<Shared>, PhantomData<fn() -> T>);

impl<T> Clone for SlimMemo<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for SlimMemo<T> {}

#[inline(never)]
fn shared_memo(compute: Compute) -> Memo<Shared> {
    Memo::new_with_compare(compute, |old, new| !old.zip(new).is_some_and(|(old, new)| Arc::ptr_eq(old, new)))
}

impl<T: Send + Sync + 'static> SlimMemo<T> {
    /// It has changed when it is given another `Arc`, whatever is in that.
    pub fn by_identity(compute: impl Fn() -> Arc<T> + Send + Sync + 'static) -> Self {
        Self(shared_memo(Box::new(move |_| compute())), PhantomData)
    }

    pub fn constant(value: T) -> Self {
        let value = Arc::new(value);
        Self::by_identity(move || value.clone())
    }

    pub fn new(compute: impl Fn() -> T + Send + Sync + 'static) -> Self
    where
        T: PartialEq,
    {
        Self::of_boxed(Box::new(compute))
    }

    #[inline(never)]
    fn of_boxed(compute: Box<dyn Fn() -> T + Send + Sync>) -> Self
    where
        T: PartialEq,
    {
        let keep_if_equal = move |old: Option<&Shared>| {
            let new = compute();
            old.filter(|old| old.downcast_ref() == Some(&new)).cloned().unwrap_or_else(|| Arc::new(new))
        };
        Self(shared_memo(Box::new(keep_if_equal)), PhantomData)
    }

    pub fn shared(self) -> Arc<T> {
        typed(self.0.get())
    }

    /// Does not make the caller follow it.
    pub fn peek(self) -> Arc<T> {
        typed(self.0.get_untracked())
    }

    /// `None` once the view that owned it is gone.
    pub fn try_peek(self) -> Option<Arc<T>> {
        self.0.try_get_untracked().map(typed)
    }

    pub fn cloned(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.shared())
    }
}

impl<T: PartialEq + Send + Sync + 'static, F: Fn() -> T + Send + Sync + 'static> From<F> for SlimMemo<T> {
    fn from(compute: F) -> Self {
        Self::new(compute)
    }
}

impl<T: Send + Sync + 'static> From<SlimSignal<T>> for SlimMemo<T> {
    fn from(signal: SlimSignal<T>) -> Self {
        Self::by_identity(move || signal.shared())
    }
}

/// A value that belongs to a view, such as a form's field.
pub struct SlimSignal<T>(RwSignal<Shared>, PhantomData<fn() -> T>);

impl<T> Clone for SlimSignal<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for SlimSignal<T> {}

impl<T: Default + Send + Sync + 'static> Default for SlimSignal<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Send + Sync + 'static> SlimSignal<T> {
    pub fn new(value: T) -> Self {
        Self(RwSignal::new(Arc::new(value)), PhantomData)
    }

    pub fn shared(self) -> Arc<T> {
        typed(self.0.get())
    }

    /// Does not make the caller follow it.
    pub fn peek(self) -> Arc<T> {
        typed(self.0.get_untracked())
    }

    pub fn cloned(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.shared())
    }

    /// Does nothing once the view that owned it is gone, as may be so after an `await`.
    pub fn put(self, value: T) {
        self.0.try_set(Arc::new(value));
    }

    pub fn put_if_changed(self, value: T)
    where
        T: PartialEq,
    {
        if self.0.try_get_untracked().is_some_and(|old| old.downcast_ref() != Some(&value)) {
            self.put(value);
        }
    }

    pub fn change(self, change: impl FnOnce(&mut T))
    where
        T: Clone,
    {
        if let Some(old) = self.0.try_get_untracked() {
            let mut value = T::clone(&typed(old));
            change(&mut value);
            self.put(value);
        }
    }
}

/// Runs soon, and again whenever something that it read has changed.
pub fn watch(run: impl FnMut() + 'static) {
    #[inline(never)]
    fn boxed(run: Box<dyn FnMut()>) {
        Effect::new(run);
    }
    boxed(Box::new(run));
}
