//! Bytes as the upper-case hex text that the kits speak.

const DIGITS: &[u8; 16] = b"0123456789ABCDEF";

pub fn append(text: &mut Vec<u8>, bytes: &[u8]) {
    text.reserve(bytes.len() * 2);
    for byte in bytes {
        text.push(DIGITS[usize::from(byte >> 4)]);
        text.push(DIGITS[usize::from(byte & 0x0F)]);
    }
}

pub fn encode(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    append(&mut text, bytes);
    text.into_iter().map(char::from).collect()
}

/// `27 4E 30 34`, for people.
pub fn spaced(bytes: &[u8]) -> String {
    let pairs: Vec<String> = bytes.chunks(1).map(encode).collect();
    pairs.join(" ")
}

/// The value of one digit. Lower case is not promised to work on a kit, so it is refused.
pub fn digit(character: u8) -> Option<u8> {
    match character {
        b'0'..=b'9' => Some(character - b'0'),
        b'A'..=b'F' => Some(character - b'A' + 10),
        _ => None,
    }
}

pub fn decode(text: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = text.as_chunks::<2>() else {
        return None;
    };
    let mut bytes = Vec::with_capacity(pairs.len());
    for [high, low] in pairs {
        bytes.push(digit(*high)? << 4 | digit(*low)?);
    }
    Some(bytes)
}
