//! A Web Serial port as a stream of bytes.

use std::cell::{Cell, RefCell};

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    ReadableStreamDefaultReader, ReadableStreamReadResult, SerialOptions, SerialPort, WritableStreamDefaultWriter,
};

use super::{error_text, property, window};
use crate::protocol::wire::BAUD_RATE;

/// The default is 255 bytes, which is less than one image.
const BUFFER_BYTES: u32 = 16_384;
/// These end the stream but not the port.
const LINE_ERRORS: [&str; 4] = ["BufferOverrunError", "BreakError", "FramingError", "ParityError"];

/// Why there is no open port.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PortError {
    /// The page is not served over HTTPS or from localhost.
    #[error("Connecting a kit needs this page on https:// or localhost; everything else works here.")]
    InsecurePage,
    /// The browser has no Web Serial.
    #[error(
        "Connecting a kit needs Web Serial, as in desktop Chrome, Edge or Firefox 151 and later; everything else works here."
    )]
    Unsupported,
    /// The browser reports a busy port and a forbidden one alike.
    #[error(
        "The port did not open. Either another program or tab is using it (the Communicator, a terminal, or ModemManager on Linux), or this user may not open it (on Linux, join the dialout or uucp group; a snap browser needs raw-usb connected)."
    )]
    BusyOrForbidden,
    /// Holds the browser's reason.
    #[error("The browser would not open a port ({0}). Check the site's serial port permission, then try again.")]
    Other(String),
}

fn error_name(error: &JsValue) -> String {
    property(error, "name").as_string().unwrap_or_default()
}

async fn settle(promise: impl JsCast) -> Result<JsValue, JsValue> {
    JsFuture::from(promise.unchecked_into::<Promise>()).await
}

pub fn availability() -> Result<(), PortError> {
    match (window().is_secure_context(), property(&window().navigator(), "serial").is_object()) {
        (false, _) => Err(PortError::InsecurePage),
        (true, false) => Err(PortError::Unsupported),
        (true, true) => Ok(()),
    }
}

/// Asks every time, since a replugged device can be a new port. `None` if the chooser was dismissed.
/// There is no filter, because a kit's USB id can be reprogrammed.
pub async fn choose() -> Result<Option<Port>, PortError> {
    availability()?;
    match settle(window().navigator().serial().request_port()).await {
        Ok(port) => Port::open(port.unchecked_into()).await.map(Some),
        Err(error) if error_name(&error) == "NotFoundError" => Ok(None),
        Err(error) => Err(PortError::Other(error_text(&error))),
    }
}

pub struct Port {
    port: SerialPort,
    writer: WritableStreamDefaultWriter,
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    is_stopping: Cell<bool>,
}

impl Port {
    pub(super) async fn open(port: SerialPort) -> Result<Self, PortError> {
        let options = SerialOptions::new(BAUD_RATE);
        options.set_buffer_size(BUFFER_BYTES);
        let refusal = |error: JsValue| match error_name(&error).as_str() {
            "NetworkError" | "InvalidStateError" => PortError::BusyOrForbidden,
            _ => PortError::Other(error_text(&error)),
        };
        settle(port.open(&options)).await.map_err(refusal)?;
        let writer = port.writable().get_writer().map_err(refusal)?;
        Ok(Self { port, writer, reader: RefCell::new(None), is_stopping: Cell::new(false) })
    }

    /// In one write, as a pause inside a command aborts it. A failure shows as silence or an unplug.
    pub fn write(&self, bytes: &[u8]) {
        let written = self.writer.write_with_chunk(&Uint8Array::from(bytes));
        wasm_bindgen_futures::spawn_local(async { drop(settle(written).await) });
    }

    /// `None` once the port is stopped or unplugged.
    pub async fn read(&self) -> Option<Vec<u8>> {
        while !self.is_stopping.get() {
            let reader = self.reader.borrow().clone();
            let reader = reader.or_else(|| {
                Some(self.port.readable())
                    .filter(|stream| stream.is_object())
                    .map(|stream| stream.get_reader().unchecked_into())
            })?;
            self.reader.replace(Some(reader.clone()));
            match settle(reader.read()).await.map(JsCast::unchecked_into::<ReadableStreamReadResult>) {
                Ok(chunk) if chunk.get_done() == Some(true) => return None,
                Ok(chunk) => return Some(chunk.get_value().unchecked_into::<Uint8Array>().to_vec()),
                Err(error) => {
                    self.reader.take().inspect(|reader| reader.release_lock());
                    if !LINE_ERRORS.contains(&error_name(&error).as_str()) {
                        return None;
                    }
                }
            }
        }
        None
    }

    pub fn is_stopping(&self) -> bool {
        self.is_stopping.get()
    }

    /// Makes [`Self::read`] end.
    pub fn stop(&self) {
        self.is_stopping.set(true);
        if let Some(cancelled) = self.reader.borrow().as_ref().map(ReadableStreamDefaultReader::cancel) {
            wasm_bindgen_futures::spawn_local(async { drop(settle(cancelled).await) });
        }
    }

    /// Needed after an unplug too. A port with a locked stream refuses to close.
    pub async fn close(&self) {
        self.is_stopping.set(true);
        if let Some(reader) = self.reader.take() {
            let _ = settle(reader.cancel()).await;
            reader.release_lock();
        }
        let _ = settle(self.writer.abort()).await;
        self.writer.release_lock();
        let _ = settle(self.port.close()).await;
    }
}
