//! The service worker that keeps the app for use with no network.

use std::rc::Rc;

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, ServiceWorkerRegistration};

use super::{listen, property, window};

/// A new version waits until every tab of the old one has closed, so that no tab ever mixes the two.
pub async fn install(on_update_waiting: impl Fn() + 'static) {
    let navigator = window().navigator();
    // A cache would hide each rebuild from a developer.
    if cfg!(debug_assertions) || !property(&navigator, "serviceWorker").is_object() {
        return;
    }
    let Ok(registration) = JsFuture::from(navigator.service_worker().register("service-worker.js")).await else {
        return;
    };
    let registration: ServiceWorkerRegistration = registration.unchecked_into();
    if !registration.is_object() {
        return;
    }
    let watched = registration.clone();
    let check = Rc::new(move || {
        if watched.waiting().is_some() && watched.active().is_some() {
            on_update_waiting();
        }
    });
    check();
    let watched = registration.clone();
    let watch_installing = move || {
        if let Some(installing) = watched.installing() {
            let check = check.clone();
            listen(&installing, "statechange", move |_: Event| check());
        }
    };
    watch_installing();
    listen(&registration, "updatefound", move |_: Event| watch_installing());
}
