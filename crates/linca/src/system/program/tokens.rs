//! The tokens of C, Rust and Python, as far as a generator's step needs them.

use super::fault::{Fault, Outcome, Span};
use crate::system::parse::plain;

/// Longer signs come before their prefixes.
const SIGNS: [&str; 50] = [
    ">>>=", ">>>", "<<=", ">>=", "**", "<<", ">>", "^=", "|=", "&=", "+=", "-=", "*=", "/=", "%=", "==",
    "!=", "<=", ">=", "&&", "||", "++", "--", "->", "::", "^", "|", "&", "~", "!", "+", "-", "*", "/", "%",
    "<", ">", "=", "?", ":", ";", ",", ".", "(", ")", "[", "]", "{", "}", "@",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Class {
    Name,
    Number,
    Sign,
    End,
}

#[derive(Clone)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
    /// The indentation of its line, if the token is the first there.
    pub indent: Option<usize>,
}

/// The last token has the class `End`. `#define A 13` becomes `const A = 13`.
pub fn tokens(source: &str) -> Outcome<Vec<Token<'_>>> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut indent, mut defining) = (0, Some(0), false);
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        if let Some(len) = skipped(rest, at)? {
            indent = if c == '\n' || c == '\r' { Some(0) } else { indent.map(|indent| indent + 1) };
            at += len;
            continue;
        }
        let after_point = tokens.last().is_some_and(|token| token.text == ".");
        let (class, text, len) = match c {
            '#' => (Class::Name, "const", "#define".len()),
            _ => {
                token(rest, after_point).ok_or_else(|| Fault::new(&(at..at), "cannot read this character"))?
            }
        };
        tokens.push(Token { class, text, span: at..at + len, indent: indent.take() });
        at += len;
        let has_value = || source[at..].trim_start_matches([' ', '\t']).starts_with(|c| !"\r\n/".contains(c));
        if std::mem::replace(&mut defining, c == '#') && has_value() {
            tokens.push(Token { class: Class::Sign, text: "=", span: at..at, indent: None });
        }
    }
    let end = source.trim_end().len();
    tokens.push(Token { class: Class::End, text: "", span: end..end, indent: Some(0) });
    Ok(tokens)
}

fn is_name_part(c: char) -> bool {
    (c.is_alphabetic() || c.is_ascii_digit() || c == '_') && plain(c) == Some(c)
}

/// The length of the white space or comment that `rest` begins with.
fn skipped(rest: &str, at: usize) -> Outcome<Option<usize>> {
    let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
    for (open, close) in [("/*", "*/"), ("\"\"\"", "\"\"\""), ("'''", "'''")] {
        if let Some(inside) = rest.strip_prefix(open) {
            let len = inside
                .find(close)
                .ok_or_else(|| Fault::new(&(at..at), format!("this comment has no {close}")))?;
            return Ok(Some(open.len() + len + close.len()));
        }
    }
    if let Some(after) = rest.strip_prefix('#') {
        if ["if ", "if(", "ifdef", "else", "elif"].iter().any(|word| after.starts_with(word)) {
            return Err(Fault::new(
                &(at..at),
                "conditional code is not read: keep only the branch that you use",
            ));
        }
        let is_constant = after
            .strip_prefix("define")
            .filter(|after| after.starts_with([' ', '\t']))
            .is_some_and(|after| !after.trim_start().trim_start_matches(is_name_part).starts_with('('));
        return Ok((!is_constant).then(line));
    }
    if rest.starts_with("//") || rest.starts_with("```") {
        return Ok(Some(line()));
    }
    let joined = ["\\\r\n", "\\\n"].into_iter().find(|joint| rest.starts_with(joint)).map(str::len);
    Ok(joined.or(rest
        .chars()
        .next()
        .filter(|&c| plain(c).is_none_or(char::is_whitespace))
        .map(char::len_utf8)))
}

fn token(rest: &str, after_point: bool) -> Option<(Class, &str, usize)> {
    let first = rest.chars().next()?;
    let run = |part: &dyn Fn(char) -> bool| &rest[..rest.find(|c| !part(c)).unwrap_or(rest.len())];
    if first.is_ascii_digit() {
        let mut number = run(&|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
        if !after_point
            && rest[number.len()..]
                .strip_prefix('.')
                .is_some_and(|after| !after.starts_with(char::is_alphabetic))
        {
            number = run(&|c| c.is_ascii_alphanumeric() || c == '.');
        }
        return Some((Class::Number, number, number.len()));
    }
    if is_name_part(first) {
        let name = run(&is_name_part);
        return Some((Class::Name, name, name.len()));
    }
    if let Some(sign) = SIGNS.into_iter().find(|sign| rest.starts_with(sign)) {
        return Some((Class::Sign, sign, sign.len()));
    }
    let sign = match first {
        '⊕' | '⊻' => "^",
        '≪' => "<<",
        '≫' => ">>",
        '←' => "=",
        _ => SIGNS.into_iter().find(|sign| sign.chars().eq(plain(first)))?,
    };
    Some((Class::Sign, sign, first.len_utf8()))
}
