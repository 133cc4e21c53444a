//! Expressions, with the precedence of C.

use num_bigint::BigInt;

use super::compiler::{ASSIGNMENTS, Compiler, Place, Shift};
use super::fault::{Fault, Outcome};
use super::tokens::{Class, Token};
use super::types::{Type, rotation};
use super::values::{Value, nonlinear};
use crate::error::ErrorKind;
use crate::system::message::shortened;
use crate::system::parse::unsigned;

/// From the loosest to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!=", "<", ">", "<=", ">="],
    &["<<", ">>", ">>>"],
    &["+", "-"],
    &["*", "/", "%"],
    &["**"],
];

/// A value, and the variable that it was read from if it is just that.
type Operand = (Value, Option<Place>);

impl<'a> Compiler<'a> {
    pub fn expression(&mut self) -> Outcome<Value> {
        self.nested(|this| {
            let Some((place, operator)) = this.target()? else { return this.conditional() };
            let mut value = this.expression()?;
            if let Some(sign) = operator.text.strip_suffix('=').filter(|sign| !sign.is_empty()) {
                let old = (this.read(&place), Some(place.clone()));
                value = this.operate(sign, operator, old, value)?;
            }
            let value = this.write(&place, value);
            this.charged(value)
        })
    }

    /// The variable and operator of an assignment, if one begins here.
    fn target(&mut self) -> Outcome<Option<(Place, &'a Token<'a>)>> {
        if !ASSIGNMENTS.contains(&self.ahead(self.place_length(0)).text) {
            return Ok(None);
        }
        let place = self.place()?;
        let operator = Some(self.peek())
            .filter(|token| ASSIGNMENTS.contains(&token.text))
            .ok_or_else(|| self.expected("`=`"))?;
        self.advance();
        Ok(Some((place, operator)))
    }

    /// How far ahead a variable that begins `from` tokens ahead would end.
    pub fn place_length(&self, from: usize) -> usize {
        let mut length = from + usize::from(self.ahead(from).text == "*");
        if self.ahead(length).class != Class::Name {
            return from;
        }
        length += 1;
        let mut depth = 0usize;
        loop {
            match self.ahead(length).text {
                "[" => depth += 1,
                "]" if depth > 0 => depth -= 1,
                "." | "->" => length += 1,
                text if depth == 0 || text.is_empty() => return length,
                _ => {}
            }
            length += 1;
        }
    }

    pub fn place(&mut self) -> Outcome<Place> {
        self.eat("*");
        if self.peek().class != Class::Name {
            return Err(self.expected("a variable or a number"));
        }
        let first = self.advance();
        let mut name = first.text.to_owned();
        loop {
            let is_field =
                matches!(self.ahead(1).class, Class::Name | Class::Number) && self.ahead(2).text != "(";
            if is_field && matches!(self.peek().text, "." | "->" | "::") {
                name.extend([self.advance().text, self.advance().text]);
            } else if self.peek().indent.is_none() && self.eat("[") {
                let start = self.peek();
                let index = match self.expression()? {
                    Value::Constant(index, _) => u32::try_from(index).ok(),
                    _ => None,
                };
                let message =
                    "an index must be a constant from 0 up: write the step so that the words move instead";
                name += &format!("[{}]", index.ok_or_else(|| Fault::new(&start.span, message))?);
                self.expect("]")?;
            } else {
                return Ok(Place { name, span: first.span.clone() });
            }
        }
    }

    fn conditional(&mut self) -> Outcome<Value> {
        let (condition, _) = self.binary(0)?;
        let (mark, writes) = (self.peek(), self.writes);
        if !self.eat("?") {
            return Ok(condition);
        }
        let yes = self.expression()?;
        self.expect(":")?;
        let no = self.expression()?;
        self.unconditional(writes, mark)?;
        let value = self.words.choose(mark, condition, yes, no).into();
        self.charged(value)
    }

    fn unconditional(&self, writes: usize, operator: &Token) -> Outcome<()> {
        if self.writes == writes {
            Ok(())
        } else {
            Err(nonlinear(operator, " when it decides whether an assignment is made"))
        }
    }

