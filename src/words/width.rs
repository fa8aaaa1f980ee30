//! Text by the columns that it takes in a terminal, where a Chinese character takes two.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// `text`, with spaces after it up to `columns`.
pub fn pad(text: &str, columns: usize) -> String {
    text.to_owned() + &" ".repeat(columns.saturating_sub(text.width()))
}

/// Whether a line may end between the two: after a space or beside a wide character, but not so
/// that punctuation is parted from its words.
fn may_break(before: char, after: char) -> bool {
    let is_wide = |c: char| c.width() == Some(2);
    (before == ' ' || is_wide(before) || is_wide(after))
        && !"[（“".contains(before)
        && !" ]）”，。、：；？".contains(after)
}

/// One line as several of at most `columns`. A word that is wider stays whole.
pub fn wrap(text: &str, columns: usize) -> String {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    let breaks = pairs.filter(|(before, (_, after))| may_break(*before, *after));
    let (mut lines, mut start, mut end) = (Vec::new(), 0, 0);
    for next in breaks.map(|(_, (at, _))| at).chain([text.len()]) {
        if end > start && text[start..next].trim_end().width() > columns {
            lines.push(text[start..end].trim_end());
            start = end;
        }
        end = next;
    }
    lines.push(&text[start..]);
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::wrap;

    #[test]
    fn lines_break_between_wide_characters_but_not_in_words_or_before_punctuation() {
        assert_eq!(wrap("检查版本号，不写入", 10), "检查版本\n号，不写入");
        assert_eq!(
            wrap("读取 verlint.toml 的设置", 8),
            "读取\nverlint.toml\n的设置"
        );
        assert_eq!(wrap("日期（默认今天）", 6), "日期\n（默认\n今天）");
        assert_eq!(wrap("", 6), "");
    }
}
