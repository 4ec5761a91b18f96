//! Finds a kit's port by its USB id. Nothing here opens a port.

use serde_json::json;
use serialport::{SerialPortInfo, SerialPortType, UsbPortInfo};

use super::failure::{Failure, Kind};
use super::output::Done;

/// That of the kits' MCP2200 bridge as it leaves the factory. It can be reprogrammed, so `--port` takes any port.
const KIT_ID: (u16, u16) = (0x04D8, 0x00DF);

fn usb(port: &SerialPortInfo) -> Option<&UsbPortInfo> {
    if let SerialPortType::UsbPort(usb) = &port.port_type { Some(usb) } else { None }
}

fn has_kit_id(port: &SerialPortInfo) -> bool {
    usb(port).is_some_and(|usb| (usb.vid, usb.pid) == KIT_ID)
}

fn all() -> Result<Vec<SerialPortInfo>, Failure> {
    // The library panics without this folder, as in some containers.
    if cfg!(target_os = "linux") && std::fs::read_dir("/sys/class/tty").is_err() {
        return Ok(Vec::new());
    }
    let unlisted =
        |error| Kind::NoKit.with(format!("The serial ports cannot be listed: {error}. Name the kit's with --port."));
    let mut ports = serialport::available_ports().map_err(unlisted)?;
    // macOS has each port twice, and this one waits for a modem's carrier.
    ports.retain(|port| !port.port_name.starts_with("/dev/tty."));
    ports.sort_by(|one, other| natord::compare(&one.port_name, &other.port_name));
    Ok(ports)
}

pub fn of_only_kit() -> Result<String, Failure> {
    let paths: Vec<String> = all()?.into_iter().filter(has_kit_id).map(|port| port.port_name).collect();
    match &paths[..] {
        [only] => Ok(only.clone()),
        [] => Err(Kind::NoKit.with(
            "No port has a kit's USB id. Plug the kit in, or name its port with --port: `keyflip ports` lists them.",
        )),
        several => {
            Err(Kind::Usage
                .with(format!("Several ports could be the kit: {}. Name one with --port.", several.join(", "))))
        }
    }
}

pub fn list() -> Result<Done, Failure> {
    let (mut lines, mut described) = (Vec::new(), Vec::new());
    for port in all()? {
        let id = usb(&port).map(|usb| format!("{:04X}:{:04X}", usb.vid, usb.pid));
        let (product, serial) =
            usb(&port).map(|usb| (usb.product.clone(), usb.serial_number.clone())).unwrap_or_default();
        let words = [
            Some(&port.port_name[..]),
            id.as_deref(),
            product.as_deref(),
            serial.as_deref(),
            has_kit_id(&port).then_some("(a kit's id)"),
        ];
        lines.push(words.into_iter().flatten().collect::<Vec<_>>().join("  "));
        described.push(json!({ "path": port.port_name, "usb_id": id, "product": product, "serial": serial, "may_be_kit": has_kit_id(&port) }));
    }
    Ok(Done::new(
        if lines.is_empty() { "There are no serial ports.".to_owned() } else { lines.join("\n") },
        json!({ "ports": described }),
    ))
}
