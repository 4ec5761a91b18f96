//! Typed fronts for Leptos's signals, memos and effects.
//!
//! Leptos compiles its whole reactive machinery again for each value type. These hold the value as
//! `Any`, so that the download carries that machinery once.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use leptos::prelude as base;
// The types below shadow their namesakes in it.
pub use leptos::prelude::*;

type Shared = Arc<dyn Any + Send + Sync>;
type Boxed = Box<dyn Any + Send + Sync>;
type Compute = Box<dyn Fn(Option<&Shared>) -> Shared + Send + Sync>;

const TYPED: &str = "a value keeps the type that it was made with";

pub struct Memo<T>(base::Memo<Shared>, PhantomData<fn() -> T>);

impl<T> Clone for Memo<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Memo<T> {}

#[inline(never)]
fn shared_memo(compute: Compute) -> base::Memo<Shared> {
    base::Memo::new_with_compare(compute, |old, new| !old.zip(new).is_some_and(|(old, new)| Arc::ptr_eq(old, new)))
}

impl<T: Send + Sync + 'static> Memo<T> {
    /// Its readers run again when it is given another `Arc`, whatever is in it.
    pub fn by_identity(compute: impl Fn() -> Arc<T> + Send + Sync + 'static) -> Self {
        Self(shared_memo(Box::new(move |_| compute())), PhantomData)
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

    pub fn read(self) -> impl Deref<Target = T> {
        self.0.get().downcast().expect(TYPED)
    }

    pub fn read_untracked(self) -> impl Deref<Target = T> {
        self.shared()
    }

    /// Untracked.
    pub fn shared(self) -> Arc<T> {
        self.0.get_untracked().downcast().expect(TYPED)
    }

    /// `None` once the view that owned it is gone.
    pub fn try_read_untracked(self) -> Option<Arc<T>> {
        self.0.try_get_untracked()?.downcast().ok()
    }

    pub fn track(self) {
        self.0.get();
    }
}

impl<T: Clone + Send + Sync + 'static> Memo<T> {
    pub fn get(self) -> T {
        T::clone(&self.read())
    }

    pub fn get_untracked(self) -> T {
        T::clone(&self.read_untracked())
    }

    pub fn constant(value: T) -> Self {
        let value = Arc::new(value);
        Self::by_identity(move || value.clone())
    }
}

pub struct RwSignal<T>(base::RwSignal<Boxed>, PhantomData<fn() -> T>);

impl<T> Clone for RwSignal<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for RwSignal<T> {}

impl<T: Default + Send + Sync + 'static> Default for RwSignal<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

struct Guard<G, T>(G, PhantomData<T>);

impl<G: Deref<Target = Boxed>, T: 'static> Deref for Guard<G, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.downcast_ref().expect(TYPED)
    }
}

impl<G: DerefMut<Target = Boxed>, T: 'static> DerefMut for Guard<G, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.downcast_mut().expect(TYPED)
    }
}

impl<T: Send + Sync + 'static> RwSignal<T> {
    pub fn new(value: T) -> Self {
        Self(base::RwSignal::new(Box::new(value)), PhantomData)
    }

    pub fn read(&self) -> impl Deref<Target = T> + use<T> {
        self.0.track();
        self.read_untracked()
    }

    pub fn read_untracked(&self) -> impl Deref<Target = T> + use<T> {
        Guard(self.0.read_untracked(), PhantomData)
    }

    pub fn write(&self) -> impl DerefMut<Target = T> {
        Guard(self.0.write(), PhantomData)
    }

    /// Does nothing once the view that owned it is gone, as may be so after an `await`.
    pub fn update(self, change: impl FnOnce(&mut T)) {
        if let Some(guard) = self.0.try_write() {
            change(&mut Guard(guard, PhantomData));
        }
    }

    pub fn set(self, value: T) {
        self.update(|old| *old = value);
    }

    /// Sets it only if that changes it, so that nothing redraws in vain.
    pub fn refresh(self, value: T)
    where
        T: PartialEq,
    {
        if self.0.try_read_untracked().is_some_and(|old| old.downcast_ref() != Some(&value)) {
            self.set(value);
        }
    }
}

impl<T: Clone + Send + Sync + 'static> RwSignal<T> {
    pub fn get(self) -> T {
        T::clone(&self.read())
    }

    pub fn get_untracked(self) -> T {
        T::clone(&self.read_untracked())
    }
}

/// Runs soon, and again whenever something that it read has changed.
pub fn effect<T>(mut run: impl FnMut() -> T + 'static) {
    #[inline(never)]
    fn boxed(run: Box<dyn FnMut()>) {
        base::Effect::new(run);
    }
    boxed(Box::new(move || drop(run())));
}
