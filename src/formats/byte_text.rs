//! Bytes as people type them: `27 4E "04"`, or `0x55, 0xFF`.

use super::text::excerpt;

const LONGEST: usize = 1 << 20;

/// Why text is not bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ByteTextError {
    /// A word outside quotes is not whole bytes of hex.
    #[error("“{0}” is not hex. Type two digits for each byte, such as 27 4E, and put text in quotes, such as \"04\".")]
    NotHex(String),
    /// A quotation has no end, or has letters beyond ASCII.
    #[error("Text in quotes must be plain ASCII and end with a quote.")]
    BadQuote,
    /// There is nothing but white space.
    #[error("There are no bytes yet. Type hex, such as 26 52 58.")]
    Empty,
    /// It is past the limit.
    #[error("That is more than 1 MB of text. Paste a shorter part.")]
    TooLong,
}

pub fn parse(text: &str) -> Result<Vec<u8>, ByteTextError> {
    if text.len() > LONGEST {
        return Err(ByteTextError::TooLong);
    }
    let parts: Vec<&str> = text.split(['"', '“', '”']).collect();
    if parts.len().is_multiple_of(2) || !parts.iter().skip(1).step_by(2).all(|quoted| quoted.is_ascii()) {
        return Err(ByteTextError::BadQuote);
    }
    let mut bytes = Vec::new();
    for (index, part) in parts.into_iter().enumerate() {
        if index % 2 == 1 {
            bytes.extend(part.bytes());
            continue;
        }
        for word in part
            .split(|character: char| character.is_whitespace() || ",;{}[]".contains(character))
            .filter(|word| !word.is_empty())
        {
            let upper = word.to_ascii_uppercase();
            let digits = match upper.strip_prefix("0X") {
                Some(digits) => format!("{digits:0>2}"),
                None => upper.strip_suffix('H').unwrap_or(&upper).to_owned(),
            };
            let decoded =
                crate::kit::hex::decode(digits.as_bytes()).filter(|decoded| !decoded.is_empty() && upper != "0X");
            bytes.extend(decoded.ok_or_else(|| ByteTextError::NotHex(excerpt(word)))?);
        }
    }
    if bytes.is_empty() { Err(ByteTextError::Empty) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_hex_and_quoted_text() {
        for text in ["27 4E 30 34", "274e3034", "27H 4EH \"04\"", "{0x27, 0x4e,\n“04”}"] {
            assert_eq!(parse(text), Ok(b"\x27\x4E04".to_vec()));
        }
        assert_eq!(parse("27 4"), Err(ByteTextError::NotHex("4".to_owned())));
        assert_eq!(parse("27 \"04"), Err(ByteTextError::BadQuote));
    }
}