    fn binary(&mut self, loosest: usize) -> Outcome<Operand> {
        let mut left = self.unary()?;
        loop {
            let (operator, writes) = (self.peek(), self.writes);
            // On a new line, a star begins `*s = ...`.
            let continues = operator.text != "*"
                || operator.indent.is_none()
                || !ASSIGNMENTS.contains(&self.ahead(self.place_length(0)).text);
            let level = LEVELS.iter().position(|signs| signs.contains(&operator.text));
            let Some(level) = level.filter(|&level| level >= loosest && continues) else { return Ok(left) };
            self.advance();
            let (right, _) = self.nested(|this| this.binary(level + usize::from(operator.text != "**")))?;
            if matches!(operator.text, "&&" | "||") {
                self.unconditional(writes, operator)?;
            }
            left = (self.operate(operator.text, operator, left, right)?, None);
        }
    }

    fn operate(
        &mut self,
        sign: &str,
        operator: &Token,
        (left, place): Operand,
        right: Value,
    ) -> Outcome<Value> {
        let is_signed =
            self.has_unsigned_shift || place.is_some_and(|place| self.type_of(&place).is_signed());
        if let (">>", Value::Word(word), true) = (sign, &left, is_signed)
            && self.words.possible_bits(word).bit(self.words.bits as u64 - 1)
        {
            let message = "`>>` of a signed word copies its sign bit: use an unsigned type, or >>>";
            return Ok(Value::Faulty(Fault::new(&operator.span, message)));
        }
        let amount = matches!(sign, "<<" | ">>" | ">>>").then(|| right.clone());
        let value = self.words.binary(sign, operator, left, right).into();
        if let Some(amount) = amount {
            self.note_shift(&amount, &value);
        }
        self.charged(value)
    }

    fn note_shift(&mut self, amount: &Value, result: &Value) {
        if let (Value::Constant(amount, Some(literal)), Value::Word(result)) = (amount, result)
            && let Ok(amount) = u32::try_from(amount)
        {
            self.shifts.push(Shift { literal: literal.clone(), amount, result: result.clone() });
        }
    }

    fn unary(&mut self) -> Outcome<Operand> {
        let token = self.peek();
        let operand = |this: &mut Self| this.nested(Self::unary).map(|(value, _)| value);
        let value = if let Some(cast) = self.cast_prefix() {
            let value = operand(self)?;
            self.cast(value, cast, token)
        } else if matches!(token.text, "~" | "!" | "-" | "+" | "&") {
            self.advance();
            let value = operand(self)?;
            match token.text {
                "+" => value,
                "-" => self.words.binary("-", token, Value::Constant(BigInt::ZERO, None), value).into(),
                "&" => Value::Faulty(Fault::new(&token.span, "an address is not a word")),
                "!" if !self.is_rust => Value::Faulty(nonlinear(token, " in C: write ~ to flip every bit")),
                _ => self.words.complement(value, &token.span).into(),
            }
        } else {
            return self.postfix();
        };
        Ok((self.charged(value)?, None))
    }

    /// Reads `(unsigned long)`, if that comes next.
    fn cast_prefix(&mut self) -> Option<Type> {
        let mut cast = Type::default();
        let words = (1..)
            .take_while(|&distance| self.peek().text == "(" && cast.add(self.ahead(distance).text))
            .count();
        let after = self.ahead(words + 2);
        let has_operand =
            matches!(after.class, Class::Name | Class::Number) || matches!(after.text, "(" | "~" | "-" | "*");
        (words > 0 && self.ahead(words + 1).text == ")" && has_operand).then(|| {
            self.at += words + 2;
            cast
        })
    }

    fn cast(&mut self, value: Value, cast: Type, token: &Token) -> Value {
        match (&value, cast.cast_width()) {
            _ if cast.floating => {
                Value::Faulty(Fault::new(&token.span, "a floating-point number is not a word"))
            }
            (Value::Word(_), _) if cast.is_signed() => Value::Faulty(Fault::new(
                &token.span,
                "a signed word spreads its sign bit: use an unsigned type",
            )),
            (_, Some(width)) => self.words.cast(value, width),
            (_, None) => value,
        }
    }

