//! What a control calls, as a prop that any closure converts into.

use std::sync::Arc;

use crate::ui::slim::SlimSignal;

#[derive(Clone)]
pub struct Handler(Arc<dyn Fn() + Send + Sync>);

impl Handler {
    pub fn call(&self) {
        (self.0)();
    }
}

impl<F: Fn() + Send + Sync + 'static> From<F> for Handler {
    fn from(handle: F) -> Self {
        Self(Arc::new(handle))
    }
}

pub struct Setter<T>(Arc<dyn Fn(T) + Send + Sync>);

impl<T> Clone for Setter<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Setter<T> {
    pub fn call(&self, value: T) {
        (self.0)(value);
    }
}

impl<T, F: Fn(T) + Send + Sync + 'static> From<F> for Setter<T> {
    fn from(set: F) -> Self {
        Self(Arc::new(set))
    }
}

impl<T: Send + Sync + 'static> From<SlimSignal<T>> for Setter<T> {
    fn from(signal: SlimSignal<T>) -> Self {
        Self::from(move |value| signal.put(value))
    }
}
