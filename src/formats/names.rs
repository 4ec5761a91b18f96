//! Users' names, made safe for the places that they are written into.

use std::collections::BTreeSet;

/// Valid on Windows, macOS and Linux.
pub fn file_stem(name: &str) -> String {
    let safe = name
        .chars()
        .map(|character| if character.is_alphanumeric() || " -_()".contains(character) { character } else { '_' });
    let stem = safe.take(60).collect::<String>().trim().to_owned();
    if stem.is_empty() { "keyflip".to_owned() } else { stem }
}

/// Upper-case tails of C and Rust identifiers, all different. Each needs a prefix that starts with a letter.
pub fn identifiers<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut taken = BTreeSet::new();
    let identifier = |name: &str| {
        let words: Vec<&str> =
            name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let mut stem = if words.is_empty() { "UNNAMED".to_owned() } else { words.join("_").to_ascii_uppercase() };
        // C99 promises only 63 significant characters.
        stem.truncate(36);
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        std::iter::once(stem.clone())
            .chain(numbered)
            .find(|candidate| taken.insert(candidate.clone()))
            .unwrap_or_default()
    };
    names.into_iter().map(identifier).collect()
}

/// Cannot end or nest a comment, splice lines, form a trigraph or reorder the text around it.
pub fn comment(name: &str) -> String {
    name.chars()
        .map(
            |character| {
                if character.is_alphanumeric() || " -_.,:;()+%#!'&=<>".contains(character) { character } else { '_' }
            },
        )
        .collect()
}

/// A quoted CSV field that no spreadsheet runs as a formula.
pub fn csv_field(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_names_give_distinct_identifiers() {
        let names = ["Main menu", "main-menu", "Main menu 2", "1st", "日本語", "*/"];
        assert_eq!(identifiers(names), ["MAIN_MENU", "MAIN_MENU_2", "MAIN_MENU_2_2", "1ST", "UNNAMED", "UNNAMED_2"]);
    }

    #[test]
    fn text_stays_text() {
        assert_eq!(comment("a */ b ??/ \\\n\u{202E}é"), "a __ b ___ ___é");
        assert_eq!(csv_field("=SUM(\"A\")"), "\"'=SUM(\"\"A\"\")\"");
        assert_eq!(file_stem("../a:b"), "___a_b");
    }
}