    fn postfix(&mut self) -> Outcome<Operand> {
        let (mut value, mut place) = self.primary()?;
        loop {
            let token = self.peek();
            value = match (token.text, place.take()) {
                (".", _) if self.ahead(2).text == "(" => {
                    self.advance();
                    self.call(Some(value))?
                }
                ("as", _) => {
                    self.advance();
                    let mut cast = Type::default();
                    if !cast.add(self.peek().text) {
                        return Err(self.expected("a type"));
                    }
                    self.advance();
                    self.cast(value, cast, token)
                }
                ("++" | "--", Some(place)) => {
                    let one = Value::Constant(1.into(), None);
                    let stepped = self.operate(&self.peek().text[1..], token, (value.clone(), None), one)?;
                    self.advance();
                    self.write(&place, stepped);
                    value
                }
                (_, place) => return Ok((value, place)),
            };
            value = self.charged(value)?;
        }
    }

    fn primary(&mut self) -> Outcome<Operand> {
        if self.peek().class == Class::Number {
            let value = number(self.advance())?;
            return Ok((self.charged(value)?, None));
        }
        if self.eat("(") {
            let value = self.expression()?;
            return self.expect(")").map(|()| (value, None));
        }
        // The path in `std::rotl(..)` and the owner in `np.uint64(..)` or `self.rotl(..)`.
        let is_owner = matches!(self.peek().text, "np" | "numpy" | "Long" | "Integer" | "self" | "this")
            && self.ahead(1).text == ".";
        if (is_owner || self.ahead(1).text == "::") && self.ahead(3).text == "(" {
            self.at += 2;
        }
        if self.peek().class == Class::Name && self.ahead(1).text == "(" && self.ahead(1).indent.is_none() {
            return Ok((self.call(None)?, None));
        }
        let place = self.place()?;
        let value = self.read(&place);
        Ok((self.charged(value)?, Some(place)))
    }

    /// A function, or a method of `receiver`.
    fn call(&mut self, receiver: Option<Value>) -> Outcome<Value> {
        let name = self.advance();
        self.expect("(")?;
        let mut arguments: Vec<_> = receiver.into_iter().collect();
        while !self.eat(")") {
            arguments.push(self.expression()?);
            if self.peek().text != ")" {
                self.expect(",").map_err(|_| self.expected("`)`"))?;
            }
        }
        let mut cast = Type::default();
        let is_cast = cast.add(name.text.trim_end_matches("_C"));
        let value = match (&arguments[..], rotation(name.text)) {
            ([word, amount], Some(left)) => {
                let value = self.rotated(word.clone(), amount.clone(), left, name).into();
                self.note_shift(amount, &value);
                value
            }
            ([value], _) if name.text == "int" => value.clone(),
            ([value], _) if is_cast => self.cast(value.clone(), cast, name),
            _ if name.text.starts_with("wrapping_") => {
                Value::Faulty(nonlinear(name, ", and its result reaches the state"))
            }
            _ => Value::Faulty(Fault::new(
                &name.span,
                format!("{} is not known: the functions are rotl(x, k) and rotr(x, k)", shortened(name.text)),
            )),
        };
        self.charged(value)
    }

    fn rotated(&mut self, word: Value, amount: Value, left: bool, name: &Token) -> Outcome<Value> {
        let bits = self.words.bits;
        let named: String = name.text.matches(|c: char| c.is_ascii_digit()).collect();
        if named.parse().is_ok_and(|width: usize| width != bits) {
            return Err(Fault::new(&name.span, format!("this rotates {named} bits, but a word has {bits}")));
        }
        let (word, amount) = (self.words.word(word, &name.span)?, self.words.amount(amount, name)? % bits);
        Ok(Value::Word(self.words.rotate(&word, if left { amount } else { (bits - amount) % bits })))
    }
}

fn number(token: &Token) -> Outcome<Value> {
    let text = token.text.replace('\'', "_");
    let text = if token.text.contains("'h") || token.text.contains("'b") { token.text } else { &text };
    match unsigned(text) {
        Ok(number)
            if number > 7u8.into()
                && text.starts_with('0')
                && text[1..].starts_with(|c: char| c.is_ascii_digit()) =>
        {
            Err(Fault::new(
                &token.span,
                "a leading 0 means octal in C alone: write the number in decimal or hex",
            ))
        }
        Ok(number) => Ok(Value::Constant(number.into(), Some(token.span.clone()))),
        Err(error) if error.kind() == ErrorKind::Limit => Err(Fault::limit(&token.span, error.to_string())),
        // A scrambler may scale by a floating-point number.
        Err(error) => Ok(Value::Faulty(Fault::new(&token.span, error.to_string()))),
    }
}
