//! From lines to rows of fields: titles, row labels, brackets and separators.

use super::clean::{Line, lines};
use super::literal::{is_digits, is_number};
use crate::error::Result;

const OPENING: [char; 4] = ['(', '[', '{', '<'];
const CLOSING: [char; 4] = [')', ']', '}', '>'];
/// Two of these in a row enclose an empty field.
const DELIMITERS: [char; 5] = [',', ';', '\t', '|', '&'];

/// Which bytes stand between fields.
const SEPARATORS: [bool; 256] = {
    let (mut table, signs, mut index) = ([false; 256], b" \t\r\x0b\x0c,;|&()[]{}<>\"'`", 0);
    while index < signs.len() {
        table[signs[index] as usize] = true;
        index += 1;
    }
    table
};

fn is_separator(c: char) -> bool {
    c.is_ascii() && SEPARATORS[c as usize]
}

pub fn fields(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        let bytes = text.as_bytes();
        let start = bytes.iter().position(|&byte| !SEPARATORS[usize::from(byte)])?;
        let len = bytes[start..].iter().position(|&byte| SEPARATORS[usize::from(byte)]);
        let field;
        (field, text) = text[start..].split_at(len.unwrap_or(bytes.len() - start));
        Some(field)
    })
}

/// Whether two delimiters between fields enclose nothing, as a blank cell of a spreadsheet does.
pub fn has_empty_field(text: &str) -> bool {
    let inside = text.trim_matches(is_separator);
    // Tabs beside other delimiters only align.
    let Some(delimiter) = [',', ';', '&', '|', '\t'].into_iter().find(|&sign| inside.contains(sign)) else {
        return false;
    };
    let mut filled = true;
    inside.bytes().any(|byte| {
        let empty = byte == delimiter as u8 && !filled;
        filled = byte != delimiter as u8 && (filled || !SEPARATORS[usize::from(byte)]);
        empty
    })
}

pub struct Rows<'a> {
    pub rows: Vec<Line<'a>>,
    /// The number of fields in the last line of words above the rows.
    pub header_width: Option<usize>,
}

pub fn rows(text: &str) -> Result<Rows<'_>> {
    let mut lines = lines(text)?;
    // Rulers, and the column numbers that R prints.
    lines
        .retain(|line| line.text.contains(|c| !" \t,;|&\"-=+:_".contains(c)) && !line.text.starts_with("[,"));
    let titles = lines.windows(2).take_while(|pair| is_title(&pair[0].text, &pair[1].text)).count();
    let header_width = lines.drain(..titles).next_back().map(|header| fields(&header.text).count());
    let mut splitter = Splitter::default();
    let is_alone = lines.len() == 1;
    for line in lines {
        let end = if line.text.contains('=') { line.text.find("dtype") } else { None };
        let line = line.slice(0..end.unwrap_or(line.text.len()));
        let start = label_end(&line.text);
        if start > 0
            && !line.text[..start].contains(['=', ':'])
            && fields(&line.text[start..]).next().is_none()
            && !line.text.ends_with(OPENING)
        {
            return Err(line.error("is not a number"));
        }
        splitter.line(with_usual_marks(line.slice(start..line.text.len()), is_alone));
    }
    splitter.end_row();
    Ok(Rows { rows: splitter.rows, header_width })
}

/// Where the numbers begin in `r1,0,1`, `row 1: 0 1`, `taps = [4, 3]`, `np.array([0, 1])` or `[1,] 0 1`.
fn label_end(line: &str) -> usize {
    let Some(first) = fields(line).next() else { return 0 };
    if let Some(index) = first.strip_suffix(':').or_else(|| first.split_once(':').map(|(index, _)| index))
        && is_digits(index)
        && line[first.len()..].contains(|c: char| c.is_ascii_digit())
    {
        return line.find(':').map_or(0, |colon| colon + 1);
    }
    if let Some(rest) = line.strip_prefix('[').and_then(|rest| rest.strip_prefix(first))
        && let Some(rest) = rest.strip_prefix(",] ").or_else(|| rest.strip_prefix("] "))
        && rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-')
    {
        return line.len() - rest.len();
    }
    // A letter that stands in for a digit is a slip, not a label.
    let is_slip = matches!(first, "O" | "o" | "l" | "I" | "nan" | "NaN" | "NA" | "inf");
    if !first.starts_with(char::is_alphabetic) || is_number(first) || is_slip {
        return 0;
    }
    let start = line.len() - line.trim_start_matches(is_separator).len();
    let label = &line[start..];
    let after = |at: usize| {
        let value = label[at + 1..].trim_start();
        let call = value.trim_start_matches(|c: char| c.is_alphabetic() || c == '.' || c == '!');
        label.len() - if call.starts_with(OPENING) { call.len() } else { value.len() }
    };
    let bracket = label.find(OPENING).filter(|&at| !label[..at].contains(DELIMITERS));
    let end = label.rfind(['=', ':']).map(after).or(bracket);
    // `row 1,0,1` has the label `row 1`, but `taps 16, 15` has the label `taps`.
    let numbered = ["row", "cell", "state", "line", "r"].iter().any(|word| first.eq_ignore_ascii_case(word));
    let delimited = label
        .find(DELIMITERS)
        .filter(|&at| numbered || line[..start].ends_with('"') || !fields(&label[..at]).any(is_number));
    start + end.or(delimited).unwrap_or(first.len())
}

