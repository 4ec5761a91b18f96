//! A project in a URL's fragment, which browsers never send to a server.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, TDEFLStatus, compress, create_comp_flags_from_zip_params,
};
use miniz_oxide::inflate::TINFLStatus;

use super::{Loaded, StoredError, project_file};
use crate::project::Project;

const PREFIX: &str = "#p=";
/// Browsers take far more, but chat and mail programs do not.
pub const LONGEST_MADE: usize = 32_000;
const LONGEST_READ: usize = 2_000_000;
const MOST_INFLATED: usize = 4 << 20;

/// `None` if the project is too large for a link.
pub fn fragment(project: &Project) -> Option<String> {
    let compact = Some(project_file::to_compact(project)).filter(|compact| compact.len() <= MOST_INFLATED)?;
    // It stops once the link is full, as photographs would take seconds to compress for nothing.
    let (mut compressor, mut deflated) =
        (CompressorOxide::new(create_comp_flags_from_zip_params(9, 1, 0)), vec![0; LONGEST_MADE]);
    let (status, _, length) = compress(&mut compressor, &compact, &mut deflated, TDEFLFlush::Finish);
    let deflated = Some(&deflated[..length]).filter(|_| status == TDEFLStatus::Done)?;
    Some(format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(deflated))).filter(|fragment| fragment.len() <= LONGEST_MADE)
}

pub fn is_share_link(fragment: &str) -> bool {
    fragment.starts_with(PREFIX)
}

/// `None` if the fragment is not a share link's.
pub fn open(fragment: &str) -> Option<Result<Loaded, StoredError>> {
    // Punctuation after a link in a message often gets taken into it.
    let data = fragment.strip_prefix(PREFIX)?.trim_end_matches(['.', ',', ')', '>', '!', '=']);
    let decode = || {
        let too_large = || StoredError::TooLarge("4 MB for a link".to_owned());
        if data.len() > LONGEST_READ {
            return Err(too_large());
        }
        let deflated = URL_SAFE_NO_PAD.decode(data).map_err(|_| StoredError::Truncated)?;
        let inflated = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&deflated, MOST_INFLATED);
        project_file::load_compact(&inflated.map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { too_large() } else { StoredError::Truncated }
        })?)
    };
    Some(decode())
}
