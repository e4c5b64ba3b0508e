//! Prose broken into lines.

use unicode_width::UnicodeWidthStr;

/// Breaks after a comma where it can, so that a name stays beside its figure. A word that is
/// wider than a line is left whole.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let phrases = text.split_inclusive(", ").flat_map(|phrase| match phrase.width() > width / 2 {
        true => phrase.split_inclusive(' ').collect(),
        false => vec![phrase],
    });
    let mut lines: Vec<String> = Vec::new();
    for phrase in phrases {
        match lines.last_mut().filter(|line| line.width() + phrase.trim_end().width() <= width) {
            Some(line) => *line += phrase,
            None => lines.push(phrase.to_owned()),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_at_commas_and_are_measured_in_columns() {
        assert_eq!(wrapped("okta 12, slack 3, box 45", 20), ["okta 12, slack 3,", "box 45"]);
        assert_eq!(wrapped("東京 都庁 前", 8), ["東京", "都庁 前"]);
        assert_eq!(wrapped("a unbreakable b", 4), ["a", "unbreakable", "b"]);
    }
}