/// `x` or `V1`, but not a byte in hex.
fn is_column_name(name: &str) -> bool {
    name.len() == 1 || name.chars().count() <= 2 && u8::from_str_radix(name, 16).is_err()
}

fn is_title(line: &str, next: &str) -> bool {
    let (label, rest) = line.split_at(label_end(line));
    let is_word = |field: &str| {
        // `deadbeef` and `xx01` are values gone wrong.
        let is_value = field.len() > 1 && field.chars().all(|c| c.is_ascii_hexdigit() || "xXzZ".contains(c));
        let (letters, digits) =
            (field.matches(char::is_alphabetic).count(), field.matches(char::is_numeric).count());
        letters > digits && !is_value && !is_number(field)
    };
    let continues = line.ends_with(OPENING) || line.contains('=') && rest.contains(OPENING);
    let mut after_label = fields(rest);
    if !label.is_empty() && after_label.clone().all(is_number) {
        // `Table 1` is a title, unless the rows below have labels too.
        return !continues
            && match (after_label.next(), after_label.next()) {
                (None, _) => is_word(label) || is_column_name(label.trim_matches(is_separator)),
                (Some(_), None) => {
                    is_word(label)
                        && (label_end(next) == 0 || fields(&next[label_end(next)..]).nth(1).is_some())
                }
                _ => false,
            };
    }
    let numbers = fields(line).take(64).filter(|field| is_number(field)).count();
    let names = fields(line)
        .take(64)
        .filter(|field| field.starts_with(char::is_alphabetic) && !is_number(field))
        .count();
    !continues && names >= numbers.max(1) && (names > 1 || fields(line).any(is_word))
}

/// A European spreadsheet writes `1,0;0,0`, but on a line that `is_alone` those are two rows.
/// A slash stands for a semicolon.
fn with_usual_marks(line: Line<'_>, is_alone: bool) -> Line<'_> {
    let is_decimal = |cell: &str| {
        cell.split_once(',').is_some_and(|(whole, fraction)| {
            is_digits(whole.trim_start_matches([' ', '-']))
                && fraction.starts_with(if is_alone { "00" } else { "0" })
                && fraction.bytes().all(|byte| b"0Ee+ ".contains(&byte))
        })
    };
    let replaced = |from, to| Line { number: line.number, text: line.text.replace(from, to).into() };
    let cells = || line.text.split_terminator([';', '\t']);
    if line.text.contains(',')
        && cells().all(is_decimal)
        && (cells().count() > 1 || line.text.contains(",00"))
    {
        replaced(',', ".")
    } else if line.text.contains('/') && !line.text.contains(';') {
        replaced('/', ";")
    } else {
        line
    }
}

/// Ends a row at a closing bracket, at a semicolon between lists, and at the end of a line outside inner brackets.
#[derive(Default)]
struct Splitter<'a> {
    rows: Vec<Line<'a>>,
    current: Option<Line<'a>>,
    depth: usize,
}

impl<'a> Splitter<'a> {
    fn line(&mut self, line: Line<'a>) {
        let text = &*line.text;
        let has = |signs: &[char]| signs.iter().any(|&sign| text.contains(sign));
        let semicolons_end_rows = has(&[';']) && text.split(';').any(|part| fields(part).nth(1).is_some());
        let mut start = 0;
        if semicolons_end_rows || has(&OPENING) || has(&CLOSING) {
            for (at, sign) in text.char_indices() {
                let closes = CLOSING.contains(&sign);
                self.depth =
                    (self.depth + usize::from(OPENING.contains(&sign))).saturating_sub(usize::from(closes));
                if closes || sign == ';' && semicolons_end_rows {
                    self.extend(line.slice(start..at));
                    self.end_row();
                    start = at + 1;
                }
            }
        }
        self.extend(line.slice(start..text.len()));
        if self.depth < 2 {
            self.end_row();
        }
    }

    fn extend(&mut self, part: Line<'a>) {
        match &mut self.current {
            _ if fields(&part.text).next().is_none() => {}
            Some(row) => row.text.to_mut().extend([" ", &part.text]),
            None => self.current = Some(part),
        }
    }

    fn end_row(&mut self) {
        self.rows.extend(self.current.take());
    }
}
